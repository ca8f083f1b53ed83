// Pricing a stored quote again from what was stored, to see whether any figure has moved.

import { button, h } from "../core/dom.js";
import { dataTable } from "../results/parts.js";
import { ask } from "./dialogs.js";

export function replayButton(desk, { id }) {
  const title = desk.locale.t("Check by pricing again");
  const replay = async () => {
    const reply = await desk.api.post(`quotes/${id}/replay`);
    await ask(desk.locale, title, replayView(reply, desk.locale));
  };
  return button(title, () => desk.attempt(replay));
}

function replayView(reply, { t, exact }) {
  const versions = { stored: reply.stored_engine_version, today: reply.engine_version };
  if (reply.matches) return h("p", {}, t("Every stored figure came out again."));
  const shown = (value) => (typeof value === "number" ? exact(value) : JSON.stringify(value));
  const columns = [
    [t("Figure"), (row) => h("code", {}, row.pointer)],
    [t("Stored"), (row) => shown(row.stored)],
    [t("Current"), (row) => shown(row.recomputed)],
  ];
  return [
    h(
      "p",
      {},
      t("Version {stored} priced this quote. Version {today} gives other figures.", versions),
    ),
    dataTable(t("What differs"), columns, reply.differences, "differences"),
  ];
}
