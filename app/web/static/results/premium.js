import { METHODS, PREMIUM_FIELDS } from "../forms/premium.js";
import { expensesPhrase } from "./basis.js";
import { cashFlowChart, distributionPanel, fanPanel, survivalPanel } from "./common-charts.js";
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
  yearAxis,
} from "./parts.js";

export const PREMIUM = {
  name: "Premium",
  title: "Insurance premium quote",
  path: "quotes/premium",
  fields: PREMIUM_FIELDS,
  headline: (result) => result.gross_annual_premium,
  headlineName: "Yearly premium",
  blank: {},
  terms: (assumptions, locale) => [expensesPhrase(assumptions, locale)],
  simulates: ({ simulation, interest }) => Boolean(simulation ?? interest?.cir?.discounting),
  summary,
  panels,
};

const RANGE = "Across all the views given, the net premium runs from {low} to {high}.";

const hasExpenses = (result) => result.cash_flows.some((row) => row.expenses > 0);

function summary({ result, assumptions }, locale) {
  const { t, money, number } = locale;
  const { premium_frequency: count, method } = assumptions;
  const [net, loaded] = [money(result.annual_premium), result.loaded_annual_premium];
  const instalments = { count, amount: money(result.gross_instalment) };
  const isCharged = result.expected_profit !== undefined;
  const refund = result.refund_present_value;
  const simulated = result.interest_simulation?.annual_premium;
  return [
    answer(
      t(hasExpenses(result) ? "Yearly premium, with expenses" : "Yearly net premium"),
      money(result.gross_annual_premium),
      count > 1 &&
        method !== "continuous" &&
        t("That is {count} payments a year of {amount}.", instalments),
      hasExpenses(result) && t("The benefits alone cost {net} a year.", { net }),
      result.alpha_cuts && rangeSentence(result.alpha_cuts, locale, RANGE),
      loaded !== undefined &&
        t("Loaded for risk, and before expenses, it is {loaded} a year.", {
          loaded: money(loaded),
        }),
      isCharged && chargedSentence(result, assumptions, locale),
    ),
    figures([
      hasExpenses(result) && [t("Yearly net premium"), net],
      [t("Net single premium"), money(result.single_premium)],
      refund !== undefined && [t("Of it, for returning premiums"), money(refund)],
      [t("Annuity factor"), number(result.annuity_factor, 4)],
      [t("Standard deviation of the loss"), money(result.loss_standard_deviation)],
      loaded !== undefined && [t("Loaded single premium"), money(result.loaded_single_premium)],
      isCharged && [t("Expected profit"), money(result.expected_profit)],
      simulated && [t("Standard error"), money(simulated.standard_error)],
    ]),
  ];
}

function chargedSentence(result, assumptions, { t, money, percent }) {
  const { expected_profit: profit, probability_of_loss: chance } = result;
  const values = { premium: money(assumptions.charged_premium), amount: money(Math.abs(profit)) };
  const mean =
    profit < 0
      ? t("At {premium} a year, the insurer expects to lose {amount} on each policy.", values)
      : t("At {premium} a year, the insurer expects to make {amount} on each policy.", values);
  if (chance === null) return mean;
  const odds = "If mortality and interest are as assumed, the chance of a loss is {chance}.";
  return `${mean} ${t(odds, { chance: percent(chance) })}`;
}

function lossPanel({ loss_percentiles: percentiles, expected_profit: profit }, locale) {
  const { t } = locale;
  const words = {
    title: t("Loss at the premium charged"),
    label: t("Present value"),
    note: t("The insurer's loss on one policy. Below zero, it is a profit."),
  };
  return distributionPanel(locale, words, { percentiles, mean: -profit });
}

function panels({ result, assumptions }, locale) {
  const { t } = locale;
  const rates = { title: t("Short rate"), y: percentAxis(locale) };
  const ratesNote = t("Where the model of interest may take the rate.");
  return [
    result.alpha_cuts && membershipPanel(locale, t("Yearly net premium"), result),
    result.loss_percentiles && lossPanel(result, locale),
    methodsPanel(result, locale),
    reservesPanel(result, locale),
    cashFlowPanel(result.cash_flows, locale),
    result.short_rate && fanPanel(locale, rates, ratesNote, result.short_rate, "percentiles"),
    result.distortion && distortionPanel(result.distortion.years, locale),
    survivalPanel(locale, { result, assumptions }),
  ];
}

