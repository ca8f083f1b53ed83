// All the SVG of every chart. Colours and strokes come from the style sheet, by class.

import { svg } from "../core/dom.js";
import { linearScale, logScale } from "./scales.js";

const LETTER_WIDTH = 6.6;

/** The drawing, and `x`, which gives the pixel of a value along the bottom. */
export function draw({ title, x: across, y: up, series, rules = [] }, width, height) {
  const points = series.flatMap((each) => each.points);
  const heights = points.flatMap((point) => point.slice(1));
  const ys = up.log ? logScale(heights) : linearScale([0, ...heights], height / 55, {});
  const left = 12 + LETTER_WIDTH * Math.max(...ys.ticks.map((tick) => up.tick(tick).length));
  const box = { left, right: width - 18, top: rules.length ? 22 : 10, bottom: height - 40 };

  const barWidth = series.some((each) => each.mark === "bars") ? (across.step ?? 1) : 0;
  const places = [...points.map(([at]) => at), ...rules.map((rule) => rule.at)];
  const margin = across.margin ? (Math.max(...places) - Math.min(...places)) / 25 : barWidth / 2;
  const reach = places.flatMap((at) => [at - margin, at + margin]);
  const xs = linearScale(reach, (box.right - left) / 75, { tight: true, whole: across.whole });
  const x = (value) => left + xs.share(value) * (box.right - left);
  const y = (value) => box.bottom - ys.share(value) * (box.bottom - box.top);

  const label = (text, attributes) => svg("text", attributes, text);
  const element = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title },
    ys.ticks.map((tick) => [
      line(left, y(tick), box.right, y(tick), tick === 0 ? "zero" : "gridline"),
      label(up.tick(tick), { x: left - 8, y: y(tick) + 4, "text-anchor": "end" }),
    ]),
    xs.ticks.map((tick) => label(across.tick(tick), { x: x(tick), y: box.bottom + 17 })),
    label(across.label, { x: (left + box.right) / 2, y: height - 4 }),
    series.map((each) =>
      svg("path", {
        class: `${each.mark} tone-${each.tone}${each.dashed ? " dashed" : ""}`,
        d: OUTLINES[each.mark](each.points, x, y, barWidth),
      }),
    ),
    rules.map((rule, index) => {
      const at = x(rule.at);
      const room = (LETTER_WIDTH * rule.label.length) / 2;
      const isCrowded = rules
        .slice(0, index)
        .some((other) => Math.abs(x(other.at) - at) < 2 * room);
      const place = { x: Math.min(Math.max(at, room), width - room), y: isCrowded ? 36 : 13 };
      return [
        line(at, box.top - 4, at, box.bottom, "rule"),
        label(rule.label, { class: "rule-label", ...place }),
      ];
    }),
  );
  return { element, x, cursor: (at) => line(x(at), box.top, x(at), box.bottom, "rule") };
}

const line = (x1, y1, x2, y2, name) => svg("line", { x1, y1, x2, y2, class: name });

const through = (pixels) => `M${pixels.map((pair) => pair.map((at) => at.toFixed(1))).join("L")}`;

// A point is [x, y]; that of a band is [x, low, high].
const OUTLINES = {
  line: (points, x, y) => through(points.map(([at, value]) => [x(at), y(value)])),
  band: (points, x, y) => {
    const edge = (index) => points.map((point) => [x(point[0]), y(point[index])]);
    return `${through([...edge(1), ...edge(2).reverse()])}Z`;
  },
  area: (points, x, y) =>
    OUTLINES.band(
      points.map((point) => [...point, 0]),
      x,
      y,
    ),
  bars: (points, x, y, width) =>
    points
      .map(([at, value]) =>
        OUTLINES.area(
          [
            [at - 0.4 * width, value],
            [at + 0.4 * width, value],
          ],
          x,
          y,
        ),
      )
      .join(""),
};
OUTLINES.span = OUTLINES.line;
// A stroke of no length with round ends is a dot.
OUTLINES.dots = (points, x, y) =>
  points.map((point) => `${OUTLINES.line([point], x, y)}h0`).join("");
