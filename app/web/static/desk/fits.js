// The Fits screen: estimate a model from a file, see it against the data, and carry it to a quote.

import { button, fill, h } from "../core/dom.js";
import { Draft } from "../forms/draft.js";
import { formView } from "../forms/form.js";
import { readAsPanel } from "../results/table.js";
import { headingsPanel } from "../results/tape-columns.js";
import { warningsView } from "../results/warnings.js";
import { goToAnswer } from "../results/workspace.js";
import { curlButton, fileOptions, jsonOptions } from "./curl.js";
import { FIT_KINDS } from "./fit-kinds.js";
import { invitation } from "./pricing.js";
import { dropZone, formData, offeringChoices } from "./uploads.js";

export class FitsScreen {
  name = "Fits";

  /** `examples` are requests, and `files` the files that go with some of them, both by name. */
  constructor(examples, files) {
    const formOf = ([name, kind]) => [
      name,
      new FitForm(kind, examples[kind.example], files[kind.example]),
    ];
    this.forms = Object.fromEntries(Object.entries(FIT_KINDS).map(formOf));
  }

  receive(pointer, value, id) {
    this.forms[id].receive(pointer, value);
  }

  show(desk, id) {
    const { t } = desk.locale;
    const shown = Object.hasOwn(this.forms, id) ? id : "law";
    const link = ([name, kind]) =>
      h("a", { href: `#/fits/${name}`, "aria-current": name === shown && "page" }, t(kind.name));
    const tabs = h(
      "nav",
      { class: "tabs", "aria-label": t("Fits") },
      Object.entries(FIT_KINDS).map(link),
    );
    return [tabs, this.forms[shown].show(desk)];
  }
}

/** One kind's form. It keeps its file, what was typed and the last result. */
class FitForm {
  #reply;
  #source;
  #edits = 0;
  #editsFitted = 0;
  /** What the user has answered about this file, as form fields. */
  #answers = {};

  constructor(kind, request, file) {
    this.kind = kind;
    this.#start(request, file);
    this.isExample = true;
  }

  #start(request, file) {
    const { typed, filed } = this.kind.forms;
    Object.assign(this, { file, isExample: false });
    this.draft = new Draft(file || !typed ? filed : typed, request);
    this.#answers = {};
    this.#reply = undefined;
  }

  receive(pointer, value) {
    this.draft.replace(pointer, value);
    this.#reply = undefined;
    this.isExample = false;
  }

  show(desk) {
    const output = h("div", { class: "output" }, this.#result(desk));
    const noteChanges = () => output.classList.toggle("stale", this.#edits > this.#editsFitted);
    const fit = offeringChoices(desk, output, async (fields, answers) => {
      const [draft, file, edits] = [this.draft, this.file, this.#edits];
      const reply = await desk.api.post(this.kind.path, file ? formData(file, fields) : fields);
      if (draft !== this.draft) return;
      Object.assign(this.#answers, answers);
      this.#reply = reply;
      this.#source = [file?.name, fields.study_end];
      this.#editsFitted = edits;
      noteChanges();
      goToAnswer(fill(output, this.#result(desk)));
    });
    const send = async (request) => {
      if (this.file || this.kind.forms.typed) await fit(this.#fields(request));
      else form.querySelector("[type=file]").click();
    };
    const curl = (request) =>
      this.file ? fileOptions(this.file, this.#fields(request)) : jsonOptions(request);
    const form = formView(this.draft, desk, {
      action: this.kind.action,
      send,
      before: this.#top(desk),
      beside: curlButton(desk, this.draft, this.kind.path, curl),
    });
    form.addEventListener("input", () => {
      this.#edits += 1;
      noteChanges();
    });
    noteChanges();
    return h("div", { class: "workspace" }, form, output);
  }

  #fields(request) {
    if (!this.file) return request;
    return { ...this.#answers, ...(this.kind.asFormFields?.(request) ?? request) };
  }

  /** A dropped file starts a form of its own, so that no option meant for other data reaches it. */
  #top(desk) {
    const { locale } = desk;
    const empty = () => {
      this.#start({});
      desk.refresh(".form input");
    };
    const take = (file) => {
      const { request } = this.draft.read(locale);
      this.#start(Object.fromEntries(this.kind.kept.map((name) => [name, request[name]])), file);
      desk.refresh(".form input");
      document.querySelector(".form").requestSubmit();
    };
    const zone = this.kind.drop && dropZone(locale, locale.t(this.kind.drop), take, this.file);
    return h(
      "div",
      { class: "section upload" },
      zone,
      button(locale.t("Empty the form"), empty, { class: "link" }),
    );
  }

  #result(desk) {
    const { locale } = desk;
    const { t } = locale;
    if (!this.#reply) {
      const words = this.isExample
        ? "The form holds an example. Run it as it stands, or give data of your own."
        : "The result appears here when you press the button.";
      return invitation(locale, words, this.kind.name);
    }
    const { result, warnings } = this.#reply;
    const readAs = result.read_as ?? this.#reply.read_as;
    const { lead, panels } = this.kind.view(result, locale);
    const [answer, figures] = lead;
    const use = ([label, ...place]) => place.at(-1) && button(t(label), () => desk.carry(...place));
    const uses = this.kind.uses && h("div", { class: "tools" }, this.kind.uses(result).map(use));
    const [filename, studyEnd] = this.#source;
    const asOf = studyEnd && h("li", {}, t("As of {date}", { date: locale.date(studyEnd) }));
    const source = filename && h("ul", { class: "basis" }, asOf, h("li", {}, filename));
    return [
      h("p", { class: "note changed" }, t("The form has changed since this was computed.")),
      h(
        "div",
        { class: "result" },
        h(
          "section",
          { class: "card lead" },
          answer,
          source,
          warningsView(warnings, locale),
          figures,
          uses,
        ),
        panels,
        readAs?.columns
          ? headingsPanel(readAs.columns, locale)
          : readAs && readAsPanel(readAs, locale),
      ),
    ];
  }
}
