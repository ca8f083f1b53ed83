import {
  BY_YEAR,
  REQUIRED,
  choice,
  count,
  either,
  estimates,
  folded,
  money,
  percent,
  quoteLabels,
  rate,
  rows,
  section,
  seed,
  share,
  whole,
  years,
} from "./fields.js";
import { life } from "./insured.js";

const DEATH = "/contract/death_benefit";
const YEARLY = { ...BY_YEAR, orOne: true };

export const MODEL_NAMES = { fixed: "Fixed", lognormal: "Lognormal", rsln2: "Two regimes" };

export function returns(at) {
  const periods = whole(`${at}/periods_per_year`, "Periods a year", { required: true, min: 1 });
  const THIRD = { required: true, span: 2 };
  const mean = (name, label, more) => rate(`${at}/${name}`, label, { min: -1, ...more });
  const lognormal = [
    periods,
    mean("mu", "Mean log return μ", REQUIRED),
    share(`${at}/sigma`, "Volatility σ", REQUIRED),
  ];
  const regimes = [
    periods,
    mean("mu1", "Mean μ1", THIRD),
    share(`${at}/sigma1`, "Volatility σ1", THIRD),
    share(`${at}/p12`, "Switch 1 → 2", THIRD),
    mean("mu2", "Mean μ2", THIRD),
    share(`${at}/sigma2`, "Volatility σ2", THIRD),
    share(`${at}/p21`, "Switch 2 → 1", THIRD),
  ];
  return choice(`${at}/model`, "Model", [
    ["fixed", MODEL_NAMES.fixed, [rate(`${at}/rate`, "Yearly return", REQUIRED)]],
    ["lognormal", MODEL_NAMES.lognormal, lognormal],
    ["rsln2", MODEL_NAMES.rsln2, regimes],
  ]);
}

const fundMultiple = percent(`${DEATH}/fund_multiple`, "Share of the fund", { usual: 1, max: 10 });
const deathBenefits = [
  ["greater_of", "The greater of a sum and the fund", [fundMultiple]],
  ["plus_fund", "A sum and the fund"],
];

export const UNIT_LINKED_FIELDS = [
  section("Policy", [
    money("/contract/premium", "Yearly premium", REQUIRED),
    money("/contract/top_up", "Yearly top-up", { usual: 0 }),
    years("/contract/term", "Term", REQUIRED),
    years("/contract/premium_term", "Premium term"),
    percent("/contract/allocation", "Premium invested", { ...YEARLY, usual: 1, max: 2 }),
    share("/contract/management_charge", "Management charge", { usual: 0 }),
    percent("/contract/maturity_guarantee", "Premiums guaranteed", { usual: 0, max: 10 }),
    choice(`${DEATH}/type`, "Death benefit", deathBenefits, { span: 6 }),
    money(`${DEATH}/sum_assured`, "Sum assured", { usual: 0 }),
  ]),
  section("Expenses", [
    money("/expenses/initial", "At issue", { usual: 0 }),
    money("/expenses/fixed", "Each year", { ...YEARLY, usual: 0 }),
    share("/expenses/premium_share", "Share of premiums", { ...YEARLY, usual: 0 }),
  ]),
  section("Fund returns", [returns("/returns")]),
  section("Market", [
    either("Risk discount rate", estimates("/risk_discount_rate", rate)),
    either("Insurer's own return", estimates("/insurer_rate", rate)),
  ]),
  section("Insured", life("/insured")),
  quoteLabels,
  folded("Advanced options", [
    section("Policy terms", [
      percent("/contract/top_up_allocation", "Top-up invested", { ...YEARLY, usual: 1, max: 2 }),
      share("/lapse", "Lapses", { ...YEARLY, usual: 0 }),
    ]),
    section("Further analysis", [
      count("/simulation/paths", "Paths", { usual: 10000, min: 2 }),
      seed("/simulation"),
      share("/cte_level", "Tail level", { usual: 0.95 }),
      either("Other models", [
        ["None", []],
        ["On the same paths", [rows("/compare", "Model", "Add a model", [returns("")])]],
      ]),
    ]),
  ]),
];
