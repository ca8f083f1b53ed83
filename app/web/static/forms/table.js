// The fields that go with an uploaded table.

import { choice, folded, text } from "./fields.js";

const DETECT = [undefined, "Detect"];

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

export const TABLE_FIELDS = [
  folded("Advanced options", [
    text("/name", "Name"),
    text("/column", "Column"),
    choice("/holds", "It holds", [DETECT, ...["qx", "px", "lx", "mx"].map((name) => [name, name])]),
    choice("/scale", "Written as", [DETECT, ...SCALES]),
    ...fileOptions,
  ]),
];
