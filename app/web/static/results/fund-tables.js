// The tables of a portfolio that a fund publishes, and its risk with and without an error that all
// the reports share.

import { dataTable, panel, simulatedLoss } from "./parts.js";

/** The simulation to lead with: that in which the reports may be wrong together, if it was run. */
export const leadingSimulation = (simulation) => simulation?.with_mortality_error ?? simulation;

export function riskSentence(simulation, locale) {
  const { t, percent, number } = locale;
  const wrong = simulation.with_mortality_error;
  if (!wrong || simulation.mortality_error === 0) {
    return t("The simulation takes every report as right, so it understates the risk.");
  }
  const values = { chance: percent(wrong.probability_of_loss), paths: number(simulation.paths) };
  const loss =
    wrong.probability_of_loss === 0
      ? t(
          "If the reports may all be wrong together, still none of {paths} paths loses money.",
          values,
        )
      : t("If the reports may all be wrong together, the chance of a loss is {chance}.", values);
  if (!wrong.irr) return loss;
  const { p5, p95 } = wrong.irr.percentiles;
  const yields = { low: percent(p5), high: percent(p95) };
  return `${loss} ${t("Nine paths in ten yield between {low} and {high}.", yields)}`;
}

/** What the longest of the stresses on life expectancy does to the price. */
export function longerLivesSentence(stresses, { t, percent, money }) {
  const [longest] = stresses
    .filter(({ kind, change }) => kind === "life_expectancy" && change > 0)
    .sort((a, b) => b.change - a.change);
  if (!longest) return undefined;
  const values = { more: percent(longest.change, 0), price: money(longest.price) };
  return t("If everyone lives {more} longer than expected, it is worth {price}.", values);
}

export function twoSimulationsPanel(simulation, locale) {
  const { t, amount, percent, chance } = locale;
  const title = t("What if the reports are wrong together?");
  const rows = [
    ["Yield, 5th percentile", (run) => chance(run.irr?.percentiles.p5, 1)],
    ["Yield, 95th percentile", (run) => chance(run.irr?.percentiles.p95, 1)],
    ["Value, 5th percentile", (run) => amount(run.value.percentiles.p5)],
    ["Value, 95th percentile", (run) => amount(run.value.percentiles.p95)],
    ["Reserve for 19 paths in 20", (run) => amount(run.peak_cash.percentiles.p95)],
    ["Chance of a loss", (run) => simulatedLoss(simulation, run, locale)],
  ];
  const columns = [
    [t("Figure"), ([label]) => t(label)],
    [t("Reports may be wrong"), ([, show]) => show(simulation.with_mortality_error)],
    [t("Reports are right"), ([, show]) => show(simulation)],
  ];
  const note = t(
    "The luck of deaths averages out over many lives, but an error that the reports share does not. Its size here, {error}, is a judgement.",
    { error: percent(simulation.mortality_error) },
  );
  return panel(title, note, dataTable(title, columns, rows));
}

export function byLifeExpectancyPanel(bands, { t, amount, number }) {
  const title = t("By remaining life expectancy");
  const name = ({ from_years: from, to_years: to }) => (to === null ? `${from}+` : `${from}–${to}`);
  const columns = [
    [t("Years"), name],
    [t("Policies"), (band) => number(band.policies)],
    [t("Face amount"), (band) => amount(band.death_benefit)],
    [t("Price"), (band) => amount(band.price)],
  ];
  return panel(title, null, dataTable(title, columns, bands));
}

export function premiumsDuePanel(years, { t, amount }) {
  const title = t("Premiums if nobody dies");
  const columns = [
    [t("Year"), (row) => row.year],
    [t("Premiums"), (row) => amount(row.premium)],
  ];
  return panel(title, null, dataTable(title, columns, years));
}
