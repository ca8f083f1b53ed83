import { SETTLEMENT_FIELDS } from "../forms/settlement.js";
import { accountPanels, guaranteeSentence } from "./accounts.js";
import { policyTerms, saleTerms } from "./basis.js";
import { longerLifePanel, lossFigure, lossSentence } from "./longevity.js";
import { isRange, membershipPanel, rangeSentence } from "./membership.js";
import { answer, chartPanel, dataTable, figures, numbersBehind, panel } from "./parts.js";
import { sellingPanel } from "./selling.js";
import { cashFlowChart, distributionPanel, survivalPanel } from "./common-charts.js";

export const SETTLEMENT = {
  name: "Settlement",
  title: "Life settlement quote",
  path: "quotes/settlement",
  fields: SETTLEMENT_FIELDS,
  blank: { timing: "monthly", insured: { life_expectancy_reports: [{}] } },
  headline: (result) => result.price,
  headlineName: "Likeliest price",
  terms: (assumptions, locale) => [
    ...saleTerms(assumptions, locale),
    ...policyTerms(assumptions.policy, locale),
  ],
  summary,
  panels,
};

function summary({ result, assumptions }, locale) {
  const { t, money, months, percent, number } = locale;
  const { offer, proceeds, price } = result;
  const unguaranteed = result.universal_life?.price_without_guarantee;
  const face = assumptions.policy.death_benefit;
  return [
    answer(
      t("Likeliest price"),
      money(price),
      rangeSentence(result.alpha_cuts, locale),
      offer && offerSentences(result, locale),
      proceeds && proceedsSentence(proceeds, locale),
      offer && lossSentence(offer, locale),
      guaranteeSentence(result, locale),
    ),
    figures([
      [t("Life expectancy"), months(result.life_expectancy_months)],
      [t("Median life expectancy"), months(result.median_life_expectancy_months)],
      [t("Mortality multiplier"), percent(result.multiplier.mode, 0)],
      [t("Buyer's yield"), percent(result.discount_rate.mode, 2)],
      [t("First year's premiums"), money(result.annual_premium)],
      [t("Price as share of face"), percent(price / (face.by_year?.find(Boolean) ?? face))],
      [t("Price if death is as expected"), money(result.deterministic_price)],
      [t("Duration in years"), number(result.duration)],
      unguaranteed !== undefined && [t("Price without the guarantee"), money(unguaranteed)],
      proceeds && [t("Fees"), money(proceeds.fees)],
      proceeds && [t("Seller keeps"), money(proceeds.net)],
      offer && [t("Yield at the offer"), percent(offer.irr, 2)],
      offer && [t("Buyer's chance of a loss"), lossFigure(offer, locale)],
    ]),
  ];
}

export function offerSentences({ offer, price, alpha_cuts: cuts }, { t, money }) {
  const values = { offer: money(offer.amount), gap: money(Math.abs(offer.amount - price)) };
  const gap =
    offer.amount < price
      ? t("The offer of {offer} is {gap} below the likeliest price.", values)
      : t("The offer of {offer} is {gap} above the likeliest price.", values);
  if (!isRange(cuts)) return gap;
  const isInside = cuts[0].low <= offer.amount && offer.amount <= cuts[0].high;
  return `${gap} ${t(isInside ? "It lies inside that range." : "It lies outside that range.")}`;
}

function proceedsSentence(proceeds, { t, money }) {
  const { basis, net, surrender_value: surrender, gain_over_surrender: gain } = proceeds;
  const keeps =
    basis === "offer"
      ? t("At the offer, the seller keeps {net} after fees.", { net: money(net) })
      : t("At this price, the seller keeps {net} after fees.", { net: money(net) });
  if (surrender === undefined) return keeps;
  const values = { gap: money(Math.abs(gain)), surrender: money(surrender) };
  return gain < 0
    ? `${keeps} ${t("That is {gap} less than the surrender value of {surrender}.", values)}`
    : `${keeps} ${t("That is {gap} more than the surrender value of {surrender}.", values)}`;
}

function panels({ result, assumptions }, locale) {
  const { t } = locale;
  const rules = [
    result.offer && { at: result.offer.amount, label: t("Offer") },
    result.proceeds?.surrender_value > 0 && {
      at: result.proceeds.surrender_value,
      label: t("Surrender value"),
    },
  ];
  const expectancy = { at: result.life_expectancy_months / 12, label: t("Life expectancy") };
  const lives = t("What the policy turns out to be worth depends on when the insured dies.");
  return [
    membershipPanel(locale, t("Price"), result, rules.filter(Boolean)),
    result.offer?.if_longer && longerLifePanel(result, locale),
    result.proceeds?.tax && sellingPanel(result.proceeds, locale),
    result.universal_life && accountPanels(result.universal_life, locale),
    survivalPanel(locale, { result, assumptions }, [expectancy]),
    cashFlowPanel(result.cash_flows, locale),
    distributionPanel(
      locale,
      { title: t("Spread of outcomes"), label: t("Present value"), note: lives },
      result.distribution,
    ),
    result.reports && reportsPanel(result, assumptions.insured.life_expectancy_reports, locale),
    result.sensitivity && gridPanel(result.sensitivity, locale),
  ];
}

function cashFlowPanel(flows, locale) {
  const { t, amount, chance } = locale;
  const spec = cashFlowChart(locale, flows, [t("Benefit"), "benefit"], [t("Premiums"), "premium"]);
  const columns = [
    [t("Year"), (row) => row.year],
    [t("Survival"), (row) => chance(row.survival)],
    [t("Benefit"), (row) => amount(row.benefit)],
    [t("Premiums"), (row) => amount(row.premium)],
    [t("Net"), (row) => amount(row.net)],
    [t("Present value"), (row) => amount(row.present_value)],
  ];
  const note = t("What a buyer expects to collect and to pay each year.");
  return chartPanel(spec, note, numbersBehind(locale, spec.title, columns, flows));
}

function reportsPanel(result, given, { t, amount, money, months, percent, date }) {
  const title = t("Each report on its own");
  const rows = result.reports.map((report, index) => ({ ...given[index], ...report }));
  const columns = [
    [t("Report"), (row) => [row.provider, date(row.date)].filter(Boolean).join(", ")],
    [t("Stated"), (row) => months(row.months)],
    [t("Left now"), (row) => months(row.aged_life_expectancy_months)],
    [t("Multiplier"), (row) => percent(row.multiplier, 0)],
    [t("Price"), (row) => amount(row.price)],
  ];
  const blend = { price: money(result.curve_blend_price) };
  const note = rows.length > 1 && t("The weighted mean of these prices is {price}.", blend);
  return panel(title, note, dataTable(title, columns, rows));
}

function gridPanel(grid, { t, amount, months, percent }) {
  const title = t("Price by life expectancy and yield");
  const rows = grid.prices.map((prices, row) => [grid.life_expectancy_months[row], prices]);
  const columns = [
    [t("Life expectancy"), ([expectancy]) => months(expectancy)],
    ...grid.discount_rates.map((rate, at) => [
      percent(rate, 2),
      ([, prices]) => amount(prices[at]),
    ]),
  ];
  return panel(title, null, dataTable(title, columns, rows));
}
