// A form beside its result, as the desk and the embed both show it.

import { afterPause, fill, h } from "../core/dom.js";
import { fromService, problemHeading } from "../core/problems.js";
import { Draft } from "../forms/draft.js";
import { clearFaults, fieldName, formView } from "../forms/form.js";
import { isSearching } from "../forms/inputs.js";
import { LivePrice } from "./live-price.js";
import { moneyOf, quoteView } from "./quote.js";
import { redraw } from "./redraw.js";

/** It keeps what was typed and the last quote, so that it can be shown again in any language. */
export class Workspace {
  live = new LivePrice();
  /** Draws the result again, for when `above` would give something else. */
  drawQuote;

  constructor(kind, fields, request) {
    this.kind = kind;
    this.draft = new Draft(fields, request);
  }

  /**
   * `price` is for the button and `preview` for typing: each takes a request and resolves with its
   * quote. With `atOnce`, the form is previewed before anything is typed. `tools` gives the buttons
   * for a quote, `above` what stands over it, and `empty` stands in for the first. The other
   * options are those of `formView`.
   */
  show(context, { price, preview, atOnce, tools, above, empty, ...options }) {
    const { locale } = context;
    const { kind, live } = this;
    const output = h("div", { class: "output" });
    const status = h("p", { class: "status", role: "status" });
    const changed = h(
      "p",
      { class: "note changed" },
      locale.t("The form has changed since this was priced."),
    );
    const send = async (request) => {
      await live.press(price, request);
      if (live.isCurrent) goToAnswer(output);
    };
    const form = formView(this.draft, context, { send, status, ...options });

    let drawn;
    const drawQuote = () => {
      const quote = (drawn = live.quote);
      const view = quote && quoteView(kind, quote, locale, tools?.(quote));
      redraw(output, view && changed, above?.(quote), view ?? empty);
    };
    const drawStatus = () => {
      const obstacle = this.#obstacle(form, locale);
      output.classList.toggle("stale", Boolean(obstacle) && !live.isCurrent);
      output.classList.toggle("pending", !live.isCurrent);
      status.classList.toggle("priced", !obstacle);
      const words = h("span", {}, obstacle ?? this.#headline(locale));
      if (words.textContent !== status.textContent) fill(status, words);
    };
    const follow = () => this.#isSimulated(locale) || live.follow(preview);
    const followSoon = afterPause(
      () => form.isConnected && !isSearching(form) && follow(),
      context.gap,
    );
    form.addEventListener("searched", followSoon);
    live.onreply = () => {
      if (live.quote !== drawn && !live.wasPressed) clearFaults(form);
      if (live.quote !== drawn) drawQuote();
      drawStatus();
    };
    // Most numbers are unreadable at some keystroke, so a fault is told only after a pause.
    const drawStatusSoon = afterPause(() => form.isConnected && drawStatus());
    form.addEventListener("input", () => {
      this.#noteRequest(locale);
      output.classList.toggle("pending", !live.isCurrent);
      drawStatusSoon();
      followSoon();
    });
    this.drawQuote = drawQuote;
    drawQuote();
    drawStatus();
    if (atOnce) follow();
    return h("div", { class: "workspace" }, form, output);
  }

  #isSimulated(locale) {
    return this.kind.simulates?.(this.draft.read(locale).request);
  }

  /** Tell the live price what the form holds. Returns the form's faults. */
  #noteRequest(locale) {
    const { request, errors } = this.draft.read(locale);
    this.live.type(errors.length ? undefined : request);
    return errors;
  }

  /** What keeps the price from following the form, in words; undefined if nothing does. */
  #obstacle(form, locale) {
    const errors = this.#noteRequest(locale);
    const { live } = this;
    const about = (pointer, words) => {
      const name = fieldName(form, pointer);
      return [name && h("strong", {}, `${name}: `), words];
    };
    if (errors.length) return about(errors[0].pointer, errors[0].detail);
    if (live.isCurrent) return undefined;
    const refused = live.problem?.errors?.[0];
    if (refused) return about(refused.pointer, fromService(refused.detail));
    if (live.problem) return problemHeading(live.problem, locale);
    return this.#isSimulated(locale) ? locale.t("A simulation waits for the button.") : undefined;
  }

  /** For a screen reader, and for a phone, on which the result is out of sight. */
  #headline(locale) {
    const { kind, live } = this;
    if (!live.quote) return undefined;
    const figure = moneyOf(kind, live.quote, locale).money(kind.headline(live.quote.result));
    return [`${locale.t(kind.headlineName)} `, h("strong", {}, figure)];
  }
}

/** Take the eye, the keyboard and a screen reader to a new answer. */
export function goToAnswer(output) {
  const heading = output.querySelector(".answer h2");
  heading.focus({ preventScroll: true });
  const { top, bottom } = heading.getBoundingClientRect();
  if (top < 0 || bottom > innerHeight / 2) output.scrollIntoView();
}
