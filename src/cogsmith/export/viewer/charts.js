// The charts: drawn one at a time once the page is up, with a cursor that follows the pose.

import { fill, make } from "./dom.js";
import { figure, sidewaysHeight } from "./figure.js";
import { showLegend } from "./legend.js";
import { coloring } from "./theme.js";

/** Charts out of sight wait this many milliseconds. They are drawn in the end, since printing cannot wait. */
const PATIENCE = 1500;

/** Hide the labels of points that would cover a higher one's, or be cut off. Pointing at a point still names it. */
function thinLabels(plot) {
  const frame = plot.getBoundingClientRect();
  const labels = [...plot.querySelectorAll(".textpoint")].map((label) => ({ label, box: label.getBoundingClientRect() }));
  const kept = [];
  for (const { label, box } of labels.sort((a, b) => a.box.top - b.box.top)) {
    const covers = (other) => box.left < other.right + 4 && other.left < box.right + 4 && box.top < other.bottom - 1;
    const fits = box.left >= frame.left && box.right <= frame.right && !kept.some(covers);
    label.style.visibility = fits ? "" : "hidden";
    if (fits) kept.push(box);
  }
}

export class Charts {
  #cards = new Map();
  #stop = new AbortController();
  #timer = 0;
  #library = null;

  /** `loadPlotly()` resolves to the plotly library. It is called once, when a chart is first drawn.
   * `lazy` charts are drawn only while they are in sight. */
  constructor(element, clock, loadPlotly, lazy = false) {
    Object.assign(this, { element, clock, loadPlotly, lazy });
    this.grid = make("div.cog-charts");
    fill(element, make("h2", {}, "Charts"), this.grid);
    const cardOf = ({ target }) => [...this.#cards.values()].find((card) => card.plot === target) ?? {};
    this.sight = new IntersectionObserver((entries) => {
      for (const entry of entries) cardOf(entry).inSight = entry.isIntersecting;
      this.#schedule();
      this.#moveCursors();
    });
    this.sizes = new ResizeObserver((entries) => {
      if (matchMedia("print").matches) return;
      for (const card of entries.map(cardOf)) card.stale ||= card.width !== card.plot?.clientWidth;
      this.#schedule();
    });
    clock.addEventListener("change", () => this.#moveCursors(), { signal: this.#stop.signal });
    addEventListener("beforeprint", () => this.#drawAll(), { signal: this.#stop.signal });
  }

  update({ charts }) {
    const old = this.#cards;
    this.#cards = new Map();
    charts.forEach((chart, index) => {
      const key = `${index}:${chart.name}`;
      const card = Object.assign(old.get(key) ?? this.#card(), { chart, stale: true });
      old.delete(key);
      card.title.textContent = chart.title;
      showLegend(card.legend, chart, card.hidden, () => this.#draw(Object.assign(card, { stale: true })));
      card.element.classList.toggle("cog-tall", chart.equal_axes);
      card.element.classList.toggle("cog-map", chart.equal_axes && chart.field !== null);
      this.#cards.set(key, card);
      if (!card.element.parentNode) this.grid.insertBefore(card.element, this.grid.children[index] ?? null);
      card.element.style.order = index;
    });
    for (const card of old.values()) {
      this.sight.unobserve(card.plot);
      this.sizes.unobserve(card.plot);
      this.plotly?.purge(card.plot);
      card.element.remove();
    }
    this.element.hidden = !charts.length;
    this.#schedule();
  }

  destroy() {
    this.update({ charts: [] });
    this.#stop.abort();
  }

  #card() {
    const [title, plot, cursor] = [make("strong"), make("div.cog-plot"), make("div.cog-cursor", { hidden: true })];
    this.sight.observe(plot);
    this.sizes.observe(plot);
    const legend = make("div.cog-legend", { role: "group", "aria-label": "Series" });
    const element = make("figure", {}, make("figcaption", {}, title, legend), make("div.cog-plot-frame", {}, plot, cursor));
    return { title, legend, hidden: new Set(), plot, cursor, element };
  }

  #schedule(wait = PATIENCE) {
    clearTimeout(this.#timer);
    const stale = [...this.#cards.values()].filter((card) => card.stale);
    const card = stale.find(({ inSight }) => inSight) ?? (!this.lazy && stale[0]);
    if (card) this.#timer = setTimeout(() => this.#draw(card), card.inSight ? 30 : wait);
  }

  /** A chart out of sight may still be that of an earlier scene, which must not be printed. */
  #drawAll() {
    for (const card of this.#cards.values()) this.#draw(card);
  }

  async #draw(card) {
    try {
      this.plotly ??= await (this.#library ??= this.loadPlotly());
      if (!card.stale || !card.element.parentNode) return;
      const { plot } = card;
      const isNew = !card.width;
      Object.assign(card, { stale: false, width: plot.clientWidth });
      // A hidden chart has no size; it is drawn when it gets one.
      if (!card.width) return;
      plot.style.setProperty("--cog-rows", `${sidewaysHeight(card.chart, card.width)}px`);
      const { data, layout, config } = figure(card.chart, coloring(this.element), card.width);
      const first = card.chart.field ? 1 : 0;
      card.chart.series.forEach(({ label }, index) => (data[first + index].visible = !card.hidden.has(label)));
      await this.plotly.react(plot, data, { ...layout, width: card.width, height: plot.clientHeight }, config);
      // With a view box, the picture shrinks to fit a printed page.
      for (const svg of plot.querySelectorAll(".main-svg")) {
        svg.setAttribute("viewBox", `0 0 ${card.width} ${plot.clientHeight}`);
      }
      if (isNew) this.#listen(card);
      this.#moveCursors();
    } catch (error) {
      card.stale = false;
      fill(card.plot, make("p", {}, `This chart could not be drawn: ${error.message}`));
      console.error(error);
    } finally {
      this.#schedule(30);
    }
  }

  #listen(card) {
    thinLabels(card.plot);
    card.plot.on("plotly_afterplot", () => {
      thinLabels(card.plot);
      this.#moveCursors();
    });
    card.plot.on("plotly_click", ({ points }) => {
      if (!card.chart.follows_pose || typeof points[0]?.x !== "number") return;
      this.clock.play(false);
      this.clock.seek(points[0].x);
    });
  }

  /** The cursor lies over the chart, since asking plotly to move a line would redraw all of it. */
  #moveCursors() {
    for (const { chart, plot, cursor, inSight } of this.#cards.values()) {
      const { xaxis, yaxis } = plot._fullLayout ?? {};
      if (!inSight || !xaxis?.c2p) continue;
      const x = chart.follows_pose && this.clock.span ? xaxis.c2p(this.clock.pose) : NaN;
      cursor.hidden = !(x >= -0.5 && x <= xaxis._length + 0.5);
      if (cursor.hidden) continue;
      cursor.style.height = `${yaxis._length}px`;
      cursor.style.transform = `translate(${xaxis._offset + x}px, ${yaxis._offset}px)`;
    }
  }
}
