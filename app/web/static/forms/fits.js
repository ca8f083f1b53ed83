// The fields of each fit and projection: `typed` for figures given in the form, `filed` for a file.

import {
  LIST,
  REQUIRED,
  REQUIRED_LIST,
  choice,
  count,
  date,
  either,
  estimates,
  folded,
  number,
  percent,
  rate,
  rows,
  section,
  seed,
  share,
  table,
  text,
  whole,
  years,
} from "./fields.js";
import { ageBasis, paysOn } from "./insured.js";
import { mortalityError, tapeMortality } from "./portfolio.js";
import { cirParameters } from "./premium.js";
import { DETECT, dateOrder, fileOptions, tableFileOptions } from "./table.js";
import { returns } from "./unit-linked.js";

const PASTED = { ...REQUIRED_LIST, hint: "Oldest first. Paste a column, or use semicolons." };

const LAWS = [
  ["makeham", "Makeham"],
  ["gompertz", "Gompertz"],
];
const TARGETS = [
  ["survivors", "The survivors"],
  ["force", "The force"],
  ["log_force", "The force's logarithm"],
];
const law = section("Fit", [
  choice("/law", "Law", LAWS),
  choice("/target", "Fit it to", TARGETS),
  either("Ages", [
    ["All", []],
    [
      "From and to",
      [
        whole("/ages/0", "First age", REQUIRED),
        whole("/ages/1", "Last age", { required: true, notBelow: "/ages/0" }),
      ],
    ],
  ]),
]);

export const LAW_FIT = {
  typed: [
    section("Or a table of the library", [
      table("/table", "Table", { hint: "Type an id, or part of a name to search." }),
    ]),
    law,
  ],
  filed: [law, folded("Reading the file", tableFileOptions)],
};

const periods = (options) => number("/periods_per_year", "Periods a year", { min: 0, ...options });

const seriesFile = (...more) => [
  section("Part of the series", [date("/date_from", "From"), date("/date_to", "To")]),
  folded("Reading the file", [
    text("/column", "Column"),
    text("/series", "Series"),
    ...more,
    choice("/scale", "Written as", [DETECT, ["decimal", "Decimals"], ["percent", "Per cent"]]),
    periods(),
    dateOrder,
    ...fileOptions,
  ]),
];

const cirMethod = section("Fit", [
  choice(
    "/method",
    "Method",
    [
      ["ols", "Least squares"],
      ["mle", "Maximum likelihood"],
    ],
    { span: 6 },
  ),
]);

export const CIR_FIT = {
  typed: [
    section("Or type the series", [rate("/rates", "Interest rates", PASTED), periods(REQUIRED)]),
    cirMethod,
  ],
  filed: [cirMethod, ...seriesFile()],
};

const windows = section("Fit", [
  whole("/windows", "Also fit the last periods alone", { ...LIST, hint: "Such as 60; 120." }),
]);
const SERIES_KINDS = [
  DETECT,
  ["prices", "Prices"],
  ["returns", "Returns"],
  ["log_returns", "Log returns"],
];

export const RETURNS_FIT = {
  typed: [
    section("Or type the series", [
      either("Series", [
        ["Returns", [percent("/returns", "Returns", { ...PASTED, min: -1 })]],
        ["Prices", [number("/prices", "Prices", { ...PASTED, min: 0 })]],
      ]),
      periods({ required: true, whole: true }),
    ]),
    windows,
  ],
  filed: [windows, ...seriesFile(choice("/kind", "It holds", SERIES_KINDS))],
};

const renames = rows("/columns", "Column", "Add a column", [
  text("/heading", "Heading in the file", REQUIRED),
  text("/means", "Read as", { hint: "Such as date_of_death. Blank to leave it out." }),
]);

export const EXPERIENCE_FIT = {
  filed: [
    section("Study", [date("/study_end", "Deaths are known up to", { required: true, span: 6 })]),
    folded("Expected mortality", [
      tapeMortality("/assumptions/mortality"),
      either(
        "Multiplier",
        estimates("/assumptions/multiplier", percent, { required: false, usual: 1 }),
      ),
      ageBasis("/assumptions"),
      paysOn("/assumptions/pays_on"),
      mortalityError("/assumptions"),
    ]),
    folded("Reading the file", [
      dateOrder,
      ...fileOptions,
      either("Headings", [
        ["Detect", []],
        ["Name some myself", [renames]],
      ]),
    ]),
  ],
};

export const CIR_PROJECTION = {
  typed: [
    section("Model", cirParameters("/cir")),
    section("Projection", [
      years("/years", "Term", REQUIRED),
      count("/paths", "Paths", { usual: 10000 }),
      seed(""),
    ]),
  ],
};

export const RETURNS_PROJECTION = {
  typed: [
    section("Fund returns", [returns("/returns")]),
    section("Projection", [
      whole("/periods", "Periods ahead", { required: true, min: 1 }),
      number("/thresholds", "Chance that 1 grows to at most", { ...LIST, min: 0, usual: 1 }),
      share("/quantiles", "Percentiles", LIST),
    ]),
  ],
};
