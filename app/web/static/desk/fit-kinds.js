// What the Fits screen can do. A kind of fit has its `name`, `path`, `forms` and `view`; the words
// of its `action`; `drop`, the words over its file; `example`, the request that it opens on; `kept`,
// what a dropped file keeps of the form; and `uses(result)`, the places to carry a result to, each
// `[label, screen, pointer, value]`.

import {
  CIR_FIT,
  CIR_PROJECTION,
  EXPERIENCE_FIT,
  LAW_FIT,
  RETURNS_FIT,
  RETURNS_PROJECTION,
} from "../forms/fits.js";
import { experienceView } from "../results/experience.js";
import { cirView, lawView } from "../results/fits.js";
import { cirProjectionView, returnsProjectionView } from "../results/projections.js";
import { returnsView } from "../results/returns-fit.js";

const IN_SETTLEMENT = "Use in a settlement";
const IN_PREMIUM = "Use in a premium";
const IN_UNIT_LINKED = "Use in unit-linked";
const PROJECT = "Project it";

/** By their names in the address. */
export const FIT_KINDS = {
  law: {
    name: "Mortality law",
    path: "fits/mortality-law",
    forms: LAW_FIT,
    view: lawView,
    action: "Fit the law",
    drop: "Choose or drop a mortality table",
    example: "fit-mortality-law",
    kept: ["law", "target"],
    asFormFields: ({ ages, ...rest }) => ({ ...rest, ...(ages && { ages: ages.join("-") }) }),
    uses: ({ mortality }) => [
      [IN_SETTLEMENT, "settlement", "/insured/mortality", mortality],
      [IN_PREMIUM, "premium", "/insured/mortality", mortality],
      [IN_UNIT_LINKED, "unit-linked", "/insured/mortality", mortality],
    ],
  },
  cir: {
    name: "Interest rates",
    path: "fits/cir",
    forms: CIR_FIT,
    view: cirView,
    action: "Fit the CIR model",
    drop: "Choose or drop a series of rates",
    example: "fit-cir",
    kept: ["method"],
    uses: ({ cir }) => [
      [IN_PREMIUM, "premium", "/interest", cir && { cir }],
      [PROJECT, "fits/project-cir", "/cir", cir],
    ],
  },
  returns: {
    name: "Fund returns",
    path: "fits/returns",
    forms: RETURNS_FIT,
    view: returnsView,
    action: "Fit both models",
    drop: "Choose or drop prices or returns",
    example: "fit-returns",
    kept: [],
    uses: (result) => {
      const { parameters } = result[result.preferred];
      const other = result[result.preferred === "rsln2" ? "lognormal" : "rsln2"];
      return [
        [IN_UNIT_LINKED, "unit-linked", "/returns", parameters],
        ["Use the other model", "unit-linked", "/returns", other?.parameters],
        [PROJECT, "fits/project-returns", "/returns", parameters],
      ];
    },
  },
  experience: {
    name: "A fund's experience",
    path: "fits/experience",
    forms: EXPERIENCE_FIT,
    view: experienceView,
    action: "Compare the deaths",
    drop: "Choose or drop a tape with deaths",
    example: "experience",
    kept: [],
    asFormFields: ({ assumptions, columns, ...rest }) => {
      const renames = columns?.map(({ heading, means = "" }) => [heading, means]);
      return {
        ...rest,
        ...(assumptions && { assumptions: JSON.stringify(assumptions) }),
        ...(renames && { columns: JSON.stringify(Object.fromEntries(renames)) }),
      };
    },
    uses: ({ life_expectancy_factor: factor }) => [
      ["Use in a portfolio", "portfolio", "/life_expectancy_factor", factor],
      [IN_SETTLEMENT, "settlement", "/insured/life_expectancy_factor", factor],
    ],
  },
  "project-cir": {
    name: "Project rates",
    path: "projections/cir",
    forms: CIR_PROJECTION,
    view: cirProjectionView,
    action: PROJECT,
    example: "projection-cir",
  },
  "project-returns": {
    name: "Project returns",
    path: "projections/returns",
    forms: RETURNS_PROJECTION,
    view: returnsProjectionView,
    action: PROJECT,
    example: "projection-returns",
  },
};
