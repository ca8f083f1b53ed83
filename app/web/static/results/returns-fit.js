// The lognormal and the two-regime model of a fund's returns, drawn against those returns.

import { MODEL_NAMES } from "../forms/unit-linked.js";
import { withError } from "./fits.js";
import { answer, chartPanel, dataTable, figures, panel, percentAxis, yearAxis } from "./parts.js";

const RETURN_PARAMETERS = {
  mu: "Mean log return μ",
  sigma: "Volatility σ",
  mu1: "Mean μ1",
  sigma1: "Volatility σ1",
  p12: "Switch 1 → 2",
  mu2: "Mean μ2",
  sigma2: "Volatility σ2",
  p21: "Switch 2 → 1",
};

export function returnsView(result, locale) {
  const { t, chance, number } = locale;
  const best = result[result.preferred];
  const parameter = ([key, label]) =>
    key in best.parameters && [
      t(label),
      withError(chance, best.parameters[key], best.standard_errors?.[key]),
    ];
  const why = t("Of the two, it has the lower BIC on these {n} returns.", {
    n: number(result.observations),
  });
  return {
    lead: [
      answer(t("Preferred model"), t(MODEL_NAMES[result.preferred]), why),
      figures([
        [t("Yearly drift"), chance(best.yearly_drift)],
        [t("Yearly volatility"), chance(best.yearly_volatility)],
        ...Object.entries(RETURN_PARAMETERS).map(parameter),
      ]),
    ],
    panels: [
      returnsPanel(result, locale),
      result.regime_2_probabilities?.length > 0 &&
        regimePanel(result.regime_2_probabilities, locale),
      modelsPanel(result, locale),
    ],
  };
}

const normal = (at, mean, deviation) =>
  Math.exp(-0.5 * ((at - mean) / deviation) ** 2) / (deviation * Math.sqrt(2 * Math.PI));

/** The density of one period's log return. The regimes are weighted by their long-run shares. */
function density({ model, mu, sigma, mu1, sigma1, p12, mu2, sigma2, p21 }, at) {
  if (model === "lognormal") return normal(at, mu, sigma);
  const first = p21 / (p12 + p21);
  return first * normal(at, mu1, sigma1) + (1 - first) * normal(at, mu2, sigma2);
}

function returnsPanel(result, locale) {
  const { t, percent, chance } = locale;
  const logs = result.log_returns;
  const [low, high] = [Math.min(...logs), Math.max(...logs)];
  const bins = Math.min(40, Math.ceil(2 * Math.sqrt(logs.length)));
  const step = (high - low) / bins;
  const points = Array.from({ length: bins }, (_, bin) => [low + (bin + 0.5) * step, 0]);
  for (const each of logs) {
    points[Math.min(bins - 1, Math.floor((each - low) / step))][1] += 1 / logs.length;
  }
  const places = Array.from({ length: 4 * bins + 1 }, (_, index) => low + (index * step) / 4);
  const curve = (model, tone) => {
    const height = (at) => step * density(result[model].parameters, at);
    return {
      name: t(MODEL_NAMES[model]),
      mark: "line",
      tone,
      points: places.map((at) => [at, height(at)]),
    };
  };
  const spec = {
    title: t("The models against the returns"),
    x: { label: t("Log returns"), tick: (value) => percent(value, 2), step },
    y: { ...percentAxis(locale), format: chance },
    series: [
      { name: t("Observed"), mark: "bars", tone: "soft", points },
      curve("lognormal", 2),
      ...(result.rsln2 ? [curve("rsln2", 1)] : []),
    ],
  };
  return chartPanel(spec, t("The share of periods with each return, and what each model expects."));
}

function regimePanel(chances, locale) {
  const { t } = locale;
  const points = chances.map((chance, index) => [index + 1, chance]);
  const title = t("Chance of regime 2");
  const shown = [
    { mark: "area", tone: "faint", points },
    { name: title, mark: "line", tone: 1, points },
  ];
  const spec = { title, x: yearAxis(t("Period")), y: percentAxis(locale), series: shown };
  return chartPanel(spec, t("When the market was most likely in its second regime."));
}

function modelsPanel(result, { t, number, fixed, chance }) {
  const title = t("The models side by side");
  const rows = [result, ...result.windows].flatMap((fits) =>
    ["lognormal", "rsln2"]
      .filter((model) => fits[model])
      .map((model) => ({ ...fits[model], model, periods: fits.observations })),
  );
  const columns = [
    [t("Model"), (row) => t(MODEL_NAMES[row.model])],
    [t("Last periods"), (row) => number(row.periods)],
    [t("Yearly drift"), (row) => chance(row.yearly_drift)],
    [t("Yearly volatility"), (row) => chance(row.yearly_volatility)],
    [t("AIC"), (row) => fixed(row.aic, 1)],
    [t("BIC"), (row) => fixed(row.bic, 1)],
  ];
  return panel(title, null, dataTable(title, columns, rows));
}
