import { fromService } from "../core/problems.js";
import { PORTFOLIO_FIELDS } from "../forms/portfolio.js";
import { saleTerms } from "./basis.js";
import { cashFlowChart, distributionPanel } from "./common-charts.js";
import {
  byLifeExpectancyPanel,
  leadingSimulation,
  longerLivesSentence,
  premiumsDuePanel,
  riskSentence,
  twoSimulationsPanel,
} from "./fund-tables.js";
import { membershipPanel, rangeSentence } from "./membership.js";
import {
  answer,
  chartPanel,
  dataTable,
  figures,
  moneyAxis,
  numbersBehind,
  panel,
  qualified,
  simulatedLoss,
  yearAxis,
} from "./parts.js";
import { offerSentences } from "./settlement.js";
import { headingsPanel } from "./tape-columns.js";

export const PORTFOLIO = {
  name: "Portfolio",
  path: "portfolios",
  fields: PORTFOLIO_FIELDS,
  headline: (result) => result.price,
  terms: saleTerms,
  summary,
  panels,
};

const STRESSES = {
  life_expectancy: "Life expectancy",
  discount_rate: "Buyer's yield",
  premiums: "Premiums",
};

function summary({ result }, locale) {
  const { t, money, months, number, percent } = locale;
  const { offer, proceeds } = result;
  const simulation = leadingSimulation(result.simulation);
  const isDoubted =
    result.simulation?.with_mortality_error && result.simulation.mortality_error > 0;
  const premise = isDoubted
    ? t("if reports may be wrong together")
    : t("only if the reports are right");
  const counts = { priced: number(result.policies), rejected: number(result.rejected) };
  const reserve = simulation && { cash: money(simulation.peak_cash.percentiles.p95) };
  return [
    answer(
      t("Likeliest price"),
      money(result.price),
      t("Policies priced: {priced}. Rows left out: {rejected}.", counts),
      result.not_in_force > 0 &&
        t("Not in force, and so not priced: {n}.", { n: number(result.not_in_force) }),
      rangeSentence(result.alpha_cuts, locale),
      offer && offerSentences(result, locale),
      simulation && riskSentence(result.simulation, locale),
      longerLivesSentence(result.stresses, locale),
      reserve && t("A reserve of {cash} pays the premiums on 19 paths in 20.", reserve),
    ),
    figures([
      [t("Face amount"), money(result.death_benefit)],
      [t("Price as share of face"), percent(result.price / result.death_benefit)],
      [t("First year's premiums"), money(result.annual_premium)],
      [t("Life expectancy"), months(result.life_expectancy_months)],
      [t("Lives"), number(result.concentration.lives)],
      [t("Buyer's yield"), percent(result.discount_rate.mode, 2)],
      simulation && [t("Mean peak cash"), money(simulation.peak_cash.mean)],
      simulation && [
        t("Buyer's chance of a loss"),
        qualified(simulatedLoss(result.simulation, simulation, locale), premise),
      ],
      simulation?.irr && [t("Median simulated yield"), percent(simulation.irr.percentiles.p50)],
      simulation?.irr && [t("Yield, 5th percentile"), percent(simulation.irr.percentiles.p5)],
      offer && [t("Yield at the offer"), percent(offer.irr, 2)],
      proceeds && [t("Seller keeps"), money(proceeds.net)],
    ]),
  ];
}

function panels({ result, read_as: readAs }, locale) {
  const { t } = locale;
  const rules = result.offer ? [{ at: result.offer.amount, label: t("Offer") }] : [];
  const simulation = leadingSimulation(result.simulation);
  const isDoubted = simulation !== result.simulation;
  const value = {
    title: t("Spread of outcomes"),
    label: t("Present value"),
    note: t(
      isDoubted
        ? "From simulated deaths, with an error that all the reports share on each path."
        : "From simulated deaths, one for each life on each path.",
    ),
  };
  const peak = {
    title: t("Peak cash, when deaths come unevenly"),
    label: t("Cash needed"),
    note: t("The most by which premiums run ahead of benefits, on each simulated path."),
  };
  return [
    result.rejected > 0 && rejectedPanel(result, locale),
    isDoubted && twoSimulationsPanel(result.simulation, locale),
    cashNeedsPanel(result.cash_flows, locale),
    simulation && distributionPanel(locale, peak, simulation.peak_cash),
    cashFlowPanel(result.cash_flows, locale),
    membershipPanel(locale, t("Price"), result, rules),
    simulation && distributionPanel(locale, value, simulation.value),
    result.stresses.length > 0 && stressesPanel(result.stresses, locale),
    result.by_life_expectancy && byLifeExpectancyPanel(result.by_life_expectancy, locale),
    result.premiums_if_no_deaths && premiumsDuePanel(result.premiums_if_no_deaths, locale),
    livesPanel(result.concentration.largest, locale),
    headingsPanel(readAs.columns, locale),
  ];
}

