// One way to read an ambiguous file, in the reader's language. A choice is a set of form fields.

import { sexName } from "./table.js";
import { meaningName, unitName } from "./tape-words.js";

const CHOICE_FIELDS = {
  sheet: "Sheet",
  column: "Column",
  sex: "Sex",
  year: "Year",
  table: "Table",
  series: "Series",
  date_order: "Dates",
  decimal: "Decimal mark",
};

// A tape's answers are JSON texts, each of which says what some headings, statuses or sheets mean.
const TAPE_ANSWERS = ["columns", "statuses", "sheets"];
const ANSWERS = {
  "": "Not read",
  in_force: "In force",
  not_in_force: "Not in force",
  dead: "Deceased",
  joint: "One joint policy",
  separate: "Separate policies",
  premiums: "Premiums",
};

function answerWords(name, meaning, locale) {
  if (Object.hasOwn(ANSWERS, meaning)) return `${name}: ${locale.t(ANSWERS[meaning])}`;
  const [means, unit] = meaning.split(":");
  return `${name}: ${meaningName(means, locale)}${unit ? ` (${unitName(unit, locale)})` : ""}`;
}

function valueWords(name, value, locale) {
  if (name === "sex") return sexName(value, locale.t);
  if (name === "decimal") return locale.t(value === "comma" ? "Comma" : "Point");
  return name === "date_order" ? unitName(value, locale) : value;
}

/** A tape's choice repeats the `earlier` answers, which are left unsaid. */
export function choiceWords(choice, locale, earlier = {}) {
  const words = ([name, value]) => {
    if (!TAPE_ANSWERS.includes(name)) {
      return `${locale.t(CHOICE_FIELDS[name] ?? name)}: ${valueWords(name, value, locale)}`;
    }
    const said = earlier[name] ? JSON.parse(earlier[name]) : {};
    return Object.entries(JSON.parse(value))
      .filter(([key, meaning]) => said[key] !== meaning)
      .map((pair) => answerWords(...pair, locale));
  };
  return Object.entries(choice).flatMap(words).join(" · ");
}
