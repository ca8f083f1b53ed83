// A warning has a heading in the reader's language, by its code, above the service's message.

import { h } from "../core/dom.js";
import { fromService } from "../core/problems.js";

const HEADINGS = {
  age_not_used: "An input was not used",
  ages_assumed: "Check how the file was read",
  ages_without_rates: "Some rows were skipped",
  below_surrender_value: "Surrendering would pay more",
  benefit_floored: "The benefit falls to zero",
  benefit_may_be_net: "Check the benefit column",
  benefit_schedule_ends_early: "The list of benefits ends early",
  benefits_extended: "The list of benefits ends early",
  central_rates: "Check how the file was read",
  columns_ignored: "Some columns were not read",
  default_multiplier: "Some lives have no underwriting",
  distortion_unnormalized: "The distortion does not integrate to one",
  fees_exceed_proceeds: "Fees exceed the proceeds",
  feller_violated: "The rate can reach zero",
  few_claims: "Too few simulations",
  few_tail_paths: "Too few simulations",
  function_assumed: "Check how the file was read",
  heavy_tail: "The mean is unreliable",
  implausible_curve: "This does not look like mortality",
  implausible_returns: "Unlikely fund returns",
  insured_differs: "One insured is described in two ways",
  interest_risk_not_loaded: "Interest risk is not loaded",
  large_multiplier: "A very large multiplier",
  last_age_closed: "The table ends early",
  life_expectancy_may_be_years: "Months or years?",
  lifetime_order: "Not a coherent risk measure",
  list_outlasts_term: "An input was not used",
  loaded_below_net: "Below the net premium",
  method_undefined: "One method does not apply",
  multiplier_not_used: "An input was not used",
  negative_price: "The price is negative",
  no_break_even: "No break-even month",
  no_irr: "No rate of return exists",
  no_payback: "The outlay is never repaid",
  no_simulated_irr: "No rate of return exists",
  no_survivors: "Nobody lives to the end of the term",
  nothing_paid: "Nothing is ever paid",
  nothing_simulated: "An input was not used",
  npv_sign_uncertain: "Too close to call",
  option_not_checked: "Check how the file was read",
  paths_without_irr: "Some paths have no rate of return",
  payback_reversed: "Later losses undo the payback",
  premium_columns_left_out: "Some columns were not read",
  premium_schedule_ends_early: "The list of premiums ends early",
  premiums_during_annuity: "Premiums overlap the annuity",
  remote_benefits: "The price rests on the distant future",
  reports_far_apart: "The reports disagree",
  row_without_age: "Some rows were skipped",
  rows_rejected: "Rows left out",
  rows_skipped: "Some rows were skipped",
  scale_inferred: "Check how the file was read",
  several_irr: "Several rates of return",
  stale_report: "A report is old",
  stress_out_of_reach: "A stress is out of reach",
  support_clipped: "The opinions are far apart",
  table_of_other_sex: "Check the mortality table",
  table_closed: "The table ends early",
  term_outlasts_lives: "Nobody lives to the end of the term",
  ultimate_ages_shifted: "Check how the file was read",
  ultimate_rates_used: "No select rates at this age",
  unused_input: "An input was not used",
  zero_price: "The price is zero",
};

// It only explains blanks in the table of approximations, which says so itself.
const QUIET = "quality_undefined";

export function warningsView(warnings, { t }) {
  const note = ({ code, message }) =>
    h(
      "li",
      { class: "note" },
      h("strong", {}, t(HEADINGS[code] ?? "Take note")),
      fromService(message),
    );
  const notes = warnings.filter(({ code }) => code !== QUIET).map(note);
  return notes.length > 0 && h("ul", { class: "warnings", "aria-label": t("Warnings") }, notes);
}
