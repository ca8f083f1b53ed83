// A portfolio's assumptions, and beside them the options for reading its tape.

import {
  LIST,
  REQUIRED,
  choice,
  count,
  either,
  estimates,
  folded,
  money,
  percent,
  quoteLabels,
  rows,
  section,
  seed,
  table,
  text,
} from "./fields.js";
import { ageBasis, paysOn, tableOptions, tableOrLaw } from "./insured.js";
import { collectionLag, discountRate, fees, instalments, maturity, timing } from "./settlement.js";
import { fileOptions } from "./table.js";

const classTable = (name, label, required) =>
  table(`/mortality/${name}/table`, label, { required, span: 3 });

const mortality = either("Mortality", [
  ["2015 VBT", [tableOptions("/mortality")]],
  ...tableOrLaw("/mortality"),
  [
    "A table for each sex",
    [
      classTable("male", "Men", true),
      classTable("female", "Women", true),
      classTable("male_smoker", "Men who smoke", false),
      classTable("female_smoker", "Women who smoke", false),
    ],
  ],
]);

const stress = (name, label, usual) =>
  percent(`/stresses/${name}`, label, { ...LIST, min: -1, usual });

const renames = rows("/columns", "Column", "Add a column", [
  text("/heading", "Heading in the file", REQUIRED),
  text("/means", "Read as", { hint: "Such as death_benefit. Blank to leave it out." }),
]);

export const PORTFOLIO_FIELDS = [
  section("Market", [discountRate, money("/offer", "Offer")]),
  section("Insured", [mortality]),
  quoteLabels,
  folded("Advanced options", [
    section("Reading the tape", [
      choice("/date_order", "Dates", [
        [undefined, "Detect"],
        ["dmy", "Day first"],
        ["mdy", "Month first"],
      ]),
      ...fileOptions,
      either("Headings", [
        ["Detect", []],
        ["Name some myself", [renames]],
      ]),
    ]),
    section("Where the tape is silent", [
      timing("monthly"),
      collectionLag,
      ageBasis(""),
      ...maturity(""),
      paysOn("/pays_on"),
      either("Multiplier", estimates("/multiplier", percent, { required: false, usual: 1 })),
      instalments(""),
    ]),
    fees,
    section("Further analysis", [
      count("/simulation/paths", "Paths", { min: 0 }),
      seed("/simulation"),
      stress("life_expectancy", "Changes in life expectancy", [-0.1, 0.1, 0.2]),
      stress("discount_rate", "Points added to the yield", [-0.02, -0.01, 0.01, 0.02]),
      stress("premiums", "Changes in premiums", [0.1, 0.25]),
    ]),
  ]),
];
