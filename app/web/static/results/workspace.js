// A form beside its result, as the desk and the embed both show it.

import { fill, h } from "../core/dom.js";
import { Draft } from "../forms/draft.js";
import { formView } from "../forms/form.js";
import { quoteView } from "./quote.js";

/** It keeps what was typed and the last quote, so that it can be shown again in any language. */
export class Workspace {
  #quote;
  #edits = 0;
  #editsPriced = 0;

  constructor(kind, fields, request) {
    this.kind = kind;
    this.draft = new Draft(fields, request);
  }

  /**
   * `price` takes a request and resolves with its quote. `tools` gives the buttons for a quote, and
   * `empty` stands in for the first. The other options are those of `formView`.
   */
  show(context, { price, tools, empty, ...options }) {
    const { locale } = context;
    const output = h("div", { class: "output" });
    const changed = h("p", { class: "note", role: "status" });
    const noteChanges = () => {
      const isStale = this.#quote && this.#edits > this.#editsPriced;
      return fill(changed, isStale && locale.t("The form has changed since this was priced."));
    };
    const showQuote = (quote) =>
      fill(
        output,
        quote ? [noteChanges(), quoteView(this.kind, quote, locale, tools?.(quote))] : empty,
      );
    const send = async (request) => {
      const edits = this.#edits;
      this.#quote = await price(request);
      this.#editsPriced = edits;
      goToAnswer(showQuote(this.#quote));
    };
    const form = formView(this.draft, context, { action: "Get the price", send, ...options });
    form.addEventListener("input", () => {
      this.#edits += 1;
      noteChanges();
    });
    return h("div", { class: "workspace" }, form, showQuote(this.#quote));
  }
}

/** Take the eye, the keyboard and a screen reader to a new answer. */
function goToAnswer(output) {
  const heading = output.querySelector("h2");
  heading.focus({ preventScroll: true });
  const { top, bottom } = heading.getBoundingClientRect();
  if (top < 0 || bottom > innerHeight / 2) output.scrollIntoView();
}
