// Stored quotes: a list to filter, and one of them in full.

import { afterPause, button, h, labelled, select } from "../core/dom.js";
import { KINDS } from "../results/kinds.js";
import { dataTable } from "../results/parts.js";
import { quoteView } from "../results/quote.js";
import { PagedList, fetched } from "./paged.js";
import { deleteButton, quoteTools } from "./tools.js";

export class PastQuotesScreen {
  name = "Past quotes";
  #filters = { reference: "", kind: "", created_from: "", created_to: "" };

  show(desk, id) {
    return id ? oneQuote(desk, id) : this.#list(desk);
  }

  #list(desk) {
    const { t } = desk.locale;
    const filters = this.#filters;
    const list = new PagedList(desk, "quotes", (quotes) => quotesTable(quotes, desk.locale));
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
      list.element,
    );
  }
}

function quotesTable(quotes, locale) {
  const { t } = locale;
  const link = ({ id, request }) =>
    h("a", { href: `#/quotes/${id}` }, request.reference ?? `${id.slice(0, 10)}…`);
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
  const back = h("a", { href: "#/quotes" }, `← ${t("All past quotes")}`);
  return h(
    "div",
    { class: "single" },
    back,
    fetched(desk, `quotes/${encodeURIComponent(id)}`, view),
  );
}
