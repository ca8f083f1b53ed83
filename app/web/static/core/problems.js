// Failed calls in words: a heading in the reader's language, and the service's own detail.

import { Refusal } from "./api.js";
import { h } from "./dom.js";

const HEADINGS = {
  0: "The service did not answer. It may be down, or this site may not be allowed to use it.",
  401: "The service needs a valid key.",
  403: "This key may not do that from here.",
  404: "That was not found.",
  413: "That is too large.",
  422: "The service could not use this input.",
  429: "Too many requests. Try again in a moment.",
  503: "The service is busy. Try again in a moment.",
};

/** The problem details of a failed call. Any other error is a bug, and is thrown on. */
export function problemOf(error) {
  if (error instanceof Refusal) return error.problem;
  throw error;
}

/** The service writes in English, whatever the language of the page. */
export const fromService = (text) => h("span", { lang: "en" }, text);

export const problemHeading = (problem, { t }) =>
  t(HEADINGS[problem.status] ?? "The service failed to do that.");

export function problemNote(problem, locale) {
  const heading = problemHeading(problem, locale);
  return h(
    "div",
    { class: "note danger", role: "alert" },
    h("strong", {}, heading),
    problem.detail && fromService(problem.detail),
  );
}
