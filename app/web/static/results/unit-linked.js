import { MODEL_NAMES, UNIT_LINKED_FIELDS } from "../forms/unit-linked.js";
import { anyAboveZero, expensesPhrase } from "./basis.js";
import { fanPanel } from "./common-charts.js";
import { membershipPanel, rangeSentence } from "./membership.js";
import {
  answer,
  byYear,
  chartPanel,
  dataTable,
  figures,
  moneyAxis,
  numbersBehind,
  panel,
  percentAxis,
  simulatedLoss,
  yearAxis,
} from "./parts.js";

export const UNIT_LINKED = {
  name: "Unit-linked",
  title: "Unit-linked profit test",
  path: "quotes/unit-linked",
  fields: UNIT_LINKED_FIELDS,
  headline: (result) => result.npv.mean,
  headlineName: "Net present value",
  blank: {},
  terms: (assumptions, locale) => [
    expensesPhrase(assumptions, locale),
    locale.t(anyAboveZero(assumptions.lapse) ? "With lapses" : "No lapses"),
  ],
  simulates: ({ returns, compare = [] }) =>
    [returns, ...compare].some(({ model }) => model !== "fixed"),
  summary,
  panels,
};

const varies = (npv) => npv.histogram.length > 1;

function summary({ result, assumptions }, locale) {
  const { t, money, percent, number } = locale;
  const { npv } = result;
  const spread = {
    chance: varies(npv) && simulatedLoss(assumptions.simulation, npv, locale),
    low: money(npv.percentiles.p5),
    high: money(npv.percentiles.p95),
  };
  const worst = { share: percent(1 - assumptions.cte_level, 2) };
  return [
    answer(
      t("Expected profit on each policy (NPV)"),
      money(npv.mean),
      t(
        npv.mean < 0
          ? "On average, the product loses money."
          : "On average, the product makes money.",
      ),
      varies(npv) &&
        t(
          "Under this model of returns, the chance of a loss is {chance}. Nine paths in ten end between {low} and {high}.",
          spread,
        ),
      result.alpha_cuts && rangeSentence(result.alpha_cuts, locale),
    ),
    figures([
      [t("Profit margin"), percent(result.margin, 2)],
      [t("Internal rate of return"), percent(result.irr)],
      [t("Payback year"), number(result.payback_year)],
      [t("Mean fund at maturity"), money(result.maturity_fund.mean)],
      varies(npv) && [t("Mean of the worst {share}", worst), money(npv.cte)],
      varies(npv) && [t("Standard deviation"), money(npv.standard_deviation)],
      varies(npv) && [t("Standard error"), money(npv.standard_error)],
      varies(npv) && [t("Paths"), number(assumptions.simulation.paths)],
    ]),
  ];
}

function panels({ result, assumptions }, locale) {
  const { t } = locale;
  const fund = { title: t("Fund value"), y: moneyAxis(locale) };
  const fundNote = t("The policyholder's fund at each year's end, after charges.");
  return [
    varies(result.npv) && histogramPanel(result.npv, locale),
    result.alpha_cuts && membershipPanel(locale, t("Net present value"), result),
    fanPanel(locale, fund, fundNote, result.years, "fund_percentiles"),
    signaturePanel(result.years, locale),
    result.comparison.length > 0 && comparisonPanel(result, assumptions, locale),
  ];
}

function histogramPanel({ histogram, mean, percentiles }, locale) {
  const { t, short, money } = locale;
  const points = histogram.map((bin) => [(bin.low + bin.high) / 2, bin.probability]);
  const bars = (name, tone, test) => {
    return { name, mark: "bars", tone, points: points.filter(([at]) => test(at)) };
  };
  const series = [bars(t("Loss"), 2, (at) => at < 0), bars(t("Profit"), 1, (at) => at >= 0)];
  const spec = {
    title: t("Distribution of the NPV"),
    x: {
      label: t("Net present value"),
      tick: short,
      format: money,
      step: histogram[0].high - histogram[0].low,
    },
    y: percentAxis(locale),
    series: series.filter((each) => each.points.length),
    rules: [{ at: mean, label: t("Mean") }],
  };
  const columns = [
    [t("Percentile"), ([name]) => name.slice(1)],
    [t("Net present value"), ([, value]) => money(value)],
  ];
  const numbers = numbersBehind(locale, spec.title, columns, Object.entries(percentiles));
  return chartPanel(spec, t("The share of paths that end at each value."), numbers);
}

function signaturePanel(years, locale) {
  const { t, amount } = locale;
  let total = 0;
  const rows = years.map((row) => ({ ...row, total: (total += row.present_value) }));
  const spec = {
    title: t("Profit by year"),
    x: yearAxis(t("Year")),
    y: moneyAxis(locale),
    series: [
      byYear(rows, t("Profit signature"), "bars", 1, (row) => row.signature),
      byYear(rows, t("Present value so far"), "line", "ink", (row) => row.total),
    ],
  };
  const columns = [
    [t("Year"), (row) => row.year],
    [t("Premiums"), (row) => amount(row.premium)],
    [t("Charges"), (row) => amount(row.charge)],
    [t("Profit"), (row) => amount(row.profit)],
    [t("Profit signature"), (row) => amount(row.signature)],
    [t("Present value so far"), (row) => amount(row.total)],
  ];
  const note = t("Means over the paths, for each policy sold.");
  return chartPanel(spec, note, numbersBehind(locale, spec.title, columns, rows));
}

function comparisonPanel(result, { returns, simulation }, locale) {
  const { t, amount, percent } = locale;
  const title = t("How much does the model matter?");
  const name = ({ returns: { model, rate } }) =>
    t(MODEL_NAMES[model]) + (model === "fixed" ? ` ${percent(rate, 2)}` : "");
  const gap = ({ difference }) =>
    difference && `${amount(difference.mean)} ± ${amount(difference.standard_error)}`;
  const columns = [
    [t("Model"), name],
    [t("Net present value"), (row) => amount(row.npv.mean)],
    [
      t("Chance of a loss"),
      ({ returns: { model }, npv }) =>
        model === "fixed" ? percent(null) : simulatedLoss(simulation, npv, locale),
    ],
    [t("Difference, ± standard error"), gap],
  ];
  const rows = [{ ...result, returns }, ...result.comparison];
  return panel(title, null, dataTable(title, columns, rows));
}
