// The fields that go with an uploaded table.

import { choice, folded, text } from "./fields.js";

export const DETECT = [undefined, "Detect"];

export const fileOptions = [
  text("/sheet", "Sheet"),
  text("/encoding", "Encoding"),
  choice("/decimal", "Decimal mark", [DETECT, ["point", "Point"], ["comma", "Comma"]]),
];

export const SCALES = [
  ["probability", "Probabilities"],
  ["percent", "Per cent"],
  ["per_mille", "Per 1,000"],
  ["per_10000", "Per 10,000"],
  ["per_100000", "Per 100,000"],
];

export const dateOrder = choice("/date_order", "Dates", [
  DETECT,
  ["dmy", "Day first"],
  ["mdy", "Month first"],
]);

/** What picks one table out of a file, and says how its figures are written. */
export const tableFileOptions = [
  text("/column", "Column"),
  text("/table", "Title of the table"),
  choice("/sex", "Sex", [DETECT, ["male", "Male"], ["female", "Female"], ["unisex", "Both sexes"]]),
  text("/year", "Year"),
  choice("/holds", "It holds", [
    DETECT,
    ...["qx", "px", "lx", "mx"].map((name) => [name, name]),
    ["improvement", "Improvement"],
  ]),
  choice("/select_ages", "Select rates are by", [
    DETECT,
    ["selection", "Age at selection"],
    ["attained", "Attained age"],
  ]),
  choice("/scale", "Written as", [DETECT, ...SCALES]),
  ...fileOptions,
];

export const TABLE_FIELDS = [
  folded("Advanced options", [
    text("/name", "Name"),
    text("/source", "Publisher"),
    ...tableFileOptions,
  ]),
];
