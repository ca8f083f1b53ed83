// The screen of one kind of quote: its form beside its result.

import { Api } from "../core/api.js";
import { button, h, labelled, select } from "../core/dom.js";
import { comparisonView } from "../results/comparison.js";
import { Workspace } from "../results/workspace.js";
import { curlButton, jsonOptions } from "./curl.js";
import { quoteTools } from "./tools.js";

export class PricingScreen {
  #pinned;

  /** `examples` are `{name, label, request}`; the form opens on the first. */
  constructor(kind, examples) {
    Object.assign(this, { kind, examples, name: kind.name });
    this.start(examples[0].request, examples[0].label);
  }

  /** `origin` is the label, in the menu of examples, for where the request came from. */
  start(request, origin) {
    this.origin = origin;
    this.workspace = new Workspace(this.kind, this.kind.fields, request);
  }

  /** Put a fitted value in the form, and keep the rest of what it holds. */
  receive(pointer, value) {
    this.workspace.draft.replace(pointer, value);
    this.origin = "Your case, with the fit";
  }

  show(desk) {
    const { path } = this.kind;
    const ready = "The price appears here as you type. The button saves it.";
    // Typing must not be interrupted by the dialog that asks for a key, so it has an Api of its own.
    const preview = (request) =>
      new Api(desk.api.base, desk.api.key).post(path, request, { store: "false" });
    return this.workspace.show(desk, {
      action: "Price and save",
      price: (request) => desk.api.post(path, request),
      preview,
      atOnce: true,
      tools: (quote) => this.#tools(desk, quote),
      above: (quote) => this.#comparison(desk, quote),
      empty: invitation(desk.locale, ready),
      before: this.#examplePicker(desk),
      beside: curlButton(desk, this.workspace.draft, path, jsonOptions),
    });
  }

  #pin(quote, focus) {
    this.#pinned = quote;
    this.workspace.drawQuote();
    document.querySelector(focus)?.focus();
  }

  #tools(desk, quote) {
    const { t } = desk.locale;
    const pin = button(t("Pin to compare"), () => this.#pin(quote, ".unpin"), {
      class: "button pin",
    });
    if (quote.id) return quoteTools(desk, quote, pin);
    const note = t("Not saved yet. Save it for its report, workbook and cash flows.");
    return h("div", { class: "tools" }, pin, h("p", { class: "hint" }, note));
  }

  #comparison({ locale }, quote) {
    if (!this.#pinned) return undefined;
    const { t } = locale;
    const unpin = button(t("Unpin"), () => this.#pin(undefined, ".pin"), { class: "link unpin" });
    const sides = [
      { name: t("Pinned"), quote: this.#pinned },
      { name: t("Current"), quote: quote ?? this.#pinned },
    ];
    return comparisonView(this.kind, sides, locale, unpin);
  }

  #examplePicker(desk) {
    const { t } = desk.locale;
    const options = this.examples.map(({ name, label }) => [name, t(label)]);
    const shown = this.examples.find(({ label }) => label === this.origin);
    if (!shown) options.unshift(["", t(this.origin)]);
    const menu = select(options, shown?.name ?? "", { class: "examples" });
    menu.addEventListener("change", () => {
      const { request, label } = this.examples.find(({ name }) => name === menu.value);
      this.start(request, label);
      desk.refresh(".examples");
    });
    const empty = button(t("New quote"), () => {
      this.start(this.kind.blank, "An empty form");
      desk.refresh(".form input");
    });
    return h("div", { class: "section start" }, labelled(t("Start from"), menu), empty);
  }
}

export const invitation = ({ t }, text, title = "Ready to price") =>
  h("div", { class: "empty" }, h("h2", {}, t(title)), h("p", {}, t(text)));
