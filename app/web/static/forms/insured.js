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
  preset,
  question,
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

/** The factor on life expectancy, at `${at}/life_expectancy_factor`, asked for in plain words. */
export function doubt(at) {
  const path = `${at}/life_expectancy_factor`;
  const own = either("Life expectancy factor", estimates(path, percent));
  return question("Could the life expectancy be wrong?", [
    ["No: take it as stated", []],
    ["A little: 10% shorter to 20% longer", [preset(path, { low: 0.9, mode: 1, high: 1.2 })]],
    ["Too short: likely by 10%, at most 40%", [preset(path, { low: 1, mode: 1.1, high: 1.4 })]],
    ["By my own figures", [own], "At 120%, the insured lives a fifth longer than stated."],
  ]);
}

/** With `asksDoubt`, doubt about the life expectancy is asked for in the open, and not folded. */
export function life(at, { asksDoubt } = {}) {
  const basis = ageBasis(at);
  return [
    either("Age", [
      ["In years", [age(`${at}/age`, "Age", REQUIRED), basis]],
      ["By date of birth", [date(`${at}/date_of_birth`, "Date of birth", REQUIRED), basis]],
    ]),
    mortality(at, asksDoubt ? [] : [doubt(at)]),
    health(at),
    ...(asksDoubt ? [doubt(at)] : []),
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

function mortality(at, more) {
  // These choose the VBT. Beside any other table, the service checks that it suits them.
  const sex = choice(`${at}/sex`, "Sex", SEXES, { incidental: true });
  const smoker = { ...yesOrNo(`${at}/smoker`, "Smoker", false), incidental: true };
  const selected = whole(`${at}/selected_years_ago`, "Years since underwriting", { usual: 0 });
  const options = tableOptions(`${at}/mortality`, [selected, ...more]);
  return either("Mortality", [
    ["2015 VBT", [{ ...sex, required: true }, smoker, options]],
    ...tableOrLaw(`${at}/mortality`, options, [sex, smoker]),
  ]);
}

/** Two options of `either`. `besideTable` are further fields for the first. */
export function tableOrLaw(at, options = tableOptions(at), besideTable = []) {
  const b = number(`${at}/b`, "Ageing force b", REQUIRED);
  const c = (rules) => number(`${at}/c`, "Yearly growth c", rules);
  const laws = [
    ["gompertz", "Gompertz", [b, c(REQUIRED)]],
    ["makeham", "Makeham", [number(`${at}/a`, "Constant force a", REQUIRED), b, c({})]],
  ];
  const hint = "Type an id, or part of a name to search.";
  return [
    ["A table", [table(`${at}/table`, "Table", { hint }), ...besideTable, options]],
    ["A law", [choice(`${at}/law`, "Law", laws), options]],
  ];
}

export function tableOptions(at, more = []) {
  const rules = [
    [undefined, "Automatic"],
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
    choice(`${at}/multiplier_rule`, "Multiplier applies to", rules),
    choice(`${at}/fractional`, "Deaths within a year", spreads),
    age(`${at}/wear_off_age`, "Rating wears off by age"),
    ...more,
    either("Improvement", [
      [
        "A yearly rate",
        [rate(`${at}/improvement`, "Yearly improvement", { usual: 0, min: -0.2, max: 0.2 })],
      ],
      ["A scale", scale],
    ]),
  ]);
}
