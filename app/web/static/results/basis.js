// What a figure rests on, stated beside it: the date, the reference, the fees and the lag.

import { h } from "../core/dom.js";

export function basisView(kind, { assumptions, created_at: pricedAt }, locale) {
  const { t } = locale;
  const { valuation_date: valued, reference } = assumptions;
  const date = locale.date(valued);
  const item = (text) => text && h("li", {}, text);
  const asOf = pricedAt.startsWith(valued)
    ? item(t("As of {date}", { date }))
    : h("li", { class: "unusual" }, t("As of {date}, not the day of pricing", { date }));
  return h(
    "ul",
    { class: "basis", "aria-label": t("Basis of this result") },
    asOf,
    kind.terms(assumptions, locale).map(item),
    reference && item(`${t("Reference")}: ${reference}`),
  );
}

/** The terms of a sale, of one policy or of a portfolio. */
export function saleTerms(assumptions, locale) {
  const { timing, collection_lag_months: lag, fees } = assumptions;
  const { t, months } = locale;
  return [
    t(timing === "monthly" ? "Monthly timing" : "Yearly timing"),
    lag > 0 ? t("Collection lag of {lag}", { lag: months(lag) }) : t("No collection lag"),
    feesPhrase(fees ?? {}, locale),
    doubtPhrase((assumptions.insured ?? assumptions).life_expectancy_factor, locale),
  ];
}

/** What the buyer does not get of the death benefit. */
export const policyTerms = ({ loan, retained_benefit: retained }, { t, money }) => [
  loan > 0 && `${t("Policy loan")}: ${money(loan)}`,
  retained > 0 && `${t("Retained benefit")}: ${money(retained)}`,
];

function doubtPhrase(estimate, { t, percent }) {
  const factors = estimate?.opinions ?? [
    estimate?.low ?? estimate ?? 1,
    estimate?.high ?? estimate ?? 1,
  ];
  if (factors.every((factor) => factor === 1)) return undefined;
  const ends = new Set([Math.min(...factors), Math.max(...factors)].map((end) => percent(end, 0)));
  return t("Life expectancy at {share} of that stated", { share: [...ends].join("–") });
}

function feesPhrase(fees, { t, percent, money }) {
  const shareOf = (share, text) =>
    typeof share === "number" && t(text, { share: percent(share, 2) });
  const face = shareOf(fees.share_of_face, "{share} of the face");
  const offer = shareOf(fees.share_of_offer, "{share} of the offer");
  const shares =
    face && offer ? t("the lesser of {face} and {offer}", { face, offer }) : face || offer;
  const parts = [shares, fees.fixed > 0 && money(fees.fixed)].filter(Boolean);
  return parts.length ? t("Seller's fees: {fees}", { fees: parts.join(" + ") }) : t("No fees");
}

/** Whether any of these assumptions, each a number or a list by year, is above zero. */
export const anyAboveZero = (...values) => values.flat().some((value) => value > 0);

export const expensesPhrase = ({ expenses }, { t }) =>
  t(anyAboveZero(...Object.values(expenses ?? {})) ? "With expenses" : "No expenses");
