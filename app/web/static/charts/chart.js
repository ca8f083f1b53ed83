// A chart that fits its box, with a legend, and a readout under the pointer.
//
// A chart is `{title, x, y, series, rules}`. An axis has `tick` and `format` to write its values,
// and may be `log`, or `whole`. `x` may have the `step` between bars, or a `margin` at its ends. A
// series is `{name, mark, tone, points}`; one without a name is only decoration. A rule is an
// upright line, `{at, label}`.

import { fill, h } from "../core/dom.js";
import { draw } from "./drawing.js";

// A result that follows the typing is drawn again and again, and must not jump to its width.
let lastWidth = 640;

export class Chart {
  #plot = h("div", { class: "plot" });
  #width = lastWidth;

  constructor(spec) {
    const named = spec.series.filter((series) => series.name);
    const legend = named.map((series) => h("li", {}, swatch(series), series.name));
    const notes = named.length > 1 && h("ul", { class: "legend" }, legend);
    this.element = h("div", { class: "chart" }, this.#plot, notes);
    this.show(spec);
    new ResizeObserver(([{ contentRect }]) => {
      if (!contentRect.width || contentRect.width === this.#width) return;
      this.#width = lastWidth = contentRect.width;
      // The height follows the width, and may not change while sizes are being reported.
      requestAnimationFrame(() => this.show(this.spec));
    }).observe(this.#plot);
  }

  show(spec) {
    this.spec = spec;
    const drawing = draw(spec, this.#width, this.#width > 480 ? 250 : 220);
    fill(this.#plot, drawing.element);
    if (spec.x.format) addReadout(this.#plot, drawing, spec);
  }
}

const swatch = ({ mark, tone, dashed }) =>
  h("span", { class: `swatch ${mark} tone-${tone}${dashed ? " dashed" : ""}` });

function addReadout(plot, drawing, { x, y, series }) {
  const named = series.filter((each) => each.name);
  const places = named.flatMap((each) => each.points.map(([at]) => at));
  let shown = [];
  const hide = () => shown.forEach((element) => element.remove());
  drawing.element.addEventListener("pointerleave", hide);
  drawing.element.addEventListener("pointermove", (event) => {
    const pixel = event.clientX - plot.getBoundingClientRect().left;
    const distance = (at) => Math.abs(drawing.x(at) - pixel);
    const nearest = places.reduce((best, at) => (distance(at) < distance(best) ? at : best));
    const lines = named.map((each) => {
      const values = each.points.findLast(([at]) => at === nearest)?.slice(1);
      const text = values?.map((value) => y.format(value)).join(" – ");
      return values && h("div", {}, swatch(each), `${each.name}: ${text}`);
    });
    const side = pixel > plot.clientWidth / 2 ? "left" : "right";
    const head = h("strong", {}, `${x.label}: ${x.format(nearest)}`);
    hide();
    shown = [drawing.cursor(nearest), h("div", { class: `readout ${side}` }, head, lines)];
    drawing.element.append(shown[0]);
    plot.append(shown[1]);
  });
}
