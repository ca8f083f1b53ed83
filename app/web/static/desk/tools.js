// What can be done with something stored: download it, print it, delete it.

import { button, h } from "../core/dom.js";
import { confirmDeletion } from "./dialogs.js";

export function downloadLink(desk, label, path) {
  const onclick = withKey(desk, async () => {
    const response = await desk.api.send("GET", path);
    const [, name] = response.headers.get("Content-Disposition").match(/filename="(.*)"/);
    const href = URL.createObjectURL(await response.blob());
    h("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });
  return h("a", { class: "button", href: desk.api.url(path), download: true, onclick }, label);
}

function reportLink(desk, quoteId) {
  const [path, query] = [`quotes/${quoteId}/report`, { lang: desk.locale.language }];
  const onclick = withKey(desk, async () => {
    const tab = open(); // Now, while the click still counts as the reader's wish.
    try {
      const response = await desk.api.send("GET", path, { query });
      (tab ?? window).location = URL.createObjectURL(await response.blob());
    } catch (error) {
      tab?.close();
      throw error;
    }
  });
  const attributes = {
    class: "button",
    href: desk.api.url(path, query),
    target: "_blank",
    onclick,
  };
  return h("a", attributes, desk.locale.t("Printable report"));
}

/** `after` is the address to go to once it is gone. */
export function deleteButton(desk, name, path, after) {
  const remove = async () => {
    if (!(await confirmDeletion(desk.locale, name))) return;
    await desk.api.send("DELETE", path);
    location.hash = after;
  };
  return button(desk.locale.t("Delete"), () => desk.attempt(remove), { class: "button risky" });
}

/** A link cannot carry a key, so with one, `action` fetches the file instead. */
const withKey = (desk, action) => (event) => {
  if (!desk.api.key) return;
  event.preventDefault();
  desk.attempt(action);
};

/** The ways to hand a stored quote on. */
export function quoteTools(desk, { id }, ...more) {
  const { t } = desk.locale;
  return h(
    "div",
    { class: "tools" },
    reportLink(desk, id),
    downloadLink(desk, t("Workbook (xlsx)"), `quotes/${id}/workbook.xlsx`),
    downloadLink(desk, t("Cash flows (CSV)"), `quotes/${id}/cash-flows.csv`),
    more,
  );
}
