// Elements are built from nodes and text, never from markup, so no caller's text can become markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (isShown(value)) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

const isShown = (value) => value !== false && value !== null && value !== undefined;

/** Replace what an element holds. Lists are flattened; false, null and undefined are left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(isShown));
  return element;
}

export const h = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const button = (label, onclick, attributes = {}) =>
  h("button", { type: "button", class: "button", onclick, ...attributes }, label);

let ids = 0;
export const newId = () => `lq-${++ids}`;

/** A label above its control. */
export function labelled(label, control) {
  control.id = newId();
  return h("div", { class: "field" }, h("label", { for: control.id }, label), control);
}

/** `options` are pairs of a value and its label. */
export function select(options, chosen, attributes = {}) {
  const option = ([value, label]) => h("option", { value, selected: value === chosen }, label);
  return h("select", attributes, options.map(option));
}

/** Call `action` once typing has paused, and no sooner than `gap` ms after its last call. */
export function afterPause(action, gap = 0) {
  let timer;
  let last = -Infinity;
  const act = () => {
    last = performance.now();
    action();
  };
  return () => {
    clearTimeout(timer);
    timer = setTimeout(act, Math.max(300, last + gap - performance.now()));
  };
}

/** The JSON that the server wrote into this page. */
export const pageData = () => JSON.parse(document.getElementById("data").textContent);
