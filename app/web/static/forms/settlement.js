import {
  BY_YEAR,
  LIST,
  REQUIRED,
  age,
  choice,
  constant,
  date,
  either,
  estimates,
  factor,
  folded,
  money,
  namingSection,
  number,
  quoteLabels,
  rate,
  rows,
  section,
  share,
  topic,
  whole,
  yesOrNo,
} from "./fields.js";
import { life, paysOn } from "./insured.js";
import { BY_YEAR_HINT, universalLife } from "./universal-life.js";

const PREMIUM = "/policy/premium";
const ASKS_DOUBT = { asksDoubt: true };
const EACH_YEAR = { ...BY_YEAR, required: true };

export const instalments = (at) =>
  folded("When premiums fall due", [
    whole(`${at}/frequency`, "Payments a year", { min: 1, max: 12 }),
    whole(`${at}/first_due_months`, "First due in", { unit: "months" }),
  ]);

const premiums = either("Premiums", [
  [
    "Level or growing",
    [
      money(`${PREMIUM}/annual`, "Yearly premium", REQUIRED),
      rate(`${PREMIUM}/growth`, "Yearly growth", { usual: 0 }),
      instalments(PREMIUM),
    ],
  ],
  ["By year", [money(`${PREMIUM}/by_year`, "Yearly premiums", EACH_YEAR), instalments(PREMIUM)]],
  [
    "By date",
    [
      rows(`${PREMIUM}/dated`, "Payment", "Add a payment", [
        date("/date", "Due date", REQUIRED),
        money("/amount", "Amount", REQUIRED),
      ]),
    ],
  ],
  [
    "As set at issue",
    [
      age(`${PREMIUM}/issue_age`, "Age at issue", REQUIRED),
      rate(`${PREMIUM}/issue_rate`, "Interest at issue", REQUIRED),
      instalments(PREMIUM),
    ],
  ],
  ["Universal life", universalLife, BY_YEAR_HINT],
]);

export const discountRate = either("Buyer's yield", estimates("/discount_rate", rate));

export const timing = (usual) =>
  choice(
    "/timing",
    "Timing",
    [
      ["annual", "Yearly"],
      ["monthly", "Monthly"],
    ],
    { usual, sentIfChosen: true },
  );

export const collectionLag = number("/collection_lag_months", "Collection lag", {
  usual: 0,
  min: 0,
  max: 120,
  unit: "months",
});

export const maturity = (at) => [
  age(`${at}/maturity_age`, "Maturity age"),
  date(`${at}/maturity_date`, "Or maturity date"),
  choice(`${at}/at_maturity`, "At maturity", [
    [undefined, "Usual"],
    ["lapse", "Cover ends"],
    ["extend", "Cover goes on"],
    ["endow", "Benefit is paid"],
  ]),
];

export const fees = topic("Fees", [
  share("/fees/share_of_face", "Share of face"),
  share("/fees/share_of_offer", "Share of offer"),
  money("/fees/fixed", "Fixed fees", { usual: 0 }),
]);

export const amountFactors = (at) => [
  factor(`${at}/premium_factor`, "Premiums may rise to"),
  factor(`${at}/benefit_factor`, "Share of the benefit paid"),
];

const sellersTax = topic("Seller's US tax", [
  either("Federal tax", [
    ["Not estimated", []],
    [
      "Estimated",
      [
        money("/seller/premiums_paid", "Premiums paid so far", REQUIRED),
        yesOrNo("/seller/terminally_ill", "Terminally ill", false),
        share("/seller/ordinary_rate", "Rate on income", REQUIRED),
        share("/seller/capital_gains_rate", "Rate on capital gains", REQUIRED),
      ],
    ],
  ]),
]);

export const SETTLEMENT_FIELDS = [
  section("Policy", [
    either("Death benefit", [
      ["Level", [money("/policy/death_benefit", "Face amount", REQUIRED)]],
      ["By year", [money("/policy/death_benefit/by_year", "Face amounts", EACH_YEAR)]],
    ]),
    premiums,
    money("/offer", "Offer"),
    money("/policy/surrender_value", "Surrender value"),
  ]),
  section("Market", [discountRate, timing("annual")]),
  section("Insured", life("/insured", ASKS_DOUBT)),
  quoteLabels,
  fees,
  sellersTax,
  folded("Advanced options", [
    section("Policy terms", [
      collectionLag,
      money("/policy/loan", "Policy loan", { usual: 0 }),
      money("/policy/retained_benefit", "Retained benefit", { usual: 0 }),
      ...maturity("/policy"),
      paysOn("/policy/pays_on"),
    ]),
    section("Doubt about the amounts", amountFactors("/policy")),
    namingSection("Second insured", [
      either("Status", [
        ["None", []],
        ["Living", life("/second_insured", ASKS_DOUBT)],
        ["Deceased", [constant("/second_insured/deceased", true)]],
      ]),
    ]),
    section("Further analysis", [
      either("Grid of prices", [
        ["None", []],
        [
          "By life expectancy and yield",
          [
            constant("/sensitivity", {}),
            number("/sensitivity/life_expectancy_months", "Life expectancies", {
              ...LIST,
              unit: "months",
            }),
            rate("/sensitivity/discount_rates", "Yields", LIST),
          ],
        ],
      ]),
    ]),
  ]),
];
