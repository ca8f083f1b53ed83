// Each column of a tape with its first cells, and the menus that correct its meaning and its unit.

import { h, select } from "../core/dom.js";
import { dataTable, foldedPanel, panel } from "./parts.js";
import { meaningName, partsOf, unitName } from "./tape-words.js";

// A tape may have a column for each of hundreds of months. Past this many, they are folded away.
const MOST_SCHEDULE_COLUMNS = 4;
const isOfSchedule = ({ meaning }) => /^premium_.*\d$/.test(meaning ?? "");

/** `correct(key, meaning, unit)` is called when a menu changes. */
export function columnsPanel({ columns, meanings }, locale, correct) {
  const { t, number } = locale;
  const hasSheets = new Set(columns.map((column) => column.sheet)).size > 1;
  const list = (shown) =>
    h(
      "ul",
      { class: "columns" },
      shown.map((column) => columnRow(column, { meanings, hasSheets }, locale, correct)),
    );
  const schedule = columns.filter(isOfSchedule);
  const isLong = schedule.length > MOST_SCHEDULE_COLUMNS;
  const count = t("{n} columns of premiums", { n: number(schedule.length) });
  return panel(
    t("What each column is read as"),
    t("If one is wrong, correct it here. The totals follow."),
    list(isLong ? columns.filter((column) => !isOfSchedule(column)) : columns),
    isLong && h("details", { class: "behind" }, h("summary", {}, count), list(schedule)),
  );
}

function columnRow(column, { meanings, hasSheets }, locale, correct) {
  const { t } = locale;
  const { key, heading, meaning, unit } = column;
  const place = hasSheets ? `${column.sheet} · ${column.letter}` : column.letter;
  const name = `${place} ${heading}`;
  const menuOf = (options, chosen, label, onchange) =>
    select(options, chosen ?? "", {
      "aria-label": t(label, { name }),
      onchange: ({ target }) => onchange(target.value),
    });

  const names = new Set([...meanings.map((each) => each.name), ...particularMeanings(column)]);
  const meaningMenu = menuOf(
    [["", t("Not read")], ...[...names].map((each) => [each, meaningName(each, locale)])],
    meaning,
    "Meaning of {name}",
    (chosen) => correct(key, chosen),
  );
  const units = new Set([...unitsOf(meaning, meanings), ...(unit ? [unit] : [])]);
  const unitMenu = menuOf(
    [
      ...(unit ? [] : [["", t("As written")]]),
      ...[...units].map((each) => [each, unitName(each, locale)]),
    ],
    unit,
    "Unit of {name}",
    (chosen) => correct(key, meaning, chosen),
  );
  return h(
    "li",
    { class: column.use === "read" ? null : "unread" },
    h(
      "div",
      {},
      h("span", { class: "letter" }, place),
      h("strong", {}, heading),
      h("p", { class: "hint" }, column.samples.join(" · ")),
    ),
    meaningMenu,
    units.size > 0 && unitMenu,
  );
}

/** Meanings that the service does not list, but that this column may have. */
function particularMeanings({ key, heading, meaning }) {
  const year = heading.match(/\b20\d\d\b/);
  return [meaning, year && `premium_${year}`, key.includes("!") && "premium_amount"].filter(
    Boolean,
  );
}

/** A numbered meaning has the units of its plain one, and a listed premium those of any amount. */
function unitsOf(meaning, meanings) {
  if (!meaning) return [];
  const find = (wanted) => meanings.find(({ name }) => name === wanted);
  const amount = meaning.startsWith("premium_") ? find("death_benefit") : undefined;
  return (find(meaning) ?? find(partsOf(meaning).plain) ?? amount)?.units ?? [];
}

/** The columns of a tape that has been used: `headings` are by their meanings. */
export function headingsPanel(headings, { t }) {
  const title = t("How the file was read");
  const columns = [
    [t("Heading in the file"), ([, heading]) => heading],
    [t("Read as"), ([name]) => meaningName(name, { t })],
  ];
  return foldedPanel(title, dataTable(title, columns, Object.entries(headings), "words"));
}
