// Declared fields as elements. `context` has the locale and the api.

import { button, fill, h, labelled, select } from "../core/dom.js";
import { Draft } from "./draft.js";
import { inputField } from "./inputs.js";
import { setInside } from "./set-inside.js";

export function layOut(nodes, draft, base, context) {
  return nodes.map((node) => {
    const show = CONTAINERS[node.type];
    if (show) return show(node, draft, base, context);
    return node.type !== "constant" && inputField(node, draft, base + node.path, context);
  });
}

const grid = (...children) => h("div", { class: "grid" }, children);

function showSection(node, draft, base, context) {
  const label = context.locale.t(node.label);
  const fields = grid(layOut(node.fields, draft, base, context));
  if (!node.folded) return h("fieldset", { class: "section" }, h("legend", {}, label), fields);
  const inside = h("span", { class: "inside" });
  const oninput = () => {
    const phrases = setInside(node.fields, draft, context.locale);
    fill(
      inside,
      phrases.map((phrase) => h("span", {}, phrase)),
    );
  };
  oninput();
  const summary = h("summary", {}, h("span", {}, label), inside);
  return h("details", { class: "section", oninput }, summary, fields);
}

/** A menu of a node's options, and the fields of the chosen one. */
function switcher(node, draft, base, context, attributes) {
  const { t } = context.locale;
  const fields = h("div", { class: "contents" });
  const showFields = () => {
    const { fields: nodes, hint } = draft.get(node);
    const note = hint && h("p", { class: "hint" }, t(hint));
    return fill(fields, note, layOut(nodes, draft, base, context));
  };
  const options = node.options.map((option) => [option.label, t(option.label)]);
  const menu = select(options, draft.get(node).label, attributes);
  menu.addEventListener("input", () => {
    draft.set(node, node.options[menu.selectedIndex]);
    showFields();
  });
  return [menu, showFields()];
}

function showChoice(node, draft, base, context) {
  const [menu, fields] = switcher(node, draft, base, context, { name: base + node.path });
  const field = labelled(context.locale.t(node.label), menu);
  field.classList.add(`span-${node.span ?? 3}`);
  return [field, fields];
}

function showEither(node, draft, base, context) {
  const { t } = context.locale;
  const label = t(node.label);
  const name = node.isQuestion ? label : t("{label}: given as", { label });
  const [menu, fields] = switcher(node, draft, base, context, { "aria-label": name });
  const head = node.isQuestion
    ? labelled(label, menu)
    : h("div", { class: "group-head" }, h("span", {}, label), menu);
  return h("div", { class: "group", role: "group", "aria-label": label }, head, grid(fields));
}

function showRows(node, draft, base, context) {
  const { t } = context.locale;
  const list = h("div", { class: "contents" });
  const change = (drafts) => {
    draft.set(node, drafts);
    showAll();
    list.lastElementChild.querySelector("input, select").focus();
    list.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const showRow = (row, index, all) => {
    const label = `${t(node.label)} ${index + 1}`;
    const remove = button(t("Remove"), () => change(all.filter((other) => other !== row)), {
      class: "link",
      "aria-label": `${t("Remove")}: ${label}`,
    });
    return h(
      "div",
      { class: "row", role: "group", "aria-label": label },
      h("div", { class: "group-head" }, h("span", {}, label), all.length > 1 && remove),
      grid(layOut(node.fields, row, `${base}${node.path}/${index}`, context)),
    );
  };
  const showAll = () => fill(list, draft.get(node).map(showRow));
  const add = () => change([...draft.get(node), new Draft(node.fields)]);
  return [showAll(), button(`+ ${t(node.add)}`, add, { class: "link add" })];
}

const CONTAINERS = { section: showSection, choice: showChoice, either: showEither, rows: showRows };
