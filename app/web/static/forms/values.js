// A field's value: from a request, from what was typed, and back into text.

import { isObject, valueAt } from "../core/pointers.js";
import { readNumber, splitList, writeNumber } from "./typed-numbers.js";

/** Text that could not be read. It is kept, so that its author can mend it. */
export class Unread {
  constructor(text) {
    this.text = text;
  }
}

/** What a request holds for this field; undefined if it states the thing in another way. */
export function givenValue(field, request) {
  const value = valueAt(request, field.path);
  if (field.exact) return isSame(value, field.value) ? field.value : undefined;
  if (field.type === "constant") return value === undefined ? value : field.value;
  if (field.list && Array.isArray(value)) return value.map(fromPercentage);
  if (value === undefined || isObject(value)) return undefined;
  if (field.type !== "number") return value;
  if (!field.list) return fromPercentage(value);
  return field.orOne ? [fromPercentage(value)] : undefined;
}

const isSame = (given, preset) =>
  isObject(given) && isObject(preset)
    ? Object.entries(preset).every(([name, each]) => given[name] === each)
    : given === preset;

const fromPercentage = (value) =>
  typeof value === "string" ? readNumber(value, "en", { percent: true }) : value;

export function readValue(field, text, language) {
  const typed = text.trim();
  if (!typed) return undefined;
  if (field.type !== "number") return field.currency ? typed.toUpperCase() : typed;
  const items = field.list ? splitList(typed) : [typed];
  const numbers = items.map((item) => readNumber(item, language, field));
  if (numbers.some(Number.isNaN)) return new Unread(text);
  return field.list ? numbers : numbers[0];
}

export function writeValue(field, value, language) {
  if (value === undefined) return "";
  if (value instanceof Unread) return value.text;
  if (field.type !== "number") return String(value);
  return [value]
    .flat()
    .map((each) => writeNumber(each, language, field))
    .join("; ");
}

/** What is wrong with a value, in words; or undefined. The service checks the rest. */
export function faultOf(field, value, { t, language }) {
  const written = (number) => writeNumber(number, language, field) + (field.percent ? "%" : "");
  if (value === undefined) return field.required ? t("Fill this in.") : undefined;
  if (value instanceof Unread) {
    if (field.type === "date") return t("Give a whole date.");
    const sample = field.grouped ? 1250000 : field.whole ? 12 : field.percent ? 0.125 : 2.5;
    const example = field.list ? `${written(sample)}; ${written(2 * sample)}` : written(sample);
    return t("This could be misread. Write it like {example}", { example });
  }
  if (field.currency && !/^[A-Z]{3}$/.test(value)) return t("Give three letters, such as USD.");
  if (field.type !== "number") return undefined;
  const any = (test) => [value].flat().some(test);
  if (field.whole && any((each) => !Number.isInteger(each))) return t("Give a whole number.");
  if (any((each) => each < field.min)) return t("Give at least {n}.", { n: written(field.min) });
  if (any((each) => each > field.max)) return t("Give at most {n}.", { n: written(field.max) });
  return undefined;
}

/** A value as a result states it, with its unit. */
export function inWords(field, value, { t, date, exact }) {
  if (field.type === "date") return date(value);
  if (field.type !== "number") return value;
  const one = (each) => {
    if (field.percent) return `${exact(100 * each)}%`;
    return field.whole && !field.grouped ? String(each) : exact(each);
  };
  return [value].flat().map(one).join("; ") + (field.unit ? ` ${t(field.unit)}` : "");
}
