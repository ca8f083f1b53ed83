// Stored quotes: a list to filter, and one of them in full.

import { afterPause, button, h, labelled, select } from "../core/dom.js";
import { basisView } from "../results/basis.js";
import { comparisonView } from "../results/comparison.js";
import { KINDS } from "../results/kinds.js";
import { dataTable, panel } from "../results/parts.js";
import { moneyOf, quoteView } from "../results/quote.js";
import { PagedList, fetched } from "./paged.js";
import { QuotePair } from "./quote-pair.js";
import { replayButton } from "./replay.js";
import { deleteButton, quoteTools } from "./tools.js";

export class PastQuotesScreen {
  name = "Past quotes";
  #filters = { reference: "", kind: "", created_from: "", created_to: "" };

  show(desk, id) {
    if (!id) return this.#list(desk);
    const back = h("a", { href: "#/quotes" }, `← ${desk.locale.t("All past quotes")}`);
    const ids = id.split(",");
    const detail = ids.length === 2 ? twoQuotes(desk, ids) : oneQuote(desk, id);
    return h("div", { class: "single" }, back, detail);
  }

  #list(desk) {
    const { t } = desk.locale;
    const filters = this.#filters;
    const pair = new QuotePair(desk.locale);
    const list = new PagedList(desk, "quotes", (quotes) => quotesTable(quotes, pair, desk.locale));
    const reload = afterPause(() => list.load(filters));
    const oninput = ({ target }) => {
      filters[target.name] = target.value.trim();
      reload();
    };
    const input = (name, type) => h("input", { name, type, value: filters[name] });
    const kinds = Object.entries(KINDS).map(([value, kind]) => [value, t(kind.name)]);
    list.load(filters);
    return h(
      "section",
      { class: "card panel" },
      h(
        "div",
        { class: "filters", role: "search", oninput },
        labelled(t("Exact reference"), input("reference", "search")),
        labelled(t("Kind"), select([["", t("All")], ...kinds], filters.kind, { name: "kind" })),
        labelled(t("From"), input("created_from", "date")),
        labelled(t("To"), input("created_to", "date")),
      ),
      pair.element,
      list.element,
    );
  }
}

const nameOf = ({ id, request }) => request.reference ?? `${id.slice(0, 8)}…`;
// A quote may have been stored as a summary.
const WHOLE = { view: "full" };
const pathOf = (id) => `quotes/${encodeURIComponent(id)}`;

function quotesTable(quotes, pair, locale) {
  const { t } = locale;
  const link = (quote) =>
    h(
      "div",
      { class: "ticked" },
      pair.checkbox(quote, nameOf(quote)),
      h("a", { href: `#/quotes/${quote.id}` }, nameOf(quote)),
    );
  const figure = ({ kind, result, request }) =>
    locale.forMoney(request.currency).money(KINDS[kind].headline(result));
  const columns = [
    [t("Reference"), link],
    [t("Kind"), (quote) => t(KINDS[quote.kind].name)],
    [t("Priced on"), (quote) => locale.time(quote.created_at)],
    [t("Result"), figure],
  ];
  return dataTable(t("Past quotes"), columns, quotes, "listing");
}

function oneQuote(desk, id) {
  const { t, time } = desk.locale;
  const view = (quote) => {
    const kind = KINDS[quote.kind];
    const name = quote.request.reference ?? quote.id;
    const more = [
      button(t("Open in the form"), () => desk.reopen(quote)),
      replayButton(desk, quote),
      deleteButton(desk, name, `quotes/${quote.id}`, "#/quotes"),
    ];
    return [
      h(
        "p",
        { class: "caption" },
        h("strong", {}, name),
        ` · ${t(kind.name)} · ${time(quote.created_at)}`,
      ),
      quoteView(kind, quote, desk.locale, quoteTools(desk, quote, more)),
    ];
  };
  return fetched(desk, pathOf(id), view, WHOLE);
}

function twoQuotes(desk, ids) {
  const { t } = desk.locale;
  const view = (quotes) => {
    const [first, second] = quotes.toSorted((a, b) => a.created_at.localeCompare(b.created_at));
    if (first.kind !== second.kind) {
      return h("p", { class: "note" }, t("Only two quotes of one kind can be compared."));
    }
    const isOneName = nameOf(first) === nameOf(second);
    const sides = [
      { name: isOneName ? t("Earlier") : nameOf(first), quote: first },
      { name: isOneName ? t("Later") : nameOf(second), quote: second },
    ];
    const kind = KINDS[first.kind];
    const about = ({ name, quote }) =>
      panel(
        h("a", { href: `#/quotes/${quote.id}` }, name),
        `${t("Priced on")} ${desk.locale.time(quote.created_at)}`,
        basisView(kind, quote, moneyOf(kind, quote, desk.locale)),
      );
    return [comparisonView(kind, sides, desk.locale), sides.map(about)];
  };
  return fetched(desk, ids.map(pathOf), view, WHOLE);
}
