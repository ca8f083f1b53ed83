// A whole result: the answer, its warnings, its charts, and its assumptions.
//
// A kind has `name`, `title`, `path` and `fields`; `headline(result)`, its one figure; and
// `summary(quote, locale)` and `panels(quote, locale)`, which give elements.

import { h } from "../core/dom.js";
import { assumptionsView } from "./assumptions.js";
import { foldedPanel } from "./parts.js";
import { warningsView } from "./warnings.js";

/** `tools` go under the answer. */
export function quoteView(kind, quote, reader, tools) {
  const locale = reader.forMoney(quote.assumptions.currency, kind.headline(quote.result));
  const [answer, figures] = kind.summary(quote, locale);
  return h(
    "div",
    { class: "result" },
    h(
      "section",
      { class: "card lead" },
      answer,
      warningsView(quote.warnings, locale),
      figures,
      tools,
    ),
    kind.panels(quote, locale),
    foldedPanel(locale.t("Assumptions"), assumptionsView(kind.fields, quote.assumptions, locale)),
  );
}
