// A list from the service, a page at a time.

import { button, fill, h } from "../core/dom.js";
import { problemNote, problemOf } from "../core/problems.js";

export const loading = ({ t }) => h("p", { class: "empty" }, t("Loading…"));

export class PagedList {
  #latest = 0;

  /** `view` makes elements of the items so far, of which there is at least one. */
  constructor(desk, path, view) {
    Object.assign(this, { desk, path, view });
    this.element = h("div", { class: "paged" }, loading(desk.locale));
  }

  async load(query, earlier = [], cursor = undefined) {
    const { api, locale } = this.desk;
    const turn = ++this.#latest;
    let content;
    try {
      const page = await api.get(this.path, { ...query, cursor });
      const items = [...earlier, ...page.data];
      const more = async () => {
        await this.load(query, items, page.next_cursor);
        this.element.querySelectorAll("a")[items.length]?.focus();
      };
      content = [
        items.length ? this.view(items) : h("p", { class: "empty" }, locale.t("Nothing found.")),
        page.next_cursor && button(locale.t("Show more"), more),
      ];
    } catch (error) {
      content = problemNote(problemOf(error), locale);
    }
    // Answers can overtake each other while someone types.
    if (turn === this.#latest) fill(this.element, content);
  }
}

/** An element that fills with `view` of one path or a list of them, once that is fetched. */
export function fetched({ api, locale }, path, view, query) {
  const element = h("div", { class: "output detail" }, loading(locale));
  const get = (each) => api.get(each, query);
  (Array.isArray(path) ? Promise.all(path.map(get)) : get(path))
    .then(view, (error) => problemNote(problemOf(error), locale))
    .then((content) => fill(element, content));
  return element;
}

/** On a phone, a detail stands below its form or list, and so out of sight. */
export function revealDetail() {
  const detail = document.querySelector(".detail");
  const top = detail?.getBoundingClientRect().top;
  if (top < 0 || top > innerHeight / 2) detail.scrollIntoView();
}
