// Mortality tables: search them, look at one, or upload your own.

import { afterPause, fill, h, labelled } from "../core/dom.js";
import { Draft } from "../forms/draft.js";
import { formView } from "../forms/form.js";
import { TABLE_FIELDS } from "../forms/table.js";
import { tableView } from "../results/table.js";
import { PagedList, fetched, revealDetail } from "./paged.js";
import { downloadLink } from "./tools.js";
import { dropZone, formData, offeringChoices } from "./uploads.js";

export class TablesScreen {
  name = "Tables";
  #search = "";

  show(desk, id = "tmpi-2023-male") {
    const { t } = desk.locale;
    const output = h("div", { class: "output" }, tableDetail(desk, id));
    // Opening a table leaves the list as it is, which a change of screen would not.
    const open = (tableId) => {
      history.pushState(null, "", addressOf(tableId));
      fill(output, tableDetail(desk, tableId));
      revealDetail();
    };
    const list = new PagedList(desk, "tables", (tables) => tableLinks(tables, open));
    const load = () => list.load({ search: this.#search.trim() });
    const search = h("input", { type: "search", value: this.#search, oninput: afterPause(load) });
    search.addEventListener("input", () => (this.#search = search.value));
    const upload = uploadForm(desk, output, (table) => {
      open(table.id);
      load();
    });
    load();
    const library = h(
      "section",
      { class: "card panel" },
      labelled(t("Search the tables"), search),
      list.element,
    );
    return h("div", { class: "workspace" }, h("div", { class: "stack" }, library, upload), output);
  }
}

const addressOf = (id) => `#/tables/${id}`;

function tableLinks(tables, open) {
  const link = ({ id, name }) => {
    const onclick = (event) => {
      event.preventDefault();
      open(id);
    };
    const words = [h("span", {}, name), h("span", { class: "hint" }, id)];
    return h("li", {}, h("a", { href: addressOf(id), onclick }, words));
  };
  return h("ul", { class: "choices" }, tables.map(link));
}

function tableDetail(desk, id) {
  const path = `tables/${encodeURIComponent(id)}`;
  const download = downloadLink(desk, desk.locale.t("Download (CSV)"), `${path}/rates.csv`);
  return fetched(desk, path, (table) => tableView(table, desk.locale, download));
}

/** A file is sent as soon as it is chosen; the button sends it again with other options. */
function uploadForm(desk, output, onread) {
  const { t } = desk.locale;
  let file;
  const send = offeringChoices(desk, output, async (fields) => {
    if (file) onread(await desk.api.post("tables", formData(file, fields)));
    else zone.querySelector("input").click();
  });
  const zone = dropZone(desk.locale, t("Upload a table"), (chosen) => {
    file = chosen;
    form.requestSubmit();
  });
  const before = h("div", { class: "section" }, zone);
  const form = formView(new Draft(TABLE_FIELDS), desk, { action: "Upload", send, before });
  return form;
}
