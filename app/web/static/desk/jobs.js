// Portfolio jobs: the list of them, and one that is followed until it ends.

import { afterPause, button, fill, h, labelled, select } from "../core/dom.js";
import { problemNote, problemOf } from "../core/problems.js";
import { dataTable, panel } from "../results/parts.js";
import { PORTFOLIO } from "../results/portfolio.js";
import { quoteView } from "../results/quote.js";
import { warningsView } from "../results/warnings.js";
import { PagedList } from "./paged.js";
import { deleteButton, downloadLink } from "./tools.js";

const POLL_MS = 600;
const STATUSES = {
  queued: "Waiting",
  running: "Running",
  done: "Done",
  failed: "Failed",
  cancelled: "Cancelled",
};

const nameOf = (job) => job.reference ?? job.filename ?? job.id;
const isUnfinished = (job) => job.finished_at === null;

export function jobsView(desk) {
  const { t, time, number } = desk.locale;
  const columns = [
    [t("Reference"), (job) => h("a", { href: `#/portfolio/${job.id}` }, nameOf(job))],
    [t("Policies"), (job) => number(job.rows)],
    [t("Priced on"), (job) => time(job.created_at)],
    [t("Status"), (job) => t(STATUSES[job.status])],
  ];
  const title = t("Past portfolios");
  const list = new PagedList(desk, "portfolios", (jobs) =>
    dataTable(title, columns, jobs, "listing"),
  );
  const filters = { reference: "", status: "" };
  const reload = afterPause(() => list.load(filters));
  const oninput = ({ target }) => {
    filters[target.name] = target.value.trim();
    reload();
  };
  const statuses = Object.entries(STATUSES).map(([value, name]) => [value, t(name)]);
  const search = h(
    "div",
    { class: "filters", role: "search", oninput },
    labelled(t("Exact reference"), h("input", { name: "reference", type: "search" })),
    labelled(t("Status"), select([["", t("All")], ...statuses], "", { name: "status" })),
  );
  list.load();
  return panel(title, null, search, list.element);
}

export function jobView(desk, id) {
  const { api, locale } = desk;
  const path = `portfolios/${encodeURIComponent(id)}`;
  const back = h("a", { href: "#/portfolio" }, `← ${locale.t("The tape, and past portfolios")}`);
  const progress = new Progress(desk, path);
  const element = h("div", { class: "output detail" }, back, progress.element);
  const follow = async () => {
    try {
      const job = await api.get(path);
      if (!isUnfinished(job)) return fill(element, back, endedJob(desk, job, path));
      progress.show(job);
      setTimeout(() => element.isConnected && follow(), POLL_MS);
    } catch (error) {
      const again = button(locale.t("Try again"), () => desk.refresh("main"));
      fill(element, back, problemNote(problemOf(error), locale), again);
    }
  };
  follow();
  return element;
}

/** It is updated in place, so that its button keeps the keyboard. */
class Progress {
  #bar = h("progress", { max: 1 });
  #words = h("p", { role: "status" });
  #warnings = h("div");

  constructor(desk, path) {
    const { t } = (this.locale = desk.locale);
    const cancel = () =>
      desk.attempt(async () => {
        // On a job that has just ended, the same call would delete its results.
        if (isUnfinished(await desk.api.get(path))) await desk.api.send("DELETE", path);
      });
    this.#bar.ariaLabel = t("Progress");
    this.element = panel(
      t("Progress"),
      null,
      this.#bar,
      this.#words,
      this.#warnings,
      button(t("Cancel the job"), cancel),
    );
  }

  show({ status, progress, rows, warnings }) {
    const { t, percent, number } = this.locale;
    const done = { share: percent(progress, 0), rows: number(rows) };
    this.#bar.value = progress;
    fill(this.#warnings, warningsView(warnings, this.locale));
    fill(this.#words, `${t(STATUSES[status])}: ${t("{share} of {rows} rows", done)}`);
  }
}

function endedJob(desk, job, path) {
  const { t, time } = desk.locale;
  const remove = deleteButton(desk, nameOf(job), path, "#/portfolio");
  if (job.status !== "done") {
    const why = job.error && problemNote({ status: 422, ...job.error }, desk.locale);
    return panel(t(STATUSES[job.status]), nameOf(job), why, remove);
  }
  const tools = h(
    "div",
    { class: "tools" },
    downloadLink(desk, t("Workbook (xlsx)"), `${path}/results.xlsx`),
    downloadLink(desk, t("Policies (CSV)"), `${path}/results.csv`),
    job.result.rejected > 0 && downloadLink(desk, t("Rows left out (CSV)"), `${path}/rejected.csv`),
    remove,
  );
  const name = h("strong", {}, job.filename ?? nameOf(job));
  const other =
    "This is not the result of the form as it stands. Its own assumptions are at its end.";
  return [
    h("p", { class: "caption" }, name, ` · ${time(job.created_at)}`),
    h("p", { class: "note changed" }, t(other)),
    quoteView(PORTFOLIO, job, desk.locale, tools),
  ];
}
