// Where a model of interest or of returns may lead. Each view gives `{lead, panels}`, as a fit's does.

import { fanPanel } from "./common-charts.js";
import {
  answer,
  chartPanel,
  dataTable,
  figures,
  numbersBehind,
  panel,
  percentAxis,
} from "./parts.js";

export function cirProjectionView({ years, paths, seed }, locale) {
  const { t, chance, number, fixed } = locale;
  const last = years.at(-1);
  const band = { low: chance(last.percentiles.p5), high: chance(last.percentiles.p95) };
  const title = t("Bond prices");
  const columns = [
    [t("Year"), (row) => row.year],
    [t("Price"), (row) => fixed(row.bond_price, 5)],
    [t("Simulated"), (row) => fixed(row.simulated_bond_price, 5)],
    [t("Spot rate"), (row) => chance(row.spot_rate)],
  ];
  const rates = { title: t("Short rate"), y: percentAxis(locale) };
  return {
    lead: [
      answer(
        t("Mean rate in year {year}", last),
        chance(last.exact_mean),
        t("Nine paths in ten end between {low} and {high}.", band),
      ),
      figures([
        [t("Paths"), number(paths)],
        [t("Seed"), String(seed)],
      ]),
    ],
    panels: [
      fanPanel(
        locale,
        rates,
        t("Where the model of interest may take the rate."),
        years,
        "percentiles",
      ),
      panel(title, null, dataTable(title, columns, years)),
    ],
  };
}

export function returnsProjectionView(result, locale) {
  const { t, number, percent } = locale;
  const factor = (value) => number(value, 3);
  const points = result.quantiles
    .map((value, at) => [value, result.quantile_levels[at]])
    .sort((a, b) => a[1] - b[1]);
  const name = t("Chance of this or less");
  const spec = {
    title: t("Spread of outcomes"),
    x: { label: t("What 1 grows to"), tick: factor, format: factor, margin: true },
    y: percentAxis(locale),
    series: [
      { name, mark: "line", tone: 1, points },
      { mark: "dots", tone: 1, points },
    ],
  };
  const columns = [
    [name, ([, chance]) => percent(chance)],
    [spec.x.label, ([value]) => factor(value)],
  ];
  const threshold = (value, at) => [
    t("Chance of {n} or less", { n: factor(value) }),
    percent(result.probabilities[at], 2),
  ];
  return {
    lead: [
      answer(
        t("On average, in {n} years 1 grows to", { n: number(result.years) }),
        factor(result.mean),
      ),
      figures([
        [t("Standard deviation"), factor(result.standard_deviation)],
        ...result.thresholds.map(threshold),
      ]),
    ],
    panels: [
      points.length > 0 &&
        chartPanel(spec, null, numbersBehind(locale, spec.title, columns, points)),
    ],
  };
}
