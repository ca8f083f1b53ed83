// The cases on which the screens open. Whatever they set is in plain view in the form: no quote has
// a valuation date, a reference, or a folded option away from its default.

export const STARTS = {
  settlement: {
    currency: "USD",
    policy: {
      death_benefit: 1000000,
      premium: { annual: 42000, growth: 0.04 },
      surrender_value: 62000,
    },
    offer: 240000,
    discount_rate: { low: 0.12, mode: 0.14, high: 0.17 },
    timing: "monthly",
    insured: {
      age: 81,
      sex: "female",
      life_expectancy_reports: [{ months: 72 }],
      life_expectancy_factor: { low: 0.9, mode: 1, high: 1.2 },
    },
  },
  premium: {
    insured: { age: 35, mortality: { table: "tmpi-2023-male" } },
    product: { type: "endowment", benefit: 100000, term: 20 },
    interest: 0.06,
    premium_frequency: 12,
  },
  "unit-linked": {
    insured: { age: 45, mortality: { table: "tmpi-2023-male" } },
    contract: {
      term: 15,
      premium: 5000,
      allocation: [0.95, 0.99],
      management_charge: 0.01,
      death_benefit: { type: "greater_of", sum_assured: 50000 },
    },
    expenses: { initial: 650 },
    returns: { model: "fixed", rate: 0.08 },
    insurer_rate: 0.06,
    risk_discount_rate: 0.12,
  },
  portfolio: { currency: "USD", discount_rate: { low: 0.12, mode: 0.14, high: 0.17 } },
};

/** The examples on which the fits open, by name, without the options that few will want. */
export const fitStarts = (examples) => ({
  ...examples,
  "fit-returns": { ...examples["fit-returns"], windows: undefined },
  "projection-returns": { ...examples["projection-returns"], quantiles: undefined },
  experience: { study_end: "2026-06-15" },
});

/**
 * An example's request as of today and under no one's name, so that it is safe to type over. Its
 * dates move with the valuation date, or its insured would age and its reports go stale.
 */
export function undated(request) {
  const since = request.valuation_date ? Date.now() - Date.parse(request.valuation_date) : 0;
  const moved = (name, value) =>
    typeof value === "string" && /^\d{4}-\d\d-\d\d$/.test(value)
      ? new Date(Date.parse(value) + since).toISOString().slice(0, 10)
      : value;
  const copy = JSON.parse(JSON.stringify(request), moved);
  delete copy.valuation_date;
  delete copy.reference;
  return copy;
}
