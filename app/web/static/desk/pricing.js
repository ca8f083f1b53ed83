// The screen of one kind of quote: its form beside its result.

import { h, labelled, select } from "../core/dom.js";
import { Workspace } from "../results/workspace.js";
import { curlButton, jsonOptions } from "./curl.js";
import { quoteTools } from "./tools.js";

export class PricingScreen {
  /** `examples` are `{name, label, request}`; the form opens on the first. */
  constructor(kind, examples) {
    Object.assign(this, { kind, examples, name: kind.name });
    this.start(examples[0].request, examples[0].name);
  }

  start(request, example = "") {
    this.example = example;
    this.workspace = new Workspace(this.kind, this.kind.fields, request);
  }

  show(desk) {
    const { path } = this.kind;
    const ready = "The form is filled in. Price it as it stands, or change anything first.";
    return this.workspace.show(desk, {
      price: (request) => desk.api.post(path, request),
      tools: (quote) => quoteTools(desk, quote),
      empty: invitation(desk.locale, ready),
      before: this.#examplePicker(desk),
      beside: curlButton(desk, this.workspace.draft, path, jsonOptions),
    });
  }

  #examplePicker(desk) {
    const { t } = desk.locale;
    const options = this.examples.map(({ name, label }) => [name, t(label)]);
    if (!this.example) options.unshift(["", t("A past quote")]);
    const menu = select(options, this.example, { class: "examples" });
    menu.addEventListener("change", () => {
      const { request, name } = this.examples.find(({ name }) => name === menu.value);
      this.start(request, name);
      desk.refresh(".examples");
    });
    return h("div", { class: "section" }, labelled(t("Start from"), menu));
  }
}

export const invitation = ({ t }, text) =>
  h("div", { class: "empty" }, h("h2", {}, t("Ready to price")), h("p", {}, t(text)));
