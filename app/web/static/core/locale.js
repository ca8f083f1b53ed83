// Words and number formats. Text is written in English, and is its own key in a catalogue.

import forms from "../locales/id-forms.json" with { type: "json" };
import results from "../locales/id-results.json" with { type: "json" };

export const LANGUAGES = { en: "English", id: "Bahasa Indonesia" };
const CATALOGUES = { en: new Map(), id: new Map(Object.entries({ ...forms, ...results })) };
const MISSING = "–";

/** For text that the embed has no use for, and so does not carry. */
export function addTranslations(language, catalogue) {
  for (const pair of Object.entries(catalogue)) CATALOGUES[language].set(...pair);
}

/** From a tag such as id-ID. */
export const languageOf = (tag) => (/^id\b/i.test(tag ?? "") ? "id" : "en");

/** All money gets the decimals that suit the `typical` amount, so that columns line up. */
export function createLocale(language, currency, typical) {
  const formats = new Map();
  const format = (value, options) => {
    if (typeof value !== "number") return MISSING;
    const key = JSON.stringify(options);
    if (!formats.has(key)) {
      formats.set(key, new Intl.NumberFormat(language, { signDisplay: "negative", ...options }));
    }
    return formats.get(key).format(value).replace("-", "−");
  };
  const moment = (text, options) =>
    new Date(text).toLocaleString(language === "en" ? "en-GB" : language, options);
  const t = (text, values = {}) =>
    (CATALOGUES[language].get(text) ?? text).replace(/\{(\w+)\}/g, (_, name) => values[name]);
  const number = (value, digits = 2) => format(value, { maximumFractionDigits: digits });
  const percent = (value, digits = 1) => {
    const least = 10 ** -(digits + 2);
    const isTiny = value > 0 && value < least / 2;
    const text = format(isTiny ? least : value, {
      style: "percent",
      maximumFractionDigits: digits,
    });
    return isTiny ? `<${text}` : text;
  };
  const unit = currency ? { style: "currency", currency } : {};
  return {
    language,
    t,
    number,
    forMoney: (code, size) => createLocale(language, code, size),
    money: (value) => format(value, { ...unit, ...moneyDigits(typical || value) }),
    /** Money in a table, whose columns need no sign of the currency. */
    amount: (value) => format(value, moneyDigits(typical || value)),
    exact: (value) => format(value, { maximumSignificantDigits: 12 }),
    /** A number in a table, always with its decimals. */
    fixed: (value, digits) => format(value, decimals(digits)),
    significant: (value, digits = 5) => format(value, { maximumSignificantDigits: digits }),
    short: (value) => format(value, { notation: "compact", maximumSignificantDigits: 6 }),
    percent,
    /** A percentage in a table, always with its decimals. */
    chance: (value, digits = 2) => format(value, { style: "percent", ...decimals(digits) }),
    months: (value) => (value === null ? MISSING : t("{n} months", { n: number(value, 1) })),
    date: (text) => moment(text, { dateStyle: "long", timeZone: "UTC" }),
    time: (text) => moment(text, { dateStyle: "medium", timeStyle: "short" }),
  };
}

function moneyDigits(value) {
  const size = Math.abs(value);
  if (size > 0 && size < 0.1) return { maximumSignificantDigits: 3 };
  return decimals(size >= 10000 ? 0 : 2);
}

const decimals = (count) => ({ minimumFractionDigits: count, maximumFractionDigits: count });
