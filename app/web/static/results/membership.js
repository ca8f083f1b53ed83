// A fuzzy figure: its membership curve, its three triangles, and a slider through its alpha-cuts.

import { Chart } from "../charts/chart.js";
import { fill, h, labelled } from "../core/dom.js";
import { dataTable, numbersBehind, panel } from "./parts.js";

const TRIANGLES = [
  ["secant", "Secant", 2],
  ["gradient", "Gradient", 3],
  ["expected_interval", "Expected interval", 4],
];

export const isRange = ([widest]) => widest.high - widest.low > 1e-9 * Math.abs(widest.high);

const RANGE = "Across all the views given, it could be anywhere from {low} to {high}.";

export const rangeSentence = (cuts, { t, money }, text = RANGE) =>
  isRange(cuts) && t(text, { low: money(cuts[0].low), high: money(cuts[0].high) });

/** The points of the membership curve, up its low side and down its high one. */
export function outlineOf(cuts) {
  const side = (end) => cuts.map((cut) => [cut[end], cut.alpha]);
  return [...side("low"), ...side("high").reverse()];
}

/** `rules` mark amounts to compare with, such as an offer. */
export function membershipPanel(locale, label, { alpha_cuts: cuts, approximations }, rules = []) {
  const { t, number, amount, short } = locale;
  const title = t("How wide is the range?");
  if (!isRange(cuts)) {
    return panel(title, t("Every input is a single figure, so there is no range to draw."));
  }
  const outline = outlineOf(cuts);
  const spec = {
    title,
    x: { label, tick: short, margin: true },
    y: { tick: number },
    rules,
    series: [
      { mark: "area", tone: "faint", points: outline },
      { name: t("Exact"), mark: "line", tone: 1, points: outline },
      ...(approximations ? triangles(approximations, t) : []),
    ],
  };
  const chart = new Chart(spec);
  const columns = [
    [t("Level of confidence"), (cut) => number(cut.alpha)],
    [t("Lowest"), (cut) => amount(cut.low)],
    [t("Highest"), (cut) => amount(cut.high)],
  ];
  return panel(
    title,
    t("Level 0 admits every view; level 1, only the likeliest. A level is not a probability."),
    chart.element,
    slider(locale, cuts, ({ alpha, low, high }) => {
      const cut = {
        mark: "span",
        tone: 1,
        points: [
          [low, alpha],
          [high, alpha],
        ],
      };
      chart.show({ ...spec, series: [...spec.series, cut] });
    }),
    approximations && trianglesTable(locale, approximations),
    numbersBehind(locale, title, columns, cuts),
  );
}

const triangles = (approximations, t) =>
  TRIANGLES.map(([key, name, tone]) => {
    const { low, mode, high } = approximations[key];
    const points = [
      [low, 0],
      [mode, 1],
      [high, 0],
    ];
    return { name: t(name), mark: "line", dashed: true, tone, points };
  });

function slider({ t, number, money }, cuts, onchange) {
  const last = cuts.length - 1;
  const input = h("input", { type: "range", min: 0, max: last, value: last / 2, oninput: move });
  const output = h("output");
  function move() {
    const cut = cuts[input.value];
    const values = { level: number(cut.alpha), low: money(cut.low), high: money(cut.high) };
    const text = t("At level {level}: {low} to {high}", values);
    input.setAttribute("aria-valuetext", text);
    fill(output, text);
    onchange(cut);
  }
  move();
  return h("div", { class: "slider" }, labelled(t("Level of confidence"), input), output);
}

function trianglesTable({ t, amount, chance }, approximations) {
  const rows = TRIANGLES.map(([key, name]) => {
    const { low, high } = approximations[key].quality.overall.weighted_error;
    const error = low === null || high === null ? null : Math.max(low, high);
    return { ...approximations[key], name, error };
  });
  const columns = [
    [t("Approximation"), (row) => t(row.name)],
    [t("Lowest"), (row) => amount(row.low)],
    [t("Likeliest"), (row) => amount(row.mode)],
    [t("Highest"), (row) => amount(row.high)],
    [t("Mean error"), (row) => chance(row.error)],
  ];
  return [
    dataTable(t("Approximation"), columns, rows),
    rows.some((row) => row.error === null) &&
      h(
        "p",
        { class: "hint" },
        t("A relative error does not exist where the exact figure is zero."),
      ),
  ];
}