function methodsPanel({ by_method: exact, simulation }, { t, amount, number }) {
  const title = t("Net premium by method");
  const rows = METHODS.filter(([key]) => exact[key]).map(([key, name]) => {
    return { name, ...exact[key], simulated: simulation?.by_method[key].annual_premium };
  });
  const estimate = ({ simulated }) =>
    `${amount(simulated.estimate)} ± ${amount(simulated.standard_error)}`;
  const columns = [
    [t("Method"), (row) => t(row.name)],
    [t("Yearly"), (row) => amount(row.annual_premium)],
    ...(simulation ? [[t("Simulated, ± standard error"), estimate]] : []),
    [t("Single"), (row) => amount(row.single_premium)],
    [t("Annuity factor"), (row) => number(row.annuity_factor, 4)],
  ];
  return panel(title, null, dataTable(title, columns, rows));
}

function reservesPanel(result, locale) {
  const { t, amount } = locale;
  const rows = result.reserves;
  const net = byYear(rows, t("Net reserve"), "line", 1, (row) => row.net);
  const gross = byYear(rows, t("Gross reserve"), "line", 2, (row) => row.gross);
  const spec = {
    title: t("Reserves"),
    x: yearAxis(t("Year")),
    y: moneyAxis(locale),
    series: rows.some((row) => Math.abs(row.gross - row.net) > 1e-6) ? [net, gross] : [net],
  };
  const columns = [
    [t("Year"), (row) => row.year],
    [net.name, (row) => amount(row.net)],
    [gross.name, (row) => amount(row.gross)],
  ];
  const note = t("For each policy in force, just before that year's premium.");
  return chartPanel(spec, note, numbersBehind(locale, spec.title, columns, rows));
}

function cashFlowPanel(flows, locale) {
  const { t, amount, chance } = locale;
  const rows = flows.map((row) => {
    // The benefit holds a refund of net premiums, but the gross ones are what is paid back.
    const benefit = row.benefit - (row.net_refund ?? 0);
    return { ...row, benefit, outgo: benefit + (row.gross_refund ?? 0) + row.expenses };
  });
  const refunds = [t("Premiums returned"), (row) => amount(row.gross_refund)];
  const income = [t("Premiums"), "gross_premium"];
  const spec = cashFlowChart(locale, rows, income, [t("Benefits and expenses"), "outgo"]);
  const columns = [
    [t("Year"), (row) => row.year],
    [t("Survival"), (row) => chance(row.survival)],
    [t("Premiums"), (row) => amount(row.gross_premium)],
    [t("Benefit"), (row) => amount(row.benefit)],
    ...(rows.some((row) => row.gross_refund > 0) ? [refunds] : []),
    [t("Expenses"), (row) => amount(row.expenses)],
  ];
  const note = t("What the insurer expects to collect and to pay, for each policy sold.");
  return chartPanel(spec, note, numbersBehind(locale, spec.title, columns, rows));
}

function distortionPanel(years, locale) {
  const { t, amount, chance } = locale;
  const deaths = years.filter((row) => row.year !== null);
  const title = t("Where the load comes from");
  const series = [
    byYear(deaths, t("Net"), "line", 1, (row) => row.net_contribution),
    byYear(deaths, t("Distorted"), "line", 2, (row) => row.distorted_contribution),
  ];
  const columns = [
    [t("Year of death"), (row) => row.year ?? t("Outlives the cover")],
    [t("Chance"), (row) => chance(row.probability, 3)],
    [t("Distorted chance"), (row) => chance(row.distorted_probability, 3)],
    [t("Net"), (row) => amount(row.net_contribution)],
    [t("Distorted"), (row) => amount(row.distorted_contribution)],
  ];
  const spec = { title, x: yearAxis(t("Year of death")), y: moneyAxis(locale), series };
  const note = t("What each year of death adds to the single premium.");
  return deaths.length > 0 && chartPanel(spec, note, numbersBehind(locale, title, columns, years));
}
