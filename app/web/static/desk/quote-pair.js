// Ticking two past quotes in their list, to compare them.

import { fill, h } from "../core/dom.js";

export class QuotePair {
  /** The quotes that are ticked, by id. They stay ticked while the list is filtered. */
  #ticked = new Map();
  element = h("div", { class: "pair", role: "status" });

  constructor(locale) {
    this.locale = locale;
    this.#show();
  }

  checkbox(quote, name) {
    const onchange = ({ target }) => {
      if (target.checked) this.#ticked.set(quote.id, quote);
      else this.#ticked.delete(quote.id);
      this.#show();
    };
    const label = this.locale.t("Compare {name}", { name });
    const checked = this.#ticked.has(quote.id);
    return h("input", { type: "checkbox", "aria-label": label, checked, onchange });
  }

  #show() {
    const { t } = this.locale;
    const quotes = [...this.#ticked.values()];
    const href = `#/quotes/${quotes.map(({ id }) => id).join(",")}`;
    const isPair = quotes.length === 2 && quotes[0].kind === quotes[1].kind;
    const hint = t("Tick two quotes of one kind to compare them. Ticked: {n}.", {
      n: quotes.length,
    });
    this.element.classList.toggle("ready", isPair);
    fill(
      this.element,
      isPair
        ? h("a", { class: "button primary", href }, t("Compare these two"))
        : h("p", { class: "hint" }, hint),
    );
  }
}
