// A form that checks its draft, sends it, and puts each error beside its field.

import { fill, h, newId } from "../core/dom.js";
import { fromService, problemNote, problemOf } from "../core/problems.js";
import { layOut } from "./layout.js";

/**
 * `send` takes the request, and may throw a Refusal. `before` and `beside` are further elements,
 * for the top of the form and for the side of its button. `status` stands above the button.
 */
export function formView(draft, context, { action, send, before, beside, status }) {
  const { locale } = context;
  const failure = h("div", { class: "failure" });
  const submit = h("button", { class: "button primary" }, locale.t(action));
  const form = h(
    "form",
    { class: "card form", novalidate: true, onsubmit, oninput: (event) => clear(event.target) },
    h("div", { class: "sections" }, before, layOut(draft.fields, draft, "", context)),
    h("div", { class: "actions" }, failure, status, submit, beside),
  );

  async function onsubmit(event) {
    event.preventDefault();
    if (submit.ariaDisabled) return;
    const request = checkedRequest(form, draft, locale);
    if (!request) return;
    submit.ariaDisabled = "true"; // Unlike `disabled`, this keeps the keyboard's place.
    try {
      await send(request);
    } catch (error) {
      const problem = problemOf(error);
      const errors = problem.errors ?? [];
      const lead = locale.language === "en" ? null : `${locale.t("Check this field.")} `;
      const placed = mark(form, errors, (detail) => [lead, fromService(detail)]);
      if (!errors.length || placed < errors.length) fill(failure, problemNote(problem, locale));
    } finally {
      submit.ariaDisabled = null;
    }
  }
  return form;
}

export function clearFaults(form) {
  fill(form.querySelector(".failure"));
  form.querySelectorAll("[aria-invalid]").forEach(clear);
}

/** The form's request; or null, with its faults marked. */
export function checkedRequest(form, draft, locale) {
  clearFaults(form);
  const { request, errors } = draft.read(locale);
  mark(form, errors, (detail) => detail);
  return errors.length ? null : request;
}

/** The words by which the form's reader knows the field at a pointer; undefined if it has none. */
export function fieldName(form, pointer) {
  const control = nearestControl([...form.querySelectorAll("[name]")], pointer);
  const group = control?.closest("[role=group]")?.ariaLabel;
  const label = control?.closest(".field").querySelector("label").firstChild.textContent;
  return group && group !== label ? `${group} · ${label}` : label;
}

/** Returns how many of the errors found a field. */
function mark(form, errors, words) {
  const controls = [...form.querySelectorAll("[name]")];
  const placed = errors.filter(({ pointer, detail }) => {
    const control = nearestControl(controls, pointer);
    if (control) markControl(control, words(detail));
    return control;
  });
  const first = form.querySelector("[aria-invalid]");
  first?.focus({ preventScroll: true });
  first?.scrollIntoView({ block: "center" });
  return placed.length;
}

/** The field at a pointer, the list that holds it, or else the first field inside it. */
function nearestControl(controls, pointer) {
  if (!pointer) return undefined;
  return (
    controls.find(({ name }) => `${pointer}/`.startsWith(`${name}/`)) ??
    controls.find(({ name }) => name.startsWith(`${pointer}/`))
  );
}

function markControl(control, words) {
  clear(control);
  const message = h("p", { class: "error", id: newId() }, words);
  const described = control.getAttribute("aria-describedby") ?? "";
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-describedby", `${message.id} ${described}`);
  control.closest(".field").append(message);
  for (let fold = control; (fold = fold.parentElement.closest("details"));) fold.open = true;
}

function clear(control) {
  if (!control.hasAttribute("aria-invalid")) return;
  const message = control.closest(".field").querySelector(".error");
  const described = control.getAttribute("aria-describedby");
  control.setAttribute("aria-describedby", described.replace(`${message.id} `, ""));
  control.removeAttribute("aria-invalid");
  message.remove();
}
