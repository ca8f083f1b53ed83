// The fields of a universal life policy's account, and of its no-lapse guarantee.

import {
  BY_YEAR,
  REQUIRED,
  REQUIRED_LIST,
  choice,
  constant,
  date,
  either,
  folded,
  money,
  number,
  percent,
  preset,
  rate,
  rows,
  share,
  topic,
  whole,
} from "./fields.js";

const ACCOUNT = "/policy/premium/universal_life";
const GUARANTEE = `${ACCOUNT}/guarantee`;
const EACH_YEAR = { ...BY_YEAR, required: true };
const ONE_OR_YEARLY = { list: true, orOne: true, usual: 0 };

export const BY_YEAR_HINT =
  "A load, fee or rate may be a list by policy year, separated by semicolons.";

const creditingRate = (at) => rate(`${at}/crediting_rate`, "Crediting rate", ONE_OR_YEARLY);
const charges = (at) => [
  share(`${at}/premium_load`, "Premium load", ONE_OR_YEARLY),
  money(`${at}/monthly_fee`, "Monthly fee", ONE_OR_YEARLY),
];
const benefitDiscount = (at) =>
  number(`${at}/benefit_discount`, "Benefit discount", { usual: 1, min: 1, max: 2 });
const costs = (at, options) =>
  number(`${at}/cost_per_1000_by_year`, "Monthly cost per 1,000", options);

const balance = either("Balance", [
  [
    "As stated today",
    [money(`${GUARANTEE}/account_value`, "Guarantee's balance", { usual: 0, min: -1e18 })],
  ],
  [
    "From the payments made",
    [
      date(`${GUARANTEE}/issue_date`, "Issue date", REQUIRED),
      rows(`${GUARANTEE}/paid`, "Payment", "Add a payment", [
        date("/date", "Paid on", REQUIRED),
        money("/amount", "Amount", REQUIRED),
      ]),
    ],
    "The guarantee's lists by year then start at issue.",
  ],
]);

const UNPAID = [
  ["owed", "Are owed"],
  ["forgiven", "Are forgiven"],
];
const guaranteeRate = creditingRate(GUARANTEE);
const eitherKind = [
  whole(`${GUARANTEE}/months`, "Ends in", { min: 1, unit: "months", hint: "Blank for life." }),
  choice(`${GUARANTEE}/unpaid_charges`, "Unpaid charges", UNPAID, { usual: "owed" }),
  balance,
];

const guarantee = topic("No-lapse guarantee", [
  either("Guarantee", [
    ["None", []],
    [
      "Cumulative premium test",
      [
        constant(GUARANTEE, {}),
        money(`${GUARANTEE}/monthly_fee`, "Required each month", ONE_OR_YEARLY),
        guaranteeRate,
        ...eitherKind,
      ],
    ],
    [
      "Shadow account",
      [
        constant(GUARANTEE, {}),
        costs(GUARANTEE, { ...BY_YEAR, usual: 0 }),
        ...charges(GUARANTEE),
        guaranteeRate,
        benefitDiscount(GUARANTEE),
        ...eitherKind,
      ],
    ],
  ]),
]);

const BENEFIT_OPTIONS = [
  ["level", "The face"],
  ["increasing", "Face plus account"],
];

const terms = folded("Further terms of the account", [
  choice(`${ACCOUNT}/benefit_option`, "A death pays", BENEFIT_OPTIONS, { usual: "level" }),
  whole(`${ACCOUNT}/months_to_anniversary`, "Next anniversary in", {
    min: 1,
    max: 12,
    unit: "months",
  }),
  money(`${ACCOUNT}/minimum_account_value`, "Least account value", { usual: 0 }),
  benefitDiscount(ACCOUNT),
  money(`${ACCOUNT}/surrender_charge_by_year`, "Surrender charges", BY_YEAR),
  either("Corridor", [
    ["None", []],
    ["US section 7702", [preset(`${ACCOUNT}/corridor`, "us_7702")]],
    ["By year", [percent(`${ACCOUNT}/corridor`, "Corridor factors", { ...EACH_YEAR, min: 1 })]],
  ]),
]);

export const universalLife = [
  money(`${ACCOUNT}/account_value`, "Account value", REQUIRED),
  creditingRate(ACCOUNT),
  ...charges(ACCOUNT),
  either("Cost of insurance", [
    ["Known", [costs(ACCOUNT, EACH_YEAR)]],
    [
      "From an illustration",
      [
        money(`${ACCOUNT}/illustration/premiums`, "Yearly premiums", REQUIRED_LIST),
        money(`${ACCOUNT}/illustration/account_values`, "Year-end account values", REQUIRED_LIST),
      ],
    ],
  ]),
  terms,
  guarantee,
];
