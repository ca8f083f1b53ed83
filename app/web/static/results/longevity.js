// A buyer's risk at an offer. Its chance of a loss never stands without that of a longer life.

import { dataTable, panel, qualified } from "./parts.js";

// A chance below this would be written as none, or as "<0.1%".
const isTelling = (each) => each.probability_of_loss >= 0.0005;

/** The longer life to set beside the stated one: half as long again, unless that too looks safe. */
function tellingCase({ if_longer: cases = [] }) {
  const known = cases.filter((each) => each.probability_of_loss !== null);
  const telling = known.find((each) => each.factor >= 1.5 && isTelling(each));
  return telling ?? known.at(-1);
}

export function lossFigure(offer, { t, percent }) {
  const longer = tellingCase(offer);
  const note = longer
    ? t("{chance} if life is {more} longer", {
        chance: percent(longer.probability_of_loss),
        more: percent(longer.factor - 1),
      })
    : t("only if the life expectancy is right");
  return qualified(percent(offer.probability_of_loss), note);
}

export function lossSentence(offer, { t, percent }) {
  const longer = tellingCase(offer);
  if (!longer) return undefined;
  const values = {
    more: percent(longer.factor - 1),
    from: percent(offer.probability_of_loss),
    to: percent(longer.probability_of_loss),
    irr: percent(longer.irr),
  };
  if (!isTelling(longer) && longer.irr !== null) {
    return t(
      "Even if the insured lives {more} longer than expected, a loss is unlikely, and the offer yields {irr}.",
      values,
    );
  }
  return t(
    "If the insured lives {more} longer than expected, the buyer's chance of a loss goes from {from} to {to}.",
    values,
  );
}

export function longerLifePanel({ offer, life_expectancy_months: expectancy }, locale) {
  const { t, percent, chance, months } = locale;
  const title = t("What if the insured lives longer?");
  const rows = [{ ...offer, factor: 1, life_expectancy_months: expectancy }, ...offer.if_longer];
  const name = ({ factor }) =>
    factor === 1 ? t("As expected") : t("{more} longer", { more: percent(factor - 1) });
  const columns = [
    [t("Life"), name],
    [t("Life expectancy"), (row) => months(row.life_expectancy_months)],
    [t("Yield at the offer"), (row) => chance(row.irr, 1)],
    [t("Chance of a loss"), (row) => percent(row.probability_of_loss)],
  ];
  const why = t("Reports that were too short are the best-known way for a buyer to lose money.");
  return panel(title, [why, rangeNote(offer.range, locale)], dataTable(title, columns, rows));
}

function rangeNote({ irr, probability_of_loss: loss }, { t, percent }) {
  if (irr.low === null || irr.high === null || irr.high - irr.low < 1e-9) return undefined;
  const values = { low: percent(irr.low), high: percent(irr.high), most: percent(loss.high) };
  const text =
    "Across the views given, the yield runs from {low} to {high}, and the chance of a loss up to {most}.";
  return ` ${t(text, values)}`;
}
