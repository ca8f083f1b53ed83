// <life-quote>: a quote form for any page. Its styles are constructed sheets, which a host's
// Content-Security-Policy does not restrict.

import { Api } from "./core/api.js";
import { button, fill, h } from "./core/dom.js";
import { createLocale, languageOf } from "./core/locale.js";
import { problemNote, problemOf } from "./core/problems.js";
import { quoteLabels } from "./forms/fields.js";
import { PREMIUM } from "./results/premium.js";
import { SETTLEMENT } from "./results/settlement.js";
import { Workspace } from "./results/workspace.js";
import base from "./styles/base.css" with { type: "css" };
import chart from "./styles/chart.css" with { type: "css" };
import controls from "./styles/controls.css" with { type: "css" };
import embed from "./styles/embed.css" with { type: "css" };
import form from "./styles/form.css" with { type: "css" };
import result from "./styles/result.css" with { type: "css" };

const SERVICE = document.currentScript.src;
const KINDS = { settlement: SETTLEMENT, premium: PREMIUM };
// A browser key may make 120 requests a minute. At this gap, typing makes 40 at most, the search for
// a table 40 more, and the rest are left for the button.
const GAP_MS = 1500;
const STARTS = {
  settlement: {
    insured: { age: 78, sex: "male", life_expectancy_reports: [{ months: 84 }] },
    policy: { death_benefit: 1000000, premium: { annual: 36000 } },
    discount_rate: { low: 0.12, mode: 0.14, high: 0.17 },
    timing: "monthly",
  },
  premium: {
    insured: { age: 40, sex: "female" },
    product: { type: "term", benefit: 500000, term: 20 },
    interest: 0.04,
  },
};

class LifeQuote extends HTMLElement {
  static observedAttributes = ["kind", "request", "lang", "currency"];
  #root = h("div", { class: "lifequote" });
  #workspace;

  constructor() {
    super();
    const shadow = this.attachShadow({ mode: "open" });
    shadow.adoptedStyleSheets = [base, form, controls, result, chart, embed];
    shadow.append(this.#root);
  }

  connectedCallback() {
    this.#show();
  }

  attributeChangedCallback(name, before, after) {
    if (name === "currency") {
      if (before !== after) this.#priceAgain();
      return;
    }
    if (name !== "lang") this.#workspace = undefined;
    if (this.#root.hasChildNodes()) this.#show();
  }

  /** This counts as typing, so it stores nothing and keeps within the key's limit. */
  #priceAgain() {
    const live = this.#workspace?.live;
    if (!live?.quote) return;
    live.outdate();
    this.#root.querySelector("form").dispatchEvent(new Event("input"));
  }

  #show() {
    const locale = createLocale(languageOf(this.closest("[lang]")?.lang));
    this.#root.lang = locale.language;
    const name = this.getAttribute("kind") ?? "settlement";
    const start = jsonObject(this.getAttribute("request") ?? JSON.stringify(STARTS[name]));
    if (!Object.hasOwn(KINDS, name) || !start) {
      const detail = "kind must be settlement or premium, and request must be a JSON object.";
      fill(this.#root, problemNote({ status: 422, detail }, locale));
      return;
    }
    const kind = KINDS[name];
    const fields = kind.fields.filter((node) => node !== quoteLabels);
    this.#workspace ??= new Workspace(kind, fields, start);
    const labelled = (request) => ({ ...this.#labels(start), ...request });
    const empty = () => {
      this.#workspace = new Workspace(kind, fields, kind.blank);
      this.#show();
      this.#root.querySelector("input").focus();
    };
    const api = { get: (...call) => this.#api().get(...call) };
    const options = {
      action: "Get the price",
      price: (request) => this.#price(kind, labelled(request)),
      preview: (request) => this.#api().post(kind.path, labelled(request), { store: "false" }),
      beside: button(locale.t("New quote"), empty),
      empty: h("p", { class: "card empty" }, locale.t("The price appears here as you type.")),
    };
    fill(this.#root, this.#workspace.show({ locale, api, gap: GAP_MS }, options));
  }

  #api() {
    return new Api(SERVICE, this.getAttribute("key"));
  }

  /** The labels of a quote are the host's to set, not the visitor's. */
  #labels(start) {
    return {
      currency: this.getAttribute("currency") ?? start.currency,
      reference: this.getAttribute("reference") ?? start.reference,
      valuation_date: start.valuation_date,
    };
  }

  async #price(kind, request) {
    try {
      const query = { store: this.getAttribute("store") };
      const quote = await this.#api().post(kind.path, request, query);
      this.#announce("quote", quote);
      return quote;
    } catch (error) {
      this.#announce("quote-error", problemOf(error));
      throw error;
    }
  }

  #announce(name, value) {
    const detail = structuredClone(value);
    this.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
  }
}

function jsonObject(text) {
  try {
    const value = JSON.parse(text);
    return value.constructor === Object && value;
  } catch {
    return false;
  }
}

if (!customElements.get("life-quote")) customElements.define("life-quote", LifeQuote);
