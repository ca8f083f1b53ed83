// The portfolio screen: a tape and its assumptions, beside its preview and past jobs, or one job.

import { afterPause, button, h } from "../core/dom.js";
import { problemNote, problemOf } from "../core/problems.js";
import { Draft } from "../forms/draft.js";
import { formView } from "../forms/form.js";
import { TAPE_OPTIONS } from "../forms/portfolio.js";
import { PORTFOLIO } from "../results/portfolio.js";
import { redraw } from "../results/redraw.js";
import { tapePreview } from "../results/tape-preview.js";
import { curlButton, fileOptions } from "./curl.js";
import { jobView, jobsView } from "./jobs.js";
import { loading } from "./paged.js";
import { invitation } from "./pricing.js";
import { TapeReading } from "./tape-reading.js";
import { dropZone, formData } from "./uploads.js";

const HOME = "#/portfolio";
const OPTION_NAMES = TAPE_OPTIONS.map(({ path }) => path.slice(1));
// These assumptions have no bearing on how a tape is read, so typing them does not read it again.
const FOR_PRICING_ONLY =
  /^(discount_rate|offer|fees|simulation|stresses|reference|currency)$|_factor$/;

export class PortfolioScreen {
  name = PORTFOLIO.name;
  /** Resolves once the preview on the screen has been drawn. */
  #shown;
  /** The last job that this form started: its `id`, its `tape`, and what was `asked`, as text. */
  #valued;

  constructor(assumptions, tape) {
    this.#start(assumptions, tape);
    this.sample = tape;
  }

  #start(request, tape) {
    this.draft = new Draft(PORTFOLIO.fields, request);
    this.tape = tape && new TapeReading(tape);
  }

  receive(pointer, value) {
    this.draft.replace(pointer, value);
  }

  show(desk, id) {
    const preview = h("div", { class: "output" }, loading(desk.locale));
    const update = () => this.#showPreview(desk, preview);
    const curlOptions = (request) =>
      fileOptions(this.tape?.file ?? { name: "tape.csv" }, this.#fields(request));
    const form = formView(this.draft, desk, {
      action: "Value the portfolio",
      send: (request) => this.#value(desk, request),
      before: this.#top(desk),
      beside: curlButton(desk, this.draft, PORTFOLIO.path, curlOptions),
    });
    if (id) return this.#besideJob(desk, form, id);
    form.addEventListener(
      "input",
      afterPause(() => form.isConnected && update()),
    );
    this.#shown = update();
    return h(
      "div",
      { class: "workspace" },
      form,
      h("div", { class: "output" }, preview, jobsView(desk)),
    );
  }

  /** The job may be a past one, and the form may have changed since. The result then says so. */
  #besideJob(desk, form, id) {
    const job = jobView(desk, id);
    const noteChanges = () => {
      const { request, errors } = this.draft.read(desk.locale);
      const { id: valuedId, tape, asked } = this.#valued ?? {};
      const isSame = valuedId === id && tape === this.tape && asked === this.#asText(request);
      job.classList.toggle("stale", !isSame || errors.length > 0);
    };
    form.addEventListener("input", noteChanges);
    noteChanges();
    return h("div", { class: "workspace" }, form, job);
  }

  #asText(request) {
    return JSON.stringify(this.#fields(request));
  }

  #top(desk) {
    const { t } = desk.locale;
    const take = (file) => {
      this.tape = new TapeReading(file);
      this.draft.adopt(TAPE_OPTIONS, {});
      this.#goToPreview(desk);
    };
    const empty = () => {
      this.#start({});
      goHome(desk, ".form input");
    };
    const zone = dropZone(desk.locale, t("Choose or drop a tape"), take, this.tape?.file);
    return h(
      "div",
      { class: "section upload" },
      zone,
      button(t("New portfolio"), empty, { class: "link" }),
    );
  }

  async #goToPreview(desk) {
    goHome(desk, "main");
    await this.#shown;
    const heading = document.querySelector(".preview h2");
    heading?.focus({ preventScroll: true });
    heading?.scrollIntoView({ block: "nearest" });
  }

  #fields(request) {
    return { ...formFields(request), ...this.tape?.answers };
  }

  /** Read the tape with what the form holds, leaving out any assumption that is half typed. */
  #read({ api, locale }) {
    const { request, errors } = this.draft.read(locale);
    const isFaulty = (name) => errors.some(({ pointer }) => pointer.split("/")[1] === name);
    const bearing = Object.entries(request).filter(
      ([name]) => !FOR_PRICING_ONLY.test(name) && !isFaulty(name),
    );
    return this.tape.read(api, formFields(Object.fromEntries(bearing)));
  }

  async #showPreview(desk, element) {
    const { locale } = desk;
    const { tape } = this;
    if (!tape) {
      return redraw(
        element,
        invitation(locale, "Drop a tape to see how it is read, before anything is priced."),
      );
    }
    element.ariaBusy = "true";
    await this.#read(desk);
    element.ariaBusy = null;
    const forget = () => {
      tape.answers = {};
      this.#goToPreview(desk);
    };
    const actions = {
      correct: (...correction) => {
        tape.correct(...correction);
        this.#showPreview(desk, element);
      },
      earlier: tape.answers,
      reply: (fields) => this.#reply(desk, fields),
      forget: Object.keys(tape.answers).length > 0 && forget,
    };
    const { currency } = this.draft.read(locale).request;
    const inMoney = locale.forMoney(currency, tape.preview?.totals?.death_benefit);
    // A refused correction leaves the last preview in place, for its menus.
    return redraw(
      element,
      tape.file === this.sample &&
        h(
          "p",
          { class: "note" },
          locale.t("This tape is made up. Value it as it stands, or drop in your own."),
        ),
      tape.problem && problemNote(tape.problem, locale),
      tape.preview && tapePreview(tape.preview, tape.file.name, inMoney, actions),
    );
  }

  /** An answer that the form has a field for goes into that field, where it can be seen. */
  #reply(desk, fields) {
    for (const [name, value] of Object.entries(fields)) {
      const option = TAPE_OPTIONS[OPTION_NAMES.indexOf(name)];
      if (option) this.draft.adopt([option], fields);
      else this.tape.answers[name] = value;
    }
    return this.#goToPreview(desk);
  }

  async #value(desk, request) {
    if (!this.tape) return document.querySelector("[type=file]").click();
    await this.#read(desk);
    if (!this.tape.problem && this.tape.preview.questions.length) return this.#goToPreview(desk);
    const [tape, asked] = [this.tape, this.#asText(request)];
    try {
      const job = await desk.api.post(PORTFOLIO.path, formData(tape.file, this.#fields(request)));
      this.#valued = { id: job.id, tape, asked };
      location.hash = `${HOME}/${job.id}`;
    } catch (error) {
      const { errors = [] } = problemOf(error);
      for (const each of errors) each.pointer = each.pointer.replace(/^\/assumptions/, "");
      throw error;
    }
  }
}

function goHome(desk, focus) {
  if (location.hash !== HOME) history.pushState(null, "", HOME);
  desk.refresh(focus);
}

/** The fields that go with the file. */
function formFields(request) {
  const given = Object.entries(request);
  const part = (isOption) =>
    Object.fromEntries(given.filter(([name]) => OPTION_NAMES.includes(name) === isOption));
  return { assumptions: JSON.stringify(part(false)), ...part(true) };
}
