// What a folded section holds that differs from the defaults, so that nothing is priced unseen.

import { Unread, inWords } from "./values.js";

/** A short phrase, of its label and its value, for each thing that is set. */
export const setInside = (nodes, draft, locale, owner) =>
  nodes.flatMap((node) => (PHRASES[node.type] ?? fieldPhrases)(node, draft, locale, owner));

function fieldPhrases(field, draft, locale, owner) {
  const value = draft.get(field);
  if (value === undefined || String(value) === String(field.usual)) return [];
  const label = locale.t(field.label);
  const text = value instanceof Unread ? value.text : inWords(field, value, locale);
  return [`${field.partOfGroup ? `${owner} · ${label}` : label}: ${text}`];
}

function choicePhrases(node, draft, locale) {
  const { value, label, fields } = draft.get(node);
  const own = value === node.usual ? [] : [`${locale.t(node.label)}: ${locale.t(label)}`];
  return [...own, ...setInside(fields, draft, locale)];
}

/** The fields of the chosen option speak for it. If none is set, the option itself is named. */
function eitherPhrases(node, draft, locale) {
  const option = draft.get(node);
  const label = locale.t(node.label);
  const inner = setInside(option.fields, draft, locale, label);
  const isNamed = option !== node.options[0] && (node.isQuestion || inner.length === 0);
  return isNamed ? [`${label}: ${locale.t(option.label)}`, ...inner] : inner;
}

function sectionPhrases(node, draft, locale) {
  const phrases = setInside(node.fields, draft, locale);
  return node.names ? phrases.map((phrase) => `${locale.t(node.label)} · ${phrase}`) : phrases;
}

const PHRASES = {
  constant: () => [],
  section: sectionPhrases,
  choice: choicePhrases,
  either: eitherPhrases,
  rows: (node, draft, { t }) => [`${t(node.label)} × ${draft.get(node).length}`],
};
