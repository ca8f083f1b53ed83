// Every assumption of a result, under the label that its form gives it.

import { h } from "../core/dom.js";
import { leaves, valueAt } from "../core/pointers.js";
import { chosenOption } from "../forms/draft.js";
import { givenValue } from "../forms/values.js";
import { pairs } from "./parts.js";

// Each table is listed once, by name and hash, in a group of its own.
const TABLE_DETAILS = /^\/tables\/|\/mortality\/(\w+\/)?(name|content_hash)$/;

export function assumptionsView(fields, assumptions, locale) {
  const { t } = locale;
  const groups = new Map();
  const seen = new Set();
  const add = (group, pointer, pair) => {
    if (!seen.has(pointer)) groups.set(group, [...(groups.get(group) ?? []), pair]);
    seen.add(pointer);
  };
  const start = { base: "", group: "Other" };
  for (const [place, field, text] of stated(fields, assumptions, start, locale)) {
    const owner = place.row ?? (field.partOfGroup && place.either);
    const label = owner ? `${owner} · ${t(field.label)}` : t(field.label);
    add(place.group, place.base + field.path, [label, text]);
  }
  for (const table of assumptions.tables ?? []) {
    const hash = h("code", {}, table.content_hash);
    add("Tables", table.id, [table.id, [table.name, h("br"), hash]]);
  }
  // What no form asks for is still an assumption.
  for (const [pointer, value] of leaves(assumptions)) {
    if (seen.has(pointer) || TABLE_DETAILS.test(pointer) || value.length === 0) continue;
    const shown = [value]
      .flat()
      .map((each) => (typeof each === "number" ? locale.exact(each) : each));
    const name = pointer.slice(1).replaceAll("/", " · ").replaceAll("_", " ");
    const label = pointer === "/seed" ? t("Seed") : name;
    add("Other", pointer, [label, shown.join("; ")]);
  }
  const shown = ([group, list]) => h("div", {}, h("h4", {}, t(group)), pairs("stated", list));
  return h("div", { class: "assumptions" }, [...groups].map(shown));
}

/** Each field that the document has a value for: its place, itself, and the value in words. */
function* stated(nodes, document, place, locale) {
  const { t } = locale;
  const inside = (fields, changes, inner = document) =>
    stated(fields, inner, { ...place, ...changes }, locale);
  for (const node of nodes) {
    if (node.type === "section") {
      yield* inside(node.fields, node.folded ? {} : { group: node.label });
    } else if (node.type === "either") {
      for (const { fields } of node.options) yield* inside(fields, { either: t(node.label) });
    } else if (node.type === "rows") {
      for (const [index, row] of (valueAt(document, node.path) ?? []).entries()) {
        const base = `${place.base}${node.path}/${index}`;
        yield* inside(node.fields, { base, row: `${t(node.label)} ${index + 1}` }, row);
      }
    } else if (node.type === "choice") {
      const [option, value] = [chosenOption(node, document), valueAt(document, node.path)];
      if (value !== undefined) yield [place, node, option ? t(option.label) : String(value)];
      // The service also spells out the defaults of options that were not chosen.
      for (const each of [option, ...node.options]) yield* inside(each?.fields ?? [], {});
    } else if (node.type !== "constant" && givenValue(node, document) !== undefined) {
      yield [place, node, inWords(node, givenValue(node, document), locale)];
    }
  }
}

function inWords(field, value, { t, date, exact }) {
  if (field.type === "date") return date(value);
  if (field.type !== "number") return value;
  const one = (each) => {
    if (field.percent) return `${exact(100 * each)}%`;
    return field.whole && !field.grouped ? String(each) : exact(each);
  };
  return [value].flat().map(one).join("; ") + (field.unit ? ` ${t(field.unit)}` : "");
}
