// The pieces from which every result is put together.

import { Chart } from "../charts/chart.js";
import { h } from "../core/dom.js";

/** The answer: a label, one large figure, and sentences about it. */
export const answer = (label, figure, ...sentences) =>
  h(
    "div",
    { class: "answer" },
    h("h2", { tabindex: -1 }, h("span", {}, label), " ", h("strong", {}, figure)),
    sentences.flat().map((sentence) => sentence && h("p", {}, sentence)),
  );

/** Pairs of a label and a value; a pair that is false or undefined is left out. */
export const pairs = (name, list) =>
  h(
    "dl",
    { class: name },
    list
      .filter(Boolean)
      .map(([label, value]) => h("div", {}, h("dt", {}, label), h("dd", {}, value))),
  );

export const figures = (list) => pairs("figures", list);

/** A figure that would mislead alone, with what must be read beside it. */
export const qualified = (figure, note) => [figure, " ", h("small", {}, note)];

export const panel = (title, note, ...content) =>
  h(
    "section",
    { class: "card panel" },
    h("h3", {}, title),
    note && h("p", { class: "hint" }, note),
    content,
  );

export const foldedPanel = (title, content) =>
  h("details", { class: "card panel" }, h("summary", {}, h("h3", {}, title)), content);

export const chartPanel = (spec, note, ...below) =>
  panel(spec.title, note, new Chart(spec).element, below);

/** A column is `[heading, cell of a row]`. The first column heads its row. */
export function dataTable(label, columns, rows, name = "numbers") {
  const cell =
    (row) =>
    ([, show], index) =>
      index ? h("td", {}, show(row)) : h("th", { scope: "row" }, show(row));
  const headings = columns.map(([heading]) => h("th", { scope: "col" }, heading));
  const body = rows.map((row) => h("tr", {}, columns.map(cell(row))));
  return h(
    "div",
    { class: "scroll", role: "group", "aria-label": label, tabindex: 0 },
    h("table", { class: name }, h("thead", {}, h("tr", {}, headings)), h("tbody", {}, body)),
  );
}

/** A chart's numbers, for those who cannot see it or want them exactly. */
export const numbersBehind = ({ t }, ...table) =>
  h("details", { class: "behind" }, h("summary", {}, t("Show the numbers")), dataTable(...table));

export const moneyAxis = ({ short, money }) => ({ tick: short, format: money });
export const percentAxis = ({ percent, chance }) => ({
  tick: (value) => percent(value, 4),
  format: chance,
});
export const yearAxis = (label) => ({ label, tick: String, format: String, whole: true });

/** A series with a point for each row of a table by year. */
export const byYear = (rows, name, mark, tone, value) => ({
  name,
  mark,
  tone,
  points: rows.map((row) => [row.year, value(row)]),
});

/** A simulated chance of zero only says that no path lost money. */
export const simulatedLoss = ({ paths }, run, { t, number, percent }) =>
  run.probability_of_loss === 0
    ? t("{n} of {paths} paths", { n: 0, paths: number(paths) })
    : percent(run.probability_of_loss);
