// Places in a request, written as JSON Pointers such as /insured/age.

const steps = (pointer) => pointer.split("/").slice(1);

export const isObject = (value) => typeof value === "object" && value !== null;

export const valueAt = (document, pointer) =>
  steps(pointer).reduce((value, step) => (isObject(value) ? value[step] : null), document) ??
  undefined;

export function setAt(document, pointer, value) {
  const path = steps(pointer);
  let parent = document;
  path.slice(0, -1).forEach((step, index) => {
    parent = parent[step] ??= /^\d+$/.test(path[index + 1]) ? [] : {};
  });
  parent[path.at(-1)] = value;
}

/** Pairs of a pointer and a value. A list of plain values counts as one value. */
export function leaves(value, pointer = "") {
  if (!isObject(value) || (Array.isArray(value) && !value.some(isObject))) {
    return value === null ? [] : [[pointer, value]];
  }
  return Object.entries(value).flatMap(([name, inner]) => leaves(inner, `${pointer}/${name}`));
}
