// How a tape is read, before anything is priced: the reader's question, the totals, the columns,
// the first policies, and the rows that were left out.

import { button, h } from "../core/dom.js";
import { fromService } from "../core/problems.js";
import { choiceWords } from "./choice-words.js";
import { answer, dataTable, figures, panel } from "./parts.js";
import { sexName } from "./table.js";
import { columnsPanel } from "./tape-columns.js";
import { warningsView } from "./warnings.js";

const LEFT_OUT = {
  rejected: "Rejected",
  not_in_force: "Not in force",
  total: "A total",
  heading: "A heading",
  note: "A note",
};

/**
 * `actions` has `correct(key, meaning, unit)` and `reply(fields)`; the `earlier` answers; and, if
 * there are any of those, `forget()`.
 */
export function tapePreview(preview, filename, locale, actions) {
  const { t } = locale;
  const [question] = preview.questions;
  const [lead, totals] = question
    ? questionView(question, filename, locale, actions)
    : totalsView(preview.totals, filename, locale);
  const forget =
    actions.forget &&
    h("div", { class: "tools" }, button(t("Undo my corrections"), actions.forget));
  return h(
    "div",
    { class: "result preview" },
    h(
      "section",
      { class: "card lead" },
      lead,
      warningsView(preview.warnings, locale),
      totals,
      forget,
    ),
    columnsPanel(preview, locale, actions.correct),
    preview.left_out.length > 0 && leftOutPanel(preview.left_out, locale),
    preview.policies.length > 0 && policiesPanel(preview.policies, locale),
  );
}

function questionView({ message, answers }, filename, locale, { reply, earlier }) {
  const { t } = locale;
  // The service's labels are English, so another language says first what the answer sets.
  const words = ({ label, fields }) =>
    locale.language === "en"
      ? label
      : [choiceWords(fields, locale, earlier), h("span", { class: "hint", lang: "en" }, label)];
  const option = (each) =>
    h(
      "li",
      {},
      button(words(each), () => reply(each.fields), { class: null }),
    );
  const how = "Answer it with the menus below or in the form, or mend the file and drop it again.";
  const asked = h(
    "div",
    { class: "question" },
    h("h2", { tabindex: -1 }, t("A question about {name}", { name: filename })),
    h("p", {}, fromService(message)),
    answers.length > 0
      ? h("ul", { class: "choices" }, answers.map(option))
      : h("p", { class: "hint" }, t(how)),
  );
  return [asked];
}

function totalsView(totals, filename, locale) {
  const { t, number, money } = locale;
  return [
    answer(
      t("Policies read from {name}", { name: filename }),
      number(totals.policies),
      t("Nothing is priced yet. Check the totals and the columns, then value the portfolio."),
    ),
    figures([
      [t("Face amount"), money(totals.death_benefit)],
      [t("First year's premiums"), money(totals.annual_premium)],
      [t("Not in force"), number(totals.not_in_force)],
      [t("Rejected"), number(totals.rejected)],
    ]),
  ];
}

function leftOutPanel(rows, { t }) {
  const title = t("Rows left out");
  const columns = [
    [t("Row"), (row) => row.row],
    [t("Policy"), (row) => row.policy_id],
    [t("Kind"), (row) => t(LEFT_OUT[row.kind] ?? row.kind)],
    [t("Reason"), (row) => fromService([row.column, row.reason].filter(Boolean).join(": "))],
  ];
  return panel(
    title,
    t("Up to 100 of each kind are listed."),
    dataTable(title, columns, rows, "words"),
  );
}

function policiesPanel(policies, locale) {
  const { t, amount, number, months, percent, date } = locale;
  const title = t("The first policies, as read");
  const each = (words) => (policy) => policy.insureds.map((life) => h("div", {}, words(life)));
  const who = (life) =>
    [
      life.sex && sexName(life.sex, t),
      life.date_of_birth ? date(life.date_of_birth) : number(life.age),
    ]
      .filter(Boolean)
      .join(", ");
  const health = ({ reports, multiplier }) =>
    reports.length
      ? reports.map((report) => months(report.months)).join("; ")
      : percent(multiplier, 0);
  const columns = [
    [t("Policy"), (policy) => policy.policy_id ?? policy.row],
    [t("Insured"), each(who)],
    [t("Health"), each(health)],
    [t("Face amount"), (policy) => amount(policy.death_benefit)],
    [t("First year's premiums"), (policy) => amount(policy.annual_premium)],
  ];
  return panel(title, null, dataTable(title, columns, policies));
}
