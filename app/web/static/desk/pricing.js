// The screen of one kind of quote: its form beside its result.

import { fill, h, labelled, select } from "../core/dom.js";
import { Draft } from "../forms/draft.js";
import { formView } from "../forms/form.js";
import { goToAnswer, quoteView } from "../results/quote.js";
import { curlButton, jsonOptions } from "./curl.js";
import { quoteTools } from "./tools.js";

export class PricingScreen {
  /** `examples` are `{name, label, request}`; the form opens on the first. */
  constructor(kind, examples) {
    Object.assign(this, { kind, examples, name: kind.name });
    this.start(examples[0].request, examples[0].name);
  }

  start(request, example = "") {
    Object.assign(this, { draft: new Draft(this.kind.fields, request), example, quote: undefined });
  }

  show(desk) {
    const { kind, draft } = this;
    const output = h("div", { class: "output" });
    const changed = h("p", { class: "note", role: "status" });
    const markChange = (isStale) => {
      this.isStale = isStale && Boolean(this.quote);
      fill(changed, this.isStale && desk.locale.t("The form has changed since this was priced."));
    };
    const showResult = () => {
      const { quote } = this;
      const view = quote && quoteView(kind, quote, desk.locale, quoteTools(desk, quote));
      return fill(output, changed, view ?? invitation(desk.locale));
    };
    const send = async (request) => {
      this.quote = await desk.api.post(kind.path, request);
      markChange(false);
      goToAnswer(showResult());
    };
    const form = formView(draft, desk, {
      action: "Get the price",
      send,
      before: this.#examplePicker(desk),
      beside: curlButton(desk, draft, kind.path, jsonOptions),
    });
    form.addEventListener("input", () => markChange(true));
    markChange(this.isStale);
    return h("div", { class: "workspace" }, form, showResult());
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

const invitation = ({ t }) =>
  h(
    "div",
    { class: "empty" },
    h("h2", {}, t("Ready to price")),
    h("p", {}, t("The form is filled in. Price it as it stands, or change anything first.")),
  );
