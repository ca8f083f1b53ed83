// Every assumption of a result, under the label that its form gives it.

import { h } from "../core/dom.js";
import { leaves, valueAt } from "../core/pointers.js";
import { chosenOption, likeliestOption } from "../forms/draft.js";
import { givenValue, inWords } from "../forms/values.js";
import { pairs } from "./parts.js";

// Each table is listed once, by name and hash, in a group of its own.
const TABLE_DETAILS = /^\/tables\/|\/mortality\/(\w+\/)?(name|content_hash)$/;

// Assumptions that the service works out, and that no form has a field for.
const DERIVED = {
  seed: "Seed",
  months_to_maturity: "Months to maturity",
};

export function assumptionsView(fields, assumptions, locale) {
  const groups = new Map();
  for (const { group, label, text } of statedAssumptions(fields, assumptions, locale).values()) {
    groups.set(group, [...(groups.get(group) ?? []), [label, text]]);
  }
  const shown = ([group, list]) =>
    h("div", {}, h("h4", {}, locale.t(group)), pairs("stated", list));
  return h("div", { class: "assumptions" }, [...groups].map(shown));
}

/** Each assumption's `{group, label, text}`, by its pointer; those of a table, by its id. */
export function statedAssumptions(fields, assumptions, locale) {
  const { t } = locale;
  const seen = new Map();
  const add = (group, pointer, [label, text]) => {
    if (!seen.has(pointer)) seen.set(pointer, { group, label, text });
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
    const label = t(DERIVED[pointer.split("/").at(-1)] ?? name);
    add("Other", pointer, [label, shown.join("; ")]);
  }
  return seen;
}

/** Each field that the document has a value for: its place, itself, and the value in words. */
function* stated(nodes, document, place, locale) {
  const { t } = locale;
  const inside = (fields, changes, inner = document) =>
    stated(fields, inner, { ...place, ...changes }, locale);
  for (const node of nodes) {
    if (node.type === "section") {
      yield* inside(node.fields, node.folded && !node.isTopic ? {} : { group: node.label });
    } else if (node.type === "either") {
      const options = new Set([likeliestOption(node, document), ...node.options]);
      for (const { label, fields } of options) {
        const named = fields.find(
          (each) => each.exact && typeof givenValue(each, document) === "string",
        );
        if (named) yield [place, { ...named, label: node.label }, t(label)];
        yield* inside(fields, { either: t(node.label) });
      }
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
