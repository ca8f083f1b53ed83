// One labelled text box, bound to its field in a draft.

import { afterPause, fill, h, newId } from "../core/dom.js";
import { problemOf } from "../core/problems.js";
import { Unread, readValue, writeValue } from "./values.js";

export function inputField(field, draft, pointer, { locale, api, gap }) {
  const { t, language } = locale;
  const hint = h("p", { class: "hint", id: newId() });
  const input = h("input", {
    id: newId(),
    name: pointer,
    value: writeValue(field, draft.get(field), language),
    autocomplete: "off",
    required: field.required,
    "aria-describedby": hint.id,
    ...typeOf(field, locale),
  });
  const explain = () => {
    const value = draft.get(field);
    // A date box follows the browser's order of day and month, which may not be the reader's.
    const isDate = field.type === "date" && typeof value === "string";
    fill(hint, isDate ? locale.date(value) : field.hint && t(field.hint));
  };
  const read = () => {
    draft.set(field, isHalfTyped(input) ? new Unread("") : readValue(field, input.value, language));
    explain();
  };
  input.addEventListener("input", read);
  if (field.type === "date") {
    // Half a date fires no input event.
    const notice = () => {
      const wasHalf = draft.get(field) instanceof Unread;
      if (wasHalf === isHalfTyped(input)) return;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    };
    for (const event of ["keyup", "blur"]) input.addEventListener(event, notice);
  } else {
    input.addEventListener("change", () => {
      input.value = writeValue(field, draft.get(field), language);
    });
  }
  if (field.list) input.addEventListener("paste", pasteCells);
  explain();
  const unit = field.percent ? "%" : field.unit && t(field.unit);
  return h(
    "div",
    { class: `field span-${field.span ?? 3}` },
    h(
      "label",
      { for: input.id },
      t(field.label),
      unit && h("span", { class: "unseen" }, ` (${unit})`),
    ),
    h(
      "div",
      { class: "box" },
      input,
      unit && h("span", { class: field.unit && "word", "aria-hidden": "true" }, unit),
    ),
    field.suggestsTables && tableSuggestions(input, api, gap),
    hint,
  );
}

// A year that is still being typed, such as 0019, is below a date box's least date.
const isHalfTyped = ({ validity }) => validity.badInput || validity.rangeUnderflow;

function typeOf(field, { t, language }) {
  if (field.type === "date") return { type: "date", min: "1800-01-01", max: "2300-12-31" };
  const blank = field.required ? null : t("Optional");
  // A phone's keypad for decimals has no minus sign and no semicolon.
  const keypad = field.type === "number" && field.min >= 0 && !field.list;
  return {
    type: "text",
    inputmode: keypad && "decimal",
    placeholder: field.usual === undefined ? blank : writeValue(field, field.usual, language),
  };
}

/** A row or column copied from a spreadsheet becomes a list. */
function pasteCells(event) {
  const input = event.target;
  const cells = event.clipboardData
    .getData("text")
    .trim()
    .split(/\r?\n|\t/);
  event.preventDefault();
  input.setRangeText(cells.join("; "), input.selectionStart, input.selectionEnd, "end");
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Whether the box with the keyboard holds words of a search for a table, and not yet an id. */
export function isSearching(form) {
  const { list, value } = form.getRootNode().activeElement ?? {};
  return Boolean(list) && ![...list.options].some((option) => option.value === value.trim());
}

/** The box fires `searched` when its suggestions have come, and when it is left. */
function tableSuggestions(input, api, gap) {
  const announce = () => input.dispatchEvent(new Event("searched", { bubbles: true }));
  const list = h("datalist", { id: newId() });
  const suggest = async () => {
    try {
      const { data } = await api.get("tables", { search: input.value.trim(), limit: 30 });
      fill(
        list,
        data.map((table) => h("option", { value: table.id }, table.name)),
      );
      announce();
    } catch (error) {
      problemOf(error); // An id can still be typed, and pricing will report the same failure.
    }
  };
  input.setAttribute("list", list.id);
  input.addEventListener("blur", announce);
  input.addEventListener("input", afterPause(suggest, gap));
  return list;
}
