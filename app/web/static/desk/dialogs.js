// The desk's dialogs: a key, a question, a failure, and a request as curl.

import { button, fill, h, labelled } from "../core/dom.js";
import { problemNote } from "../core/problems.js";

/** Resolves, on closing, with the value of the button that closed it. Enter presses the first. */
export function ask({ t }, title, content, buttons) {
  const close = button(t("Close"), () => dialog.close(), { class: "button" });
  const form = h(
    "form",
    { method: "dialog" },
    content,
    h("div", { class: "tools" }, buttons, close),
  );
  const dialog = h("dialog", { class: "card", "aria-label": title }, h("h2", {}, title), form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    });
  });
}

const yes = (label) => h("button", { class: "button primary", value: "yes" }, label);

/** Resolves with the key, with "" to forget it, or with undefined if nothing was chosen. */
export async function askForKey(locale, { held, wasRefused }) {
  const { t } = locale;
  const input = h("input", {
    type: "password",
    autocomplete: "off",
    required: true,
    pattern: "\\s*[!-~]+\\s*",
  });
  const why = held ? "The service refused that key." : "The service needs a valid key.";
  const content = [
    wasRefused && h("p", { class: "note danger" }, t(why)),
    labelled(t("Secret key"), input),
    h("p", { class: "hint" }, t("It is kept until this tab closes. To create one, run:")),
    h("pre", {}, "lifequote keys create --tenant default"),
  ];
  const forget = { class: "button", value: "forget", formnovalidate: true };
  const buttons = [yes(t("Use this key")), held && h("button", forget, t("Forget the key"))];
  const pressed = await ask(locale, t("API key"), content, buttons);
  return { yes: input.value.trim(), forget: "" }[pressed];
}

export async function confirmDeletion(locale, name) {
  const { t } = locale;
  const content = h("p", {}, t("{name} will be deleted for good.", { name }));
  return (await ask(locale, t("Delete this?"), content, yes(t("Delete")))) === "yes";
}

export const tell = (locale, problem) =>
  ask(locale, locale.t("That did not work"), problemNote(problem, locale));

export function showCurl(locale, command) {
  const { t } = locale;
  const text = h("pre", { tabindex: 0, role: "group", "aria-label": "curl" }, command);
  const copy = async ({ target }) => {
    getSelection().selectAllChildren(text);
    // Pages served without TLS have no clipboard; the text is then left selected.
    if (!navigator.clipboard) return;
    await navigator.clipboard.writeText(command);
    fill(target, t("Copied"));
  };
  return ask(
    locale,
    t("This request as curl"),
    text,
    button(t("Copy"), copy, { class: "button primary" }),
  );
}
