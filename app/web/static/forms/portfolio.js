// A portfolio's assumptions, and beside them the options for reading its tape.

import {
  LIST,
  count,
  either,
  estimates,
  folded,
  money,
  number,
  percent,
  quoteLabels,
  section,
  seed,
  share,
} from "./fields.js";
import { ageBasis, doubt, paysOn, tableOptions, tableOrLaw } from "./insured.js";
import {
  amountFactors,
  collectionLag,
  discountRate,
  fees,
  instalments,
  maturity,
  timing,
} from "./settlement.js";
import { dateOrder, fileOptions } from "./table.js";

/** The mortality of every life on a tape. */
export function tapeMortality(at) {
  const ofClass = (name, label, isNeeded) => {
    const ways = tableOrLaw(`${at}/${name}`);
    return either(label, isNeeded ? ways : [["As for non-smokers", []], ...ways]);
  };
  const options = tableOptions(at);
  return either("Mortality", [
    ["2015 VBT", [options]],
    ...tableOrLaw(at, options),
    [
      "A table for each sex",
      [
        ofClass("male", "Men", true),
        ofClass("female", "Women", true),
        ofClass("male_smoker", "Men who smoke"),
        ofClass("female_smoker", "Women who smoke"),
      ],
    ],
  ]);
}

export const mortalityError = (at) =>
  share(`${at}/mortality_error`, "Error shared by all reports", {
    usual: 0.25,
    span: 6,
    hint: "The standard deviation of a factor on everyone's mortality.",
  });

const stress = (name, label, usual) =>
  percent(`/stresses/${name}`, label, { ...LIST, min: -1, usual });

export const TAPE_OPTIONS = [dateOrder, ...fileOptions];

export const PORTFOLIO_FIELDS = [
  section("Market", [discountRate, money("/offer", "Offer")]),
  section("Insured", [tapeMortality("/mortality"), doubt("")]),
  quoteLabels,
  fees,
  folded("Reading the tape", TAPE_OPTIONS),
  folded("Advanced options", [
    section("Where the tape is silent", [
      timing("monthly"),
      collectionLag,
      ageBasis(""),
      ...maturity(""),
      paysOn("/pays_on"),
      either("Multiplier", estimates("/multiplier", percent, { required: false, usual: 1 })),
      instalments(""),
    ]),
    section("Doubt about the amounts", amountFactors("")),
    section("Further analysis", [
      count("/simulation/paths", "Paths", { min: 0 }),
      seed("/simulation"),
      mortalityError("/simulation"),
      stress("life_expectancy", "Changes in life expectancy", [-0.1, 0.1, 0.2]),
      number("/stresses/life_expectancy_months", "Months added to life expectancy", LIST),
      stress("discount_rate", "Points added to the yield", [-0.02, -0.01, 0.01, 0.02]),
      stress("premiums", "Changes in premiums", [0.1, 0.25]),
    ]),
  ]),
];