export function rejectedPanel({ rejected, rejected_rows: rows }, { t }) {
  const title = t("Rows left out");
  const columns = [
    [t("Row"), (row) => row.row],
    [t("Policy"), (row) => row.policy_id],
    [t("Column"), (row) => row.column],
    [t("Reason"), (row) => fromService(row.reason)],
  ];
  const note = rejected > rows.length && t("These are the first. The workbook lists them all.");
  return panel(title, note, dataTable(title, columns, rows, "words"));
}

function cashNeedsPanel(months, locale) {
  const { t, money, number, date } = locale;
  let total = 0;
  const balances = months.map((row) => ({ ...row, total: (total += row.net) }));
  const lowest = balances.reduce((least, row) => (row.total < least.total ? row : least));
  // The trough is what matters, and later decades of benefits would flatten it out of sight.
  const recovered = balances.findIndex(
    (row) => row.month > lowest.month && row.total > -2 * lowest.total,
  );
  const shown = recovered < 0 ? balances : balances.slice(0, Math.max(recovered + 1, 13));
  const points = shown.map((row) => [row.month, row.total]);
  const spec = {
    title: t("Cash needs"),
    x: { ...yearAxis(t("Month")), format: number },
    y: moneyAxis(locale),
    series: [
      { mark: "area", tone: "faint", points },
      { name: t("Balance"), mark: "line", tone: 1, points },
    ],
  };
  const trough = { cash: money(-lowest.total), date: date(lowest.date) };
  const needs = lowest.total < 0 ? t("It is lowest on {date}, at {cash} short.", trough) : "";
  return chartPanel(
    spec,
    `${t("Expected benefits less premiums so far, without the price.")} ${needs}`,
  );
}

function cashFlowPanel(months, locale) {
  const { t, amount } = locale;
  const years = [];
  for (const { month, benefit, premium } of months) {
    const year = Math.max(1, Math.ceil(month / 12));
    const row = (years[year] ??= { year, benefit: 0, premium: 0 });
    row.benefit += benefit;
    row.premium += premium;
  }
  const rows = years.filter(Boolean);
  const spec = cashFlowChart(locale, rows, [t("Benefit"), "benefit"], [t("Premiums"), "premium"]);
  const columns = [
    [t("Year"), (row) => row.year],
    [t("Benefit"), (row) => amount(row.benefit)],
    [t("Premiums"), (row) => amount(row.premium)],
  ];
  return chartPanel(spec, null, numbersBehind(locale, spec.title, columns, rows));
}

function stressesPanel(stresses, { t, amount, percent, months }) {
  const title = t("What if?");
  const size = (row) => (row.months ? months(row.months) : percent(row.change, 2));
  const change = (row) => `${row.change > 0 ? "+" : ""}${size(row)}`;
  const columns = [
    [t("Change"), (row) => `${t(STRESSES[row.kind])} ${change(row)}`],
    [t("Price"), (row) => amount(row.price)],
    [t("Difference"), (row) => amount(row.difference)],
  ];
  return panel(title, null, dataTable(title, columns, stresses));
}

function livesPanel(lives, { t, amount, chance, number }) {
  const title = t("Largest lives");
  const columns = [
    [t("Insured"), (life) => life.insured_id ?? life.policy_id],
    [t("Policies"), (life) => number(life.policies)],
    [t("Face amount"), (life) => amount(life.death_benefit)],
    [t("Share of face"), (life) => chance(life.share)],
    [t("Price"), (life) => amount(life.price)],
  ];
  return panel(title, null, dataTable(title, columns, lives));
}
