// A fitted mortality law or model of interest, drawn against its data.
//
// Each view takes the reply's `result` and gives `{lead, panels}`: the answer with its figures, and
// the charts.

import {
  answer,
  chartPanel,
  figures,
  numbersBehind,
  percentAxis,
  qualified,
  yearAxis,
} from "./parts.js";

/** An estimate with its standard error, where it has one. */
export const withError = (write, value, error) =>
  typeof error === "number" ? qualified(write(value), `± ${write(error, 2)}`) : write(value);

const series = (name, mark, tone, rows, x, y) => {
  return { name, mark, tone, points: rows.map((row) => [row[x], row[y]]) };
};

export function lawView(result, locale) {
  const { t, significant, percent } = locale;
  const { mortality, standard_errors: errors, residuals: rows } = result;
  const [first, last] = result.ages;
  const parameter = (key, label) =>
    typeof mortality[key] === "number" && [
      t(label),
      withError(significant, mortality[key], errors[key]),
    ];
  const positive = (key) => rows.filter((row) => row[key] > 0);
  const spec = {
    title: t("The law against the table"),
    x: yearAxis(t("Age")),
    y: { log: true, tick: (rate) => percent(rate, 12), format: significant },
    series: [
      series(t("Table"), "dots", 2, positive("table_rate"), "age", "table_rate"),
      series(t("Fitted"), "line", 1, positive("fitted_rate"), "age", "fitted_rate"),
    ],
  };
  const columns = [
    [t("Age"), (row) => row.age],
    [t("Table"), (row) => significant(row.table_rate)],
    [t("Fitted"), (row) => significant(row.fitted_rate)],
  ];
  const residuals = {
    title: t("Residuals"),
    x: yearAxis(t("Age")),
    y: { tick: significant, format: significant },
    series: [series(t("Residuals"), "bars", 1, rows, "age", "residual")],
  };
  const name = t(mortality.law === "makeham" ? "Makeham" : "Gompertz");
  const ages = t("Fitted to the ages from {first} to {last}.", { first, last });
  return {
    lead: [
      answer(t("Fitted law"), name, result.table?.name, ages),
      figures([
        parameter("a", "Constant force a"),
        parameter("b", "Ageing force b"),
        parameter("c", "Yearly growth c"),
        [t("Root mean square error"), significant(result.rmse)],
      ]),
    ],
    panels: [
      chartPanel(
        spec,
        t("The chance of dying within a year, on a logarithmic scale."),
        numbersBehind(locale, spec.title, columns, rows),
      ),
      chartPanel(residuals, t("The table less the law, in the figure that was fitted.")),
    ],
  };
}

export function cirView(result, locale) {
  const { t, significant, chance, number } = locale;
  const { standard_errors: errors, steps } = result;
  const spec = {
    title: t("The model against the rates"),
    x: yearAxis(t("Period")),
    y: percentAxis(locale),
    series: [
      series(t("Observed"), "dots", 2, steps, "period", "observed"),
      series(t("Forecast"), "line", 1, steps, "period", "fitted"),
    ],
  };
  const columns = [
    [t("Period"), (row) => row.period],
    [t("Observed"), (row) => chance(row.observed, 3)],
    [t("Forecast"), (row) => chance(row.fitted, 3)],
  ];
  const sentence = result.cir
    ? t("A gap from the long-run rate halves in {n} years.", {
        n: number(Math.LN2 / result.kappa, 1),
      })
    : t("These estimates cannot be used in a quote.");
  const note = t("Each rate, beside its forecast from the one before.");
  return {
    lead: [
      answer(t("Long-run rate θ"), chance(result.theta), sentence),
      figures([
        [t("Long-run rate θ"), withError(chance, result.theta, errors?.theta)],
        [t("Speed of reversion κ"), withError(significant, result.kappa, errors?.kappa)],
        [t("Volatility σ"), withError(significant, result.sigma, errors?.sigma)],
        [t("Short rate now"), chance(result.r0)],
        [t("Root mean square error"), chance(result.in_sample_error.rmse, 3)],
        [t("Log-likelihood"), number(result.log_likelihood)],
      ]),
    ],
    panels: [chartPanel(spec, note, numbersBehind(locale, spec.title, columns, steps))],
  };
}
