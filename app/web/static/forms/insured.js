// The fields of an insured life, at a path such as /insured.

import {
  REQUIRED,
  age,
  choice,
  date,
  either,
  estimates,
  folded,
  number,
  percent,
  rate,
  rows,
  table,
  text,
  whole,
  yesOrNo,
} from "./fields.js";

const AGE_BASES = [
  ["nearest", "Nearest birthday"],
  ["last", "Last birthday"],
];
const SEXES = [
  [undefined, "Not given"],
  ["male", "Male"],
  ["female", "Female"],
];
const DEATHS = [
  ["second_death", "The second death"],
  ["first_death", "The first death"],
];

export const paysOn = (path) =>
  choice(path, "With two lives, pays on", DEATHS, { usual: "second_death", span: 6 });

export const ageBasis = (at) =>
  choice(`${at}/age_basis`, "Age basis", AGE_BASES, { usual: "nearest" });

export function life(at) {
  const basis = ageBasis(at);
  return [
    either("Age", [
      ["In years", [age(`${at}/age`, "Age", REQUIRED), basis]],
      ["By date of birth", [date(`${at}/date_of_birth`, "Date of birth", REQUIRED), basis]],
    ]),
    mortality(at),
    health(at),
  ];
}

function health(at) {
  const statistics = [
    ["mean", "Mean"],
    ["median", "Median"],
  ];
  const reports = rows(`${at}/life_expectancy_reports`, "Report", "Add a report", [
    number("/months", "Life expectancy", { required: true, min: 0, unit: "months" }),
    date("/date", "Report date"),
    choice("/statistic", "Stated as", statistics, { usual: "mean", span: 2 }),
    number("/weight", "Weight", { usual: 1, min: 0, span: 2 }),
    text("/provider", "Provider", { span: 2 }),
  ]);
  const multiplier = estimates(`${at}/multiplier`, percent, { hint: "Standard is 100%." });
  return either("Health", [
    ["Standard", []],
    ["Life expectancy reports", [reports]],
    ["Mortality multiplier", [either("Multiplier", multiplier)]],
  ]);
}

function mortality(at) {
  // Only the VBT is chosen by these, so they are not offered where they would change nothing.
  const vbt = [
    choice(`${at}/sex`, "Sex", SEXES, { required: true, incidental: true }),
    { ...yesOrNo(`${at}/smoker`, "Smoker", false), incidental: true },
    tableOptions(`${at}/mortality`),
  ];
  return either("Mortality", [["2015 VBT", vbt], ...tableOrLaw(`${at}/mortality`)]);
}

/** Two options of `either`. */
export function tableOrLaw(at) {
  const parameters = [
    number(`${at}/b`, "Ageing force b", REQUIRED),
    number(`${at}/c`, "Yearly growth c", REQUIRED),
  ];
  const laws = [
    ["gompertz", "Gompertz", parameters],
    ["makeham", "Makeham", [number(`${at}/a`, "Constant force a", REQUIRED), ...parameters]],
  ];
  const hint = "Type an id, or part of a name to search.";
  const options = tableOptions(at);
  return [
    ["A table", [table(`${at}/table`, "Table", { hint }), options]],
    ["A law", [choice(`${at}/law`, "Law", laws), options]],
  ];
}

export function tableOptions(at) {
  const rules = [
    ["linear", "The yearly rate"],
    ["force", "The force"],
  ];
  const spreads = [
    [undefined, "Usual"],
    ["udd", "Uniform"],
    ["constant_force", "Constant force"],
  ];
  const scale = [
    table(`${at}/improvement/scale`, "Improvement scale", { span: 3 }),
    whole(`${at}/improvement/base_year`, "Base year", REQUIRED),
  ];
  return folded("Mortality options", [
    yesOrNo(`${at}/select`, "Use select rates", true),
    choice(`${at}/multiplier_rule`, "Multiplier applies to", rules, { usual: "linear" }),
    choice(`${at}/fractional`, "Deaths within a year", spreads),
    either("Improvement", [
      [
        "A yearly rate",
        [rate(`${at}/improvement`, "Yearly improvement", { usual: 0, min: -0.2, max: 0.2 })],
      ],
      ["A scale", scale],
    ]),
  ]);
}
