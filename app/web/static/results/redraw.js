// Replace a result under its reader, who keeps the folds that were open and the keyboard's place.

import { fill } from "../core/dom.js";

const STOPS = "h2, a, button, input, select, summary, [tabindex='0']";

/** What an element is known by in the next result: its panel's title, and its own words. */
const nameOf = (element) =>
  [element.closest(".panel")?.querySelector("h3"), element]
    .map((each) => each?.ariaLabel ?? (each?.matches("h2") ? "answer" : each?.textContent))
    .join("/");

export function redraw(container, ...content) {
  const summaries = () => [...container.querySelectorAll("summary")];
  const open = summaries()
    .filter((each) => each.parentElement.open)
    .map(nameOf);
  const active = container.getRootNode().activeElement;
  const focused = active && container.contains(active) && nameOf(active);
  fill(container, content);
  for (const each of summaries()) each.parentElement.open ||= open.includes(nameOf(each));
  const stop =
    focused && [...container.querySelectorAll(STOPS)].find((it) => nameOf(it) === focused);
  if (stop) stop.focus({ preventScroll: true });
}
