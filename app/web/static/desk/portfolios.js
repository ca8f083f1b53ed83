// The portfolio screen: a tape and its assumptions, beside a job or the list of them.

import { h } from "../core/dom.js";
import { problemOf } from "../core/problems.js";
import { Draft } from "../forms/draft.js";
import { formView } from "../forms/form.js";
import { PORTFOLIO } from "../results/portfolio.js";
import { curlButton, quoted } from "./curl.js";
import { jobView, jobsView } from "./jobs.js";
import { dropZone, formData, offeringChoices } from "./uploads.js";

const TAPE_OPTIONS = ["date_order", "decimal", "sheet", "encoding"];

export class PortfolioScreen {
  name = PORTFOLIO.name;

  constructor(assumptions, tape) {
    this.draft = new Draft(PORTFOLIO.fields, assumptions);
    this.tape = tape;
  }

  show(desk, id) {
    const { t } = desk.locale;
    const output = id ? jobView(desk, id) : jobsView(desk);
    const send = offeringChoices(desk, output, async (request) => {
      try {
        const job = await desk.api.post(PORTFOLIO.path, formData(this.tape, formFields(request)));
        location.hash = `#/portfolio/${job.id}`;
      } catch (error) {
        const { errors = [] } = problemOf(error);
        for (const each of errors) each.pointer = each.pointer.replace(/^\/assumptions/, "");
        throw error;
      }
    });
    const curlOptions = (request) => [
      `-F ${quoted(`file=@${JSON.stringify(this.tape.name)}`)}`,
      ...Object.entries(formFields(request)).map(
        (pair) => `--form-string ${quoted(pair.join("="))}`,
      ),
    ];
    const tape = dropZone(
      desk.locale,
      t("Choose or drop a tape"),
      (file) => (this.tape = file),
      this.tape,
    );
    const form = formView(this.draft, desk, {
      action: "Value the portfolio",
      send,
      before: h("div", { class: "section" }, tape),
      beside: curlButton(desk, this.draft, PORTFOLIO.path, curlOptions),
    });
    return h("div", { class: "workspace" }, form, output);
  }
}

/** The fields that go with the file. */
function formFields({ columns, ...request }) {
  const given = Object.entries(request);
  const part = (isOption) =>
    Object.fromEntries(given.filter(([name]) => TAPE_OPTIONS.includes(name) === isOption));
  const renames = columns?.map(({ heading, means = "" }) => [heading, means]);
  return {
    assumptions: JSON.stringify(part(false)),
    ...part(true),
    ...(renames && { columns: JSON.stringify(Object.fromEntries(renames)) }),
  };
}
