import {
  BY_YEAR,
  REQUIRED,
  REQUIRED_LIST,
  choice,
  constant,
  count,
  either,
  estimates,
  folded,
  money,
  namingSection,
  number,
  percent,
  quoteLabels,
  rate,
  section,
  seed,
  share,
  topic,
  whole,
  years,
  yesOrNo,
} from "./fields.js";
import { life, paysOn } from "./insured.js";

const CIR = "/interest/cir";
const DISTORTION = "/principle/distortion";
const FREQUENCY = { usual: 1, min: 1, max: 365 };

export const METHODS = [
  ["discrete", "Discrete"],
  ["semi_continuous", "Semi-continuous"],
  ["continuous", "Continuous"],
  ["apportionable", "Apportionable"],
];

const term = years("/product/term", "Term", REQUIRED);
const product = choice("/product/type", "Product", [
  ["whole_life", "Whole life"],
  ["term", "Term insurance", [term]],
  ["endowment", "Endowment", [term]],
  ["pure_endowment", "Pure endowment", [term]],
  [
    "annuity",
    "Life annuity",
    [
      years("/product/term", "Term"),
      yesOrNo("/product/in_arrears", "Paid in arrears", false),
      folded("Guarantees of the annuity", [
        years("/product/certain_years", "Years certain", { usual: 0, min: 0 }),
        share("/product/survivor_share", "Share to the survivor", {
          hint: "Needs a second insured.",
        }),
      ]),
    ],
  ],
]);

const benefitAmount = money("/product/benefit", "Benefit amount", REQUIRED);
const benefit = either("Benefit", [
  [
    "Level or growing",
    [
      benefitAmount,
      money("/product/benefit_increase", "Yearly increase", { usual: 0, min: -1e18 }),
    ],
  ],
  [
    "Growing at a rate",
    [benefitAmount, rate("/product/benefit_growth", "Yearly growth", REQUIRED)],
  ],
  [
    "By year",
    [
      money("/product/benefit_by_year", "Benefit amounts", { ...BY_YEAR, required: true }),
      money("/product/benefit", "Endowment at maturity"),
    ],
  ],
]);

const paths = [count(`${CIR}/paths`, "Paths"), seed(CIR)];
export const cirParameters = (at) => [
  rate(`${at}/r0`, "Short rate now", { required: true, min: 0 }),
  rate(`${at}/theta`, "Long-run rate θ", { required: true, min: 0 }),
  number(`${at}/kappa`, "Speed of reversion κ", { required: true, min: 0 }),
  number(`${at}/sigma`, "Volatility σ", { required: true, min: 0 }),
];
const cir = [
  ...cirParameters(CIR),
  choice(
    `${CIR}/discounting`,
    "Discount by",
    [
      ["bond", "Bond prices"],
      ["simulation", "Simulated paths", paths],
      ["mean_rate", "The paths' mean rate", paths],
    ],
    { usual: "bond", span: 6 },
  ),
];

const interest = either("Interest", [
  ...estimates("/interest", rate),
  ["By year", [rate("/interest/by_year", "Interest rates", { ...BY_YEAR, required: true })]],
  ["Cox-Ingersoll-Ross", cir],
]);

const distortion = [
  choice(`${DISTORTION}/type`, "Distortion", [
    ["wang", "Wang", [number(`${DISTORTION}/shift`, "Shift", REQUIRED)]],
    ["cte", "Tail expectation", [share(`${DISTORTION}/level`, "Tail level", REQUIRED)]],
    [
      "cte_mixture",
      "Mixture of tails",
      [
        share(`${DISTORTION}/levels`, "Tail levels", REQUIRED_LIST),
        share(`${DISTORTION}/weights`, "Weights", REQUIRED_LIST),
      ],
    ],
    [
      "proportional_hazard",
      "Proportional hazard",
      [number(`${DISTORTION}/power`, "Power", REQUIRED)],
    ],
    [
      "polynomial",
      "Polynomial",
      [number(`${DISTORTION}/coefficients`, "Coefficients, constant first", REQUIRED_LIST)],
    ],
  ]),
  choice(
    "/principle/order",
    "Rank outcomes by",
    [
      ["loss", "Loss"],
      ["lifetime", "Lifetime"],
    ],
    { usual: "loss" },
  ),
  yesOrNo("/principle/allow_unnormalized", "Allow any integral", false),
];

const principle = choice("/principle/type", "Principle", [
  [undefined, "None"],
  [
    "percentile",
    "Percentile",
    [share("/principle/loss_probability", "Chance of a loss", REQUIRED)],
  ],
  ["exponential", "Exponential", [number("/principle/risk_aversion", "Risk aversion", REQUIRED)]],
  ["distortion", "Distortion", distortion],
]);

const REFUNDS = [
  [undefined, "Never"],
  ["death", "On death"],
  ["maturity", "At maturity"],
  ["both", "On death or maturity"],
];

const premiumOptions = topic("Premium options", [
  choice("/product/return_of_premium", "Premiums are returned", REFUNDS),
  money("/charged_premium", "Yearly premium charged"),
  percent("/premium_pattern", "Pattern of premiums", BY_YEAR),
]);

const FROM_YEAR_2 = {
  ...BY_YEAR,
  orOne: true,
  usual: 0,
  hint: "One figure, or one for each year from the second, separated by semicolons.",
};

export const PREMIUM_FIELDS = [
  section("Policy", [
    product,
    benefit,
    whole("/premium_frequency", "Premiums a year", FREQUENCY),
    years("/premium_term", "Premium term"),
  ]),
  section("Market", [interest]),
  section("Insured", life("/insured")),
  quoteLabels,
  premiumOptions,
  folded("Advanced options", [
    section("Policy terms", [
      choice("/method", "Method", METHODS, { usual: "discrete" }),
      years("/product/deferral", "Deferral", { usual: 0, min: 0 }),
      whole("/product/frequency", "Benefit periods a year", FREQUENCY),
      paysOn("/product/pays_on"),
    ]),
    namingSection("Expenses", [
      money("/expenses/initial_fixed", "At issue", { usual: 0 }),
      share("/expenses/initial_share", "Of first premiums", { usual: 0 }),
      money("/expenses/renewal_fixed", "Each later year", FROM_YEAR_2),
      share("/expenses/renewal_share", "Of later premiums", FROM_YEAR_2),
    ]),
    section("Load for risk", [principle]),
    section("Further analysis", [
      either("Simulated lifetimes", [
        ["None", []],
        [
          "Beside the exact values",
          [
            constant("/simulation", {}),
            count("/simulation/draws", "Draws", { usual: 100000 }),
            seed("/simulation"),
          ],
        ],
      ]),
    ]),
    namingSection("Second insured", [
      either("Status", [
        ["None", []],
        ["Living", life("/second_insured")],
      ]),
    ]),
  ]),
];
