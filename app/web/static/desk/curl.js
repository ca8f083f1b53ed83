// A request as a shell command. The key itself is never shown.

import { button } from "../core/dom.js";
import { checkedRequest } from "../forms/form.js";
import { showCurl } from "./dialogs.js";

export const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

export const jsonOptions = (request) => [
  "-H 'Content-Type: application/json'",
  `-d ${quoted(JSON.stringify(request, null, 2))}`,
];

export const fileOptions = (file, fields) => [
  `-F ${quoted(`file=@${JSON.stringify(file.name)}`)}`,
  ...Object.entries(fields).map((pair) => `--form-string ${quoted(pair.join("="))}`),
];

/** `optionsFor` gives curl's options for the body of a request. */
export function curlButton({ api, locale }, draft, path, optionsFor) {
  return button(locale.t("Show as curl"), ({ target }) => {
    const request = checkedRequest(target.form, draft, locale);
    if (!request) return;
    const key = api.key ? ['-H "Authorization: Bearer $LIFEQUOTE_KEY"'] : [];
    const lines = [`curl ${quoted(api.url(path))}`, ...key, ...optionsFor(request)];
    showCurl(locale, lines.join(" \\\n  "));
  });
}
