// What a form holds, apart from how it is shown: a starting request, and the changes to it.
// Values outlive a change of language, and a switch to another option and back.

import { leaves, setAt, valueAt } from "../core/pointers.js";
import { faultOf, givenValue } from "./values.js";

export class Draft {
  #edits = new Map();
  #touched = new Set();

  constructor(fields, request = {}) {
    Object.assign(this, { fields, request });
  }

  /** A field's value, the chosen option of a choice, or the drafts of a list's rows. */
  get(node) {
    if (!this.#edits.has(node)) this.#edits.set(node, this.#initial(node));
    return this.#edits.get(node);
  }

  set(node, value) {
    this.#edits.set(node, value);
    this.#touched.add(node);
  }

  /** Give these fields the values that another request has for them. */
  adopt(nodes, request) {
    const other = new Draft(nodes, request);
    for (const node of nodes) this.set(node, other.get(node));
  }

  /** Put a value at a pointer, in place of whatever was given there. All else stays as typed. */
  replace(pointer, value) {
    this.request = structuredClone(this.request);
    setAt(this.request, pointer, value);
    const reaches = (node) =>
      `${node.path}/`.startsWith(`${pointer}/`) ||
      (node.fields ?? node.options?.flatMap((option) => option.fields) ?? []).some(reaches);
    for (const node of this.#edits.keys()) if (reaches(node)) this.#edits.delete(node);
  }

  /** The request as it stands, and its faults in the form of the service's `errors`. */
  read(locale) {
    const request = {};
    const errors = [];
    for (const [field, pointer, value] of this.#entries(this.fields, "")) {
      const min = (field.notBelow && valueAt(request, field.notBelow)) ?? field.min;
      const detail = faultOf({ ...field, min }, value, locale);
      if (detail) errors.push({ pointer, detail });
      else if (value !== undefined) setAt(request, pointer, sent(field, value));
    }
    return { request, errors };
  }

  *#entries(nodes, base) {
    for (const node of nodes) {
      const held = node.type === "section" ? node : this.get(node);
      if (node.type === "rows") {
        for (const [index, row] of held.entries()) {
          yield* row.#entries(node.fields, `${base}${node.path}/${index}`);
        }
      } else if (node.options || node.fields) {
        const value = held.value === node.usual && !this.#insists(node) ? undefined : held.value;
        if (node.path) yield [node, base + node.path, value];
        yield* this.#entries(held.fields, base);
      } else {
        yield [node, base + node.path, held];
      }
    }
  }

  #insists(choice) {
    if (!choice.sentIfChosen) return false;
    return this.#touched.has(choice) || valueAt(this.request, choice.path) !== undefined;
  }

  #initial(node) {
    switch (node.type) {
      case "constant":
        return node.value;
      case "rows": {
        const given = valueAt(this.request, node.path);
        return (given?.length ? given : [{}]).map((row) => new Draft(node.fields, row));
      }
      case "choice":
        return chosenOption(node, this.request) ?? node.options[0];
      case "either":
        return likeliestOption(node, this.request);
      default:
        return givenValue(node, this.request);
    }
  }
}

const sent = (field, value) =>
  field.orOne && value.length === 1 ? value[0] : structuredClone(value);

export function chosenOption(choice, request) {
  const value = valueAt(request, choice.path) ?? choice.usual;
  return choice.options.find((option) => option.value === value);
}

/** The first of the options that take up the most of the request. */
export function likeliestOption(node, request) {
  const counts = node.options.map((option) => countGiven(option.fields, request));
  return node.options[counts.indexOf(Math.max(...counts))];
}

function countGiven(nodes, request) {
  const count = (node) => {
    if (node.type === "rows") return valueAt(request, node.path)?.length ? 1 : 0;
    if (node.type === "either") return countGiven(likeliestOption(node, request).fields, request);
    if (node.type === "section") return countGiven(node.fields, request);
    if (node.incidental || givenValue(node, request) === undefined) return 0;
    return node.exact ? leaves(node.value).length : 1;
  };
  return nodes.reduce((sum, node) => sum + count(node), 0);
}
