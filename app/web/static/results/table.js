// A mortality table or an improvement scale: what it is, its curve, and how its file was read.

import { h } from "../core/dom.js";
import { SCALES } from "../forms/table.js";
import { chartPanel, figures, numbersBehind, panel, percentAxis, yearAxis } from "./parts.js";
import { warningsView } from "./warnings.js";

const KINDS = { table: "Table", law: "Law", scale: "Improvement scale" };

export function tableView(table, locale, download) {
  const { t } = locale;
  const head = h(
    "section",
    { class: "card lead" },
    h(
      "div",
      { class: "caption" },
      h("h2", {}, table.name),
      h("p", { class: "hint" }, table.source),
      h("p", {}, `${t("Id, for a quote")}: `, h("code", {}, table.id)),
    ),
    warningsView(table.warnings, locale),
    figures([
      [t("Kind"), t(KINDS[table.kind])],
      [t("Ages"), `${table.first_age}–${table.last_age}`],
      [t("Select years"), table.select_years],
    ]),
    h("div", { class: "tools" }, download),
  );
  const curve = table.improvement
    ? scalePanel(table.improvement, locale)
    : ratesPanel(table, locale);
  return h(
    "div",
    { class: "result" },
    head,
    curve,
    table.read_as && readAsPanel(table.read_as, locale),
  );
}

const pointsOf = (byAge, pick) =>
  Object.entries(byAge).map(([age, value]) => [Number(age), pick(value)]);

function ratesPanel({ rates, select_rates: select }, locale) {
  const { t, exact, percent } = locale;
  const title = t("Chance of dying within a year");
  const ultimate = pointsOf(rates, (rate) => rate);
  const line = (name, tone, points) => {
    return { name, mark: "line", tone, points: points.filter(([, rate]) => rate > 0) };
  };
  const series = [
    line(t("Ultimate"), 1, ultimate),
    line(
      t("First year after selection"),
      2,
      pointsOf(select, ([first]) => first),
    ),
  ].filter(({ points }) => points.length);
  const y = { log: true, tick: (rate) => percent(rate, 12), format: exact };
  const columns = [
    [t("Age"), ([age]) => age],
    [title, ([, rate]) => exact(rate)],
  ];
  const numbers = numbersBehind(locale, title, columns, ultimate);
  if (!series.length) return panel(title, null, numbers);
  return chartPanel(
    { title, x: yearAxis(t("Age")), y, series },
    t("On a logarithmic scale."),
    numbers,
  );
}

function scalePanel({ rates, first_year: year }, locale) {
  const { t } = locale;
  const title = t("Yearly improvement");
  const series = [
    { name: title, mark: "line", tone: 1, points: pointsOf(rates, (row) => row.at(-1)) },
  ];
  const spec = { title, x: yearAxis(t("Age")), y: percentAxis(locale), series };
  return chartPanel(spec, year && t("In the scale's last year."));
}

export function readAsPanel(read, { t, date, number }) {
  const scale =
    [...SCALES, ["decimal", "Decimals"]].find(([name]) => name === read.scale)?.[1] ?? read.scale;
  const facts = [
    [t("Sheet"), read.sheet],
    [t("Column"), read.column ?? read.column_letter],
    [t("First row"), read.first_row],
    [t("It holds"), read.holds ?? read.kind],
    [t("Written as"), scale && t(scale)],
    [t("From"), read.first_date && date(read.first_date)],
    [t("To"), read.last_date && date(read.last_date)],
    [t("Observations"), read.observations && number(read.observations)],
    [t("Periods a year"), read.periods_per_year],
    [t("Sex"), read.sex && sexName(read.sex, t)],
    [t("Year"), read.year],
    [t("Encoding"), read.encoding],
  ];
  return panel(t("How the file was read"), null, figures(facts.filter(([, value]) => value)));
}

export const sexName = (sex, t) => t({ male: "Male", female: "Female" }[sex] ?? "Both sexes");
