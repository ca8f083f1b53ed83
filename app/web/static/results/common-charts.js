// Charts that more than one kind of result has.

import { byYear, chartPanel, moneyAxis, numbersBehind, percentAxis, yearAxis } from "./parts.js";

/** The years in which anything is left to see. */
function untilNegligible(rows, size) {
  const largest = Math.max(...rows.map(size));
  return rows.slice(0, rows.findLastIndex((row) => size(row) >= largest / 1000) + 2);
}

export function survivalPanel(locale, { result, assumptions }, rules = []) {
  const flows = result.cash_flows;
  const { t } = locale;
  const rows = [{ year: 0, survival: 1 }, ...untilNegligible(flows, (row) => row.survival)];
  const curve = byYear(rows, t("Survival"), "line", 1, (row) => row.survival);
  const spec = {
    title: t("Survival"),
    x: yearAxis(t("Years from now")),
    y: percentAxis(locale),
    series: [{ mark: "area", tone: "faint", points: curve.points }, curve],
    rules,
  };
  const note = assumptions.second_insured
    ? "The chance that the death which pays has not yet happened."
    : "The chance that the insured is still alive.";
  return chartPanel(spec, t(note));
}

/** Money in and money out by year. Each is given as its name and its key in a row. */
export function cashFlowChart(locale, flows, [inName, inKey], [outName, outKey]) {
  const { t } = locale;
  const rows = untilNegligible(flows, (row) => row[inKey] + row[outKey]);
  return {
    title: t("Expected cash flows"),
    x: yearAxis(t("Year")),
    y: moneyAxis(locale),
    series: [
      byYear(rows, inName, "bars", 1, (row) => row[inKey]),
      byYear(rows, outName, "bars", 2, (row) => -row[outKey]),
      byYear(rows, t("Net"), "line", "ink", (row) => row[inKey] - row[outKey]),
    ],
  };
}

/** A median inside two bands, from each row's percentiles under `key`. */
export function fanPanel(locale, { title, y }, note, rows, key) {
  const { t } = locale;
  const band = (low, high) => rows.map((row) => [row.year, row[key][low], row[key][high]]);
  const series = [
    { name: t("Nine paths in ten"), mark: "band", tone: "faint", points: band("p5", "p95") },
    { name: t("Half of the paths"), mark: "band", tone: "soft", points: band("p25", "p75") },
    byYear(rows, t("Median"), "line", 1, (row) => row[key].p50),
  ];
  const varies = rows.some((row) => row[key].p5 < row[key].p95);
  const columns = [
    [t("Year"), (row) => row.year],
    ...(varies ? [5, 25, 50, 75, 95] : [50]).map((rank) => [
      varies ? t("Percentile {rank}", { rank }) : title,
      (row) => y.format(row[key][`p${rank}`]),
    ]),
  ];
  const shown = varies ? series : [{ ...series[2], name: title }];
  const spec = { title, x: yearAxis(t("Year")), y, series: shown };
  return chartPanel(spec, note, numbersBehind(locale, title, columns, rows));
}

/** A distribution from its percentiles: the chance of each amount or less. */
export function distributionPanel(locale, { title, label, note }, { percentiles, mean }) {
  const { t, short, money, percent } = locale;
  const points = Object.entries(percentiles).map(([name, value]) => [value, name.slice(1) / 100]);
  const name = t("Chance of this or less");
  const spec = {
    title,
    x: { label, tick: short, format: money, margin: true },
    y: percentAxis(locale),
    series: [
      { mark: "area", tone: "faint", points },
      { name, mark: "line", tone: 1, points },
    ],
    rules: [{ at: mean, label: t("Mean") }],
  };
  const columns = [
    [name, ([, chance]) => percent(chance)],
    [label, ([at]) => money(at)],
  ];
  return chartPanel(spec, note, numbersBehind(locale, title, columns, points));
}
