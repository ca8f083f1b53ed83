import {
  BY_YEAR,
  LIST,
  REQUIRED,
  REQUIRED_LIST,
  age,
  choice,
  constant,
  date,
  either,
  estimates,
  folded,
  money,
  number,
  quoteLabels,
  rate,
  rows,
  section,
  share,
  whole,
} from "./fields.js";
import { life, paysOn } from "./insured.js";

const PREMIUM = "/policy/premium";
const ACCOUNT = `${PREMIUM}/universal_life`;
const EACH_YEAR = { ...BY_YEAR, required: true };

export const instalments = (at) =>
  folded("When premiums fall due", [
    whole(`${at}/frequency`, "Payments a year", { min: 1, max: 12 }),
    whole(`${at}/first_due_months`, "First due in", { unit: "months" }),
  ]);

const universalLife = [
  money(`${ACCOUNT}/account_value`, "Account value", REQUIRED),
  rate(`${ACCOUNT}/crediting_rate`, "Crediting rate", { usual: 0 }),
  share(`${ACCOUNT}/premium_load`, "Premium load", { usual: 0 }),
  money(`${ACCOUNT}/monthly_fee`, "Monthly fee", { usual: 0 }),
  money(`${ACCOUNT}/minimum_account_value`, "Least account value", { usual: 0 }),
  number(`${ACCOUNT}/benefit_discount`, "Benefit discount", { usual: 1, min: 1, max: 2 }),
  either("Cost of insurance", [
    ["Known", [number(`${ACCOUNT}/cost_per_1000_by_year`, "Monthly cost per 1,000", EACH_YEAR)]],
    [
      "From an illustration",
      [
        money(`${ACCOUNT}/illustration/premiums`, "Yearly premiums", REQUIRED_LIST),
        money(`${ACCOUNT}/illustration/account_values`, "Year-end account values", REQUIRED_LIST),
      ],
    ],
  ]),
];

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
  ["Universal life", universalLife],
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
    { usual },
  );

export const collectionLag = number("/collection_lag_months", "Collection lag", {
  usual: 0,
  min: 0,
  max: 120,
  unit: "months",
});

export const maturity = (at) => [
  age(`${at}/maturity_age`, "Maturity age"),
  choice(`${at}/at_maturity`, "At maturity", [
    [undefined, "Usual"],
    ["lapse", "Cover ends"],
    ["extend", "Cover goes on"],
    ["endow", "Benefit is paid"],
  ]),
];

export const fees = section("Fees", [
  share("/fees/share_of_face", "Share of face"),
  share("/fees/share_of_offer", "Share of offer"),
  money("/fees/fixed", "Fixed fees", { usual: 0 }),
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
  section("Market", [discountRate]),
  section("Insured", life("/insured")),
  quoteLabels,
  folded("Advanced options", [
    section("Policy terms", [
      timing("annual"),
      collectionLag,
      money("/policy/loan", "Policy loan", { usual: 0 }),
      money("/policy/retained_benefit", "Retained benefit", { usual: 0 }),
      ...maturity("/policy"),
      paysOn("/policy/pays_on"),
    ]),
    fees,
    section("Second insured", [
      either("Status", [
        ["None", []],
        ["Living", life("/second_insured")],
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
