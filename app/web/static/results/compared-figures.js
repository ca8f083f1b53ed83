// The figures by which two quotes of a kind are compared: `[label, format, figure of a result]`.
// A format is "money", "rate", "months" or "number". A figure that neither quote has is left out.

const widest = (end) => (result) => result.alpha_cuts?.[0][end];
const RANGE = [
  ["Lowest", "money", widest("low")],
  ["Highest", "money", widest("high")],
];

const ifLonger = ({ offer }) => offer?.if_longer?.find(({ factor }) => factor === 1.5);

export const COMPARED_FIGURES = {
  settlement: [
    ["Likeliest price", "money", (result) => result.price],
    ...RANGE,
    ["Offer", "money", ({ offer }) => offer?.amount],
    ["Fees", "money", ({ proceeds }) => proceeds?.fees],
    ["Seller keeps", "money", ({ proceeds }) => proceeds?.net],
    ["Seller keeps after tax", "money", ({ proceeds }) => proceeds?.tax?.net_after_tax],
    ["Yield at the offer", "rate", ({ offer }) => offer?.irr],
    ["Yield if life is 50% longer", "rate", (result) => ifLonger(result)?.irr],
    // A quote that cannot say what a longer life would do does not show the chance alone.
    [
      "Buyer's chance of a loss",
      "rate",
      ({ offer }) => (offer?.if_longer ? offer.probability_of_loss : undefined),
    ],
    ["The same, if life is 50% longer", "rate", (result) => ifLonger(result)?.probability_of_loss],
    ["Life expectancy", "months", (result) => result.life_expectancy_months],
  ],
  premium: [
    ["Yearly premium", "money", (result) => result.gross_annual_premium],
    ["Yearly net premium", "money", (result) => result.annual_premium],
    ...RANGE,
    ["Net single premium", "money", (result) => result.single_premium],
    ["Loaded single premium", "money", (result) => result.loaded_single_premium],
    ["Expected profit", "money", (result) => result.expected_profit],
    ["Standard deviation of the loss", "money", (result) => result.loss_standard_deviation],
  ],
  unit_linked: [
    ["Net present value", "money", ({ npv }) => npv.mean],
    ...RANGE,
    ["Profit margin", "rate", (result) => result.margin],
    ["Internal rate of return", "rate", (result) => result.irr],
    ["Payback year", "number", (result) => result.payback_year],
    ["Mean fund at maturity", "money", (result) => result.maturity_fund.mean],
  ],
};
