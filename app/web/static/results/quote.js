// A whole result: the answer, its warnings, its charts, and its assumptions.
//
// A kind has `name`, `title`, `path` and `fields`; `headline(result)`, its one figure, with
// `headlineName`; `terms(assumptions, locale)`, phrases for what that figure is net of; and
// `summary(quote, locale)` and `panels(quote, locale)`, which give elements. If some of its requests
// are simulated, `simulates(request)` says which.

import { h } from "../core/dom.js";
import { assumptionsView } from "./assumptions.js";
import { basisView } from "./basis.js";
import { foldedPanel } from "./parts.js";
import { warningsView } from "./warnings.js";

/** The reader's locale, with the currency and the decimals of this quote's money. */
export const moneyOf = (kind, quote, reader) =>
  reader.forMoney(quote.assumptions.currency, kind.headline(quote.result));

/** `tools` go under the answer. */
export function quoteView(kind, quote, reader, tools) {
  const locale = moneyOf(kind, quote, reader);
  const [answer, figures] = kind.summary(quote, locale);
  return h(
    "div",
    { class: "result" },
    h(
      "section",
      { class: "card lead" },
      answer,
      basisView(kind, quote, locale),
      warningsView(quote.warnings, locale),
      figures,
      tools,
    ),
    kind.panels(quote, locale),
    foldedPanel(locale.t("Assumptions"), assumptionsView(kind.fields, quote.assumptions, locale)),
  );
}
