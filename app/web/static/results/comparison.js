// Two quotes of one kind side by side: the inputs that differ, and what that does to the figures.

import { Chart } from "../charts/chart.js";
import { h } from "../core/dom.js";
import { statedAssumptions } from "./assumptions.js";
import { COMPARED_FIGURES } from "./compared-figures.js";
import { isRange, outlineOf } from "./membership.js";
import { dataTable } from "./parts.js";
import { moneyOf } from "./quote.js";
import { warningHeadings } from "./warnings.js";

/** `sides` are two of `{name, quote}`. `tool` stands beside the title. */
export function comparisonView(kind, sides, locale, tool) {
  const { t } = locale;
  const rows = differingInputs(kind, sides, locale);
  const head = h("div", { class: "panel-head" }, h("h2", {}, t("Side by side")), tool);
  const same = t("No input differs. Change anything to see what it does.");
  return h(
    "div",
    { class: "result" },
    h(
      "section",
      { class: "card panel comparison" },
      head,
      figuresTable(kind, sides, locale),
      rows.length ? inputsTable(rows, sides, locale) : h("p", { class: "hint" }, same),
      rows.length > 0 && rangesChart(sides, locale),
    ),
  );
}

const isOneCurrency = ([first, second]) =>
  first.quote.assumptions.currency === second.quote.assumptions.currency;

const isFigure = (value) => typeof value === "number";

function figuresTable(kind, sides, reader) {
  const { t, chance, months, number } = reader;
  const formats = sides.map(({ quote }) => {
    return { money: moneyOf(kind, quote, reader).money, rate: chance, months, number };
  });
  const rows = COMPARED_FIGURES[sides[0].quote.kind]
    .map(([label, format, figure]) => {
      return { label, format, values: sides.map(({ quote }) => figure(quote.result) ?? null) };
    })
    .filter(({ values }) => values.some(isFigure));
  const difference = ({ format, values }) => {
    if (!values.every(isFigure) || (format === "money" && !isOneCurrency(sides))) return "";
    const [gap, write] = [values[1] - values[0], formats[1][format]];
    if (!/[1-9]/.test(write(gap)) || Math.abs(gap) < 1e-9) return "";
    const text = format === "rate" ? t("{n} points", { n: number(100 * gap) }) : write(gap);
    return h("strong", {}, gap > 0 ? `+${text}` : text);
  };
  const columns = [
    [t("Result"), (row) => t(row.label)],
    ...sides.map(({ name }, at) => [name, (row) => formats[at][row.format](row.values[at])]),
    [t("Difference"), difference],
  ];
  return dataTable(t("Result"), columns, rows);
}

/** Rows of `{label, texts}`, for the assumptions and the warnings that are not the same in both. */
function differingInputs(kind, sides, locale) {
  const { t } = locale;
  const stated = sides.map(({ quote }) =>
    statedAssumptions(kind.fields, quote.assumptions, locale),
  );
  // A table's id is among the inputs already, so its name and hash need no row.
  const pointers = [...new Set(stated.flatMap((each) => [...each.keys()]))];
  const inputs = pointers
    .filter((pointer) => pointer.startsWith("/"))
    .map((pointer) => {
      const { group, label } = stated[0].get(pointer) ?? stated[1].get(pointer);
      const texts = stated.map((each) => each.get(pointer)?.text);
      return { label: [h("span", { class: "hint" }, `${t(group)} · `), label], texts };
    });
  const headings = sides.map(({ quote }) => warningHeadings(quote.warnings, locale).join("; "));
  return [...inputs, { label: t("Warnings"), texts: headings }].filter(
    ({ texts }) => texts[0] !== texts[1],
  );
}

function inputsTable(rows, sides, { t }) {
  const columns = [
    [t("What differs"), (row) => row.label],
    ...sides.map(({ name }, at) => [name, (row) => row.texts[at] || "–"]),
  ];
  return dataTable(t("What differs"), columns, rows, "differences");
}

function rangesChart(sides, { t, short, number }) {
  const cuts = sides.map(({ quote }) => quote.result.alpha_cuts);
  const areRanges = cuts.every(Boolean) && cuts.some(isRange);
  if (
    !areRanges ||
    !isOneCurrency(sides) ||
    String(outlineOf(cuts[0])) === String(outlineOf(cuts[1]))
  ) {
    return undefined;
  }
  const series = sides.map(({ name }, at) => {
    return { name, mark: "line", tone: 2 - at, dashed: at === 0, points: outlineOf(cuts[at]) };
  });
  const title = t("The two ranges");
  return new Chart({
    title,
    x: { label: title, tick: short, margin: true },
    y: { tick: number },
    series,
  }).element;
}
