// The printable report. It takes the place of the plain tables that the server wrote.

import { button, fill, h, pageData } from "./core/dom.js";
import { addTranslations, createLocale } from "./core/locale.js";
import report from "./locales/id-report.json" with { type: "json" };
import { KINDS } from "./results/kinds.js";
import { pairs } from "./results/parts.js";
import { quoteView } from "./results/quote.js";
import { sellersPage } from "./results/sellers-page.js";

addTranslations("id", report);

const BLOCK_ROWS = 12;

/** Blocks can stand two abreast on paper, and each has its own headings. */
function cutIntoBlocks(table) {
  const rows = [...table.tBodies[0].rows];
  const blocks = [];
  while (rows.length) {
    const body = h("tbody", {}, rows.splice(0, BLOCK_ROWS));
    blocks.push(h("table", { class: "numbers block" }, table.tHead.cloneNode(true), body));
  }
  table.replaceWith(...blocks);
}

const quote = pageData();
const kind = KINDS[quote.kind];
const locale = createLocale(document.documentElement.lang);
const { t } = locale;
const { reference, valuation_date: valued } = quote.assumptions;

const head = h(
  "header",
  { class: "letterhead" },
  h("h1", {}, t(kind.title)),
  button(t("Print or save as PDF"), () => print(), { class: "button primary" }),
  pairs("facts", [
    reference && [t("Reference"), reference],
    [t("Valuation date"), locale.date(valued)],
    [t("Priced on"), locale.date(quote.created_at)],
    [t("Quote"), quote.id],
    [t("Engine"), `lifequote ${quote.engine_version}`],
  ]),
);
const caveat = t("These figures follow from the assumptions shown. They are not an offer.");
const view = quoteView(kind, quote, locale);

// Paper cannot unfold: the assumptions stand open, and the charts' numbers follow as an appendix.
view.querySelector("details.panel").open = true;
const isSmall = (fold) => !fold.querySelector("tr:nth-child(20), th:nth-child(4)");
const isLongAndNarrow = (fold) =>
  fold.querySelector("tr:nth-child(20)") && !fold.querySelector("th:nth-child(5)");
const folds = [...view.querySelectorAll(".behind")];
for (const fold of [...folds.filter(isSmall), ...folds.filter((each) => !isSmall(each))]) {
  const title = fold.closest(".panel").querySelector("h3").textContent;
  const heading = h("h3", {}, t("In numbers: {title}", { title }));
  const name = `card panel appendix${isSmall(fold) ? " small" : ""}`;
  if (isLongAndNarrow(fold)) cutIntoBlocks(fold.querySelector("table"));
  view.append(h("section", { class: name }, heading, fold.lastElementChild));
  fold.remove();
}
// The seller's page has said these already.
if (quote.kind === "settlement") {
  view.querySelectorAll(".answer, .basis, .card:has(.sums)").forEach((each) => each.remove());
}
document.title = [t(kind.title), reference ?? quote.id].join(" · ");
const small = h("p", { class: "hint" }, caveat);
const details = h("h2", { class: "details" }, t("The valuation in detail"));
fill(
  document.querySelector("main"),
  head,
  quote.kind === "settlement" ? [sellersPage(quote, locale), small, details, view] : [view, small],
);
