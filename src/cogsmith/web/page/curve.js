// The speed ratio with points to drag. It writes the law as a Fourier series.

import { clamp, flat } from "../viewer/arrays.js";
import { fill, make, makeSvg as draw, refill } from "../viewer/dom.js";
import { MM_IN_INCH, number } from "../viewer/format.js";
import { Series, evenly, motionOf } from "./series.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [300, 124, 36, 288, 9, 104];
const POINT_COUNTS = [4, 6, 8, 12];

export class RatioCurve {
  /** Receives the formula of each change. */
  onLaw = null;
  #scene = null;
  #written = null;
  #steps = 6;
  #drag = null;

  constructor() {
    [this.axes, this.line, this.handles] = [draw("g", { class: "axes" }), draw("path", { class: "ratio" }), draw("g", {})];
    this.svg = draw("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "group", "aria-label": "Speed ratio" });
    this.svg.append(this.axes, this.line, this.handles);
    this.lobes = make("select.shape", { "aria-label": "Lobes", onchange: () => this.#setLobes(Number(this.lobes.value)) });
    const counts = POINT_COUNTS.map((value) => make("option", { value, selected: value === this.#steps }, `${value} points`));
    const points = make("select.shape", { "aria-label": "Points", onchange: () => this.#setSteps(Number(points.value)) }, counts);
    const head = make("figcaption", {}, make("span", {}, "Drag the speed ratio"), this.lobes, points);
    this.element = make("figure.curve", { hidden: true }, head, this.svg);
  }

  /** Take the ratio of a result, unless the design's `law` is the one that was drawn here, over the same range. */
  update(scene, law) {
    const wasDrawn = this.#written !== null;
    const extent = (shown) => JSON.stringify([shown?.kind, shown?.design.range]);
    if (wasDrawn && law === this.#written && extent(scene) === extent(this.#scene)) return;
    this.#written = null;
    if (scene === this.#scene && !wasDrawn) return;
    this.#scene = scene;
    const chart = scene?.charts.find(({ name, follows_pose }) => name === "ratio" && follows_pose);
    const ratio = chart?.series[0];
    this.element.hidden = !ratio || !scene.motion;
    if (this.element.hidden) return;
    // A law is in millimeters, whatever the chart shows of a rack's travel.
    const rates = chart.y_label.endsWith("(in/rad)") ? flat(ratio.y).map((rate) => rate * MM_IN_INCH) : flat(ratio.y);
    const motion = motionOf(flat(ratio.x), rates, scene.motion.cyclic, !("stroke" in scene.values));
    this.ratio = (share) => motion.at(motion.start + (share * motion.span) / motion.lobes);
    this.series = Series.through(motion, this.#steps, this.ratio);
    this.lobes.hidden = !motion.closed;
    const option = (value) => make("option", { value, selected: value === motion.lobes }, value > 1 ? `${value} lobes` : "1 lobe");
    fill(this.lobes, motion.lobeChoices.map(option));
    this.#draw();
  }

  #setSteps(steps) {
    this.#steps = steps;
    this.series = Series.through(this.series.motion, steps, this.ratio);
    this.#draw();
  }

  #setLobes(lobes) {
    this.#write(new Series({ ...this.series.motion, lobes }, this.series.points));
  }

  #write(series) {
    this.series = series;
    this.ratio = (share) => series.at(share);
    this.#written = series.law;
    this.#draw();
    this.onLaw(this.#written);
  }

  #handle(index) {
    const handle = draw("circle", { r: 5.5, class: "handle", tabindex: 0, role: "slider", "aria-orientation": "vertical" });
    const move = (value) => this.#write(this.series.moved(index, value));
    handle.addEventListener("pointerdown", (event) => {
      handle.setPointerCapture(event.pointerId);
      this.#drag = { y: event.clientY, from: this.series.points[index] };
    });
    handle.addEventListener("pointermove", ({ clientY }) => {
      if (!this.#drag) return;
      const perPixel = (this.high - this.low) / (BOTTOM - TOP) / this.svg.getScreenCTM().d;
      move(clamp(this.#drag.from + (this.#drag.y - clientY) * perPixel, this.low, this.high));
    });
    handle.addEventListener("lostpointercapture", () => {
      this.#drag = null;
      this.#draw();
    });
    handle.addEventListener("keydown", (event) => {
      const way = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 }[event.key];
      if (!way) return;
      event.preventDefault();
      move(this.series.points[index] + way * (event.shiftKey ? 0.1 : 0.01) * this.series.motion.mean);
    });
    return handle;
  }

  #draw() {
    const { points, steps, motion } = this.series;
    const curve = evenly(127).map((i) => this.ratio(i / 126));
    if (!this.#drag) {
      const reach = Math.max(0.4, Math.ceil(15 * Math.max(...curve.map((value) => Math.abs(value / motion.mean - 1)))) / 10);
      [this.low, this.high] = [motion.mean * Math.max(1 - reach, 0), motion.mean * (1 + reach)];
    }
    const x = (share) => LEFT + share * (RIGHT - LEFT);
    const y = (value) => BOTTOM - ((value - this.low) / (this.high - this.low)) * (BOTTOM - TOP);
    const angle = (share) => `${number(motion.start + (share * motion.span) / motion.lobes, "", 4)}°`;
    const text = (content, left, top, anchor) => Object.assign(draw("text", { x: left, y: top, "text-anchor": anchor }), { textContent: content });
    refill(
      this.axes,
      [this.low, motion.mean, this.high].map((value) => [
        draw("path", { d: `M${LEFT} ${y(value)}H${RIGHT}` }),
        text(number(value, "", 3), LEFT - 9, y(value) + 3.5, "end"),
      ]),
      [0, 0.5, 1].map((share) => text(angle(share), x(share), HEIGHT - 5, "middle")),
    );
    this.line.setAttribute("d", `M${curve.map((value, i) => `${x(i / 126)} ${y(value)}`).join(" ")}`);
    if (this.handles.children.length !== points.length) fill(this.handles, points.map((_, index) => this.#handle(index)));
    points.forEach((value, index) => {
      const about = { "aria-label": `Ratio at ${angle(index / steps)}`, "aria-valuenow": value.toPrecision(4) };
      const range = { "aria-valuemin": this.low, "aria-valuemax": this.high };
      draw("circle", { cx: x(index / steps), cy: y(value), ...about, ...range }, this.handles.children[index]);
    });
  }
}
