// The first page of a settlement's report: what a seller needs to decide, and nothing else.

import { h, svg } from "../core/dom.js";
import { basisView } from "./basis.js";
import { isRange, rangeSentence } from "./membership.js";
import { answer, figures, panel } from "./parts.js";
import { moneyOf } from "./quote.js";
import { sellingPanel } from "./selling.js";
import { SETTLEMENT, offerSentences } from "./settlement.js";
import { warningHeadings } from "./warnings.js";

export function sellersPage(quote, reader) {
  const locale = moneyOf(SETTLEMENT, quote, reader);
  const { t, money } = locale;
  const { result } = quote;
  const warnings = warningHeadings(quote.warnings, locale);
  const lead = answer(
    t("Likeliest price"),
    money(result.price),
    t(
      "This is what the policy is worth to a buyer, who pays its premiums and collects its benefit.",
    ),
    rangeSentence(result.alpha_cuts, locale),
    result.offer ? offerSentences(result, locale) : t("No offer has been entered."),
  );
  const cautions = [h("strong", {}, t("Read the warnings on the next page")), warnings.join("; ")];
  return h(
    "div",
    { class: "result sellers-page" },
    h("section", { class: "card lead" }, lead, amountsView(result, locale)),
    choicePanel(result, locale),
    panel(
      t("What this rests on"),
      null,
      factsView(quote, locale),
      basisView(SETTLEMENT, quote, locale),
    ),
    warnings.length > 0 && h("p", { class: "note" }, cautions),
  );
}

/** Bars on one scale, from zero: the price with its range, the offer and the surrender value. */
function amountsView({ price, alpha_cuts: cuts, offer, proceeds }, { t, money }) {
  const amounts = [
    { label: "Likeliest price", amount: price, tone: 1, range: isRange(cuts) && cuts[0] },
    { label: "Offer", amount: offer?.amount, tone: 4 },
    { label: "Surrender value", amount: proceeds?.surrender_value, tone: 2 },
  ].filter(({ amount }) => typeof amount === "number");
  const most = Math.max(cuts[0].high, ...amounts.map(({ amount }) => amount));
  if (most <= 0 || (amounts.length === 1 && !isRange(cuts))) return undefined;
  const at = (amount) => `${(100 * Math.max(0, amount)) / most}%`;
  const whisker = ({ low, high }) => [
    svg("line", { x1: at(low), x2: at(high), y1: 11, y2: 11 }),
    [low, high].map((end) => svg("line", { x1: at(end), x2: at(end), y1: 4, y2: 18 })),
  ];
  const row = ({ label, amount, tone, range }) => [
    h("span", {}, t(label), range && h("small", {}, t("and its range"))),
    h("strong", {}, money(amount)),
    svg(
      "svg",
      { "aria-hidden": "true", class: `tone-${tone}` },
      svg("rect", { width: at(amount), height: 22, rx: 3 }),
      range && whisker(range),
    ),
  ];
  return h("div", { class: "amounts" }, amounts.map(row));
}

function choicePanel({ proceeds }, locale) {
  const { t, money } = locale;
  const unknown = t("No surrender value was entered. Ask the insurer for it before you sell.");
  if (!proceeds) return panel(t("Selling beside surrendering"), unknown);
  const { tax, net, surrender_value: surrender } = proceeds;
  const gain = tax ? tax.net_after_tax - tax.surrender_after_tax : net - surrender;
  const values = { gap: money(Math.abs(gain)) };
  const verdict =
    gain < 0
      ? t("Surrendering leaves {gap} more than selling.", values)
      : t("Selling leaves {gap} more than surrendering.", values);
  const element = sellingPanel(proceeds, locale);
  const words = typeof surrender === "number" ? verdict : unknown;
  element.querySelector("h3").after(h("p", { class: "verdict" }, words));
  return element;
}

function factsView({ result, assumptions }, { t, money, months, percent }) {
  const face = assumptions.policy.death_benefit;
  return figures([
    [t("Face amount"), money(face.by_year?.find(Boolean) ?? face)],
    [t("First year's premiums"), money(result.annual_premium)],
    [t("Life expectancy"), months(result.life_expectancy_months)],
    [t("Buyer's yield"), percent(result.discount_rate.mode, 2)],
  ]);
}
