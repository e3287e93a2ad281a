// The whole viewer. Its pieces work alone too, inside an element of class "cog".

import { Charts } from "./charts.js";
import { showChecks, showVerdict } from "./checks.js";
import { Clock } from "./clock.js";
import { showChapters, showOpening, showSchematic } from "./contents.js";
import { fill, make } from "./dom.js";
import { Sight } from "./sight.js";
import { Stage } from "./stage.js";
import { showDesign, showNotes, showValues } from "./values.js";

export { Charts, Clock, Stage, showChecks, showDesign, showNotes, showValues, showVerdict };

const [FEW_VALUES, FEW_CHARTS] = [30, 2];

function showFigures(element, { figures = [] }) {
  element.hidden = !figures.length;
  fill(element, figures.map(({ title, source }) => [make("h2", {}, title), make("img.cog-photo", { src: source, alt: title })]));
}

/**
 * Draw `scene` in `element`. `loadPlotly()` resolves to the plotly library; `lazyCharts` wait to be seen.
 * With `onRemedy(changes)`, a failed check's remedies are buttons.
 * Returns `{update(scene, isNew), destroy(), clock, stage}`. `update` keeps the pose, the camera and the switches,
 * unless the scene is of another kind or `isNew` says so.
 */
export function mount(element, scene, { loadPlotly = async () => globalThis.Plotly, lazyCharts = false, onRemedy } = {}) {
  const [title, verdict] = [make("h1"), make("div", { role: "status" })];
  const [picture, checks, figures, values, plots, notes, design] = Array.from({ length: 7 }, () => make("section.cog-card"));
  const [schematic, inputs] = Array.from({ length: 2 }, () => make("section.cog-card", { hidden: true }));
  const [opening, subtitle, brand] = [make("div", { hidden: true }), make("span.cog-subtitle", { hidden: true }), make("span.cog-brand")];
  const footer = make("footer.cog-subtitle", { hidden: true });
  picture.ariaLabel = "Parts";
  checks.classList.add("cog-beside");
  element.classList.add("cog", "cog-viewer");
  fill(
    element,
    make("header", {}, title, subtitle, verdict, brand),
    opening,
    make("div.cog-top", {}, picture, checks),
    figures,
    schematic,
    inputs,
    values,
    plots,
    make("div.cog-bottom", {}, notes, design),
    footer,
  );
  const clock = new Clock();
  const stage = new Stage(picture, clock);
  const charts = new Charts(plots, clock, loadPlotly, lazyCharts);
  const sight = new Sight([values, plots, notes, design]);

  let kind = null;

  /** Only a report's scene has contents. Any other lists its values as they come. */
  function showContents(next) {
    const { contents } = next;
    title.textContent = contents?.title ?? next.kind;
    brand.textContent = contents?.made_by ?? "Cogsmith";
    for (const piece of [subtitle, opening, schematic, inputs, footer]) piece.hidden = !contents;
    if (!contents) return showValues(values, next);
    subtitle.textContent = contents.subtitle;
    footer.textContent = `Calculated with ${contents.made_by}.`;
    showOpening(opening, contents);
    showSchematic(schematic, contents);
    showChapters(inputs, "Inputs", contents.inputs, true);
    showChapters(values, "Values", contents.values, false);
  }

  function update(next, isNew = next.kind !== kind) {
    kind = next.kind;
    showVerdict(verdict, next);
    showChecks(checks, next, (check) => stage.show(check), onRemedy);
    showFigures(figures, next);
    sight.update(values, () => showContents(next), isNew);
    sight.update(notes, () => showNotes(notes, next), isNew);
    sight.update(design, () => showDesign(design, next), isNew);
    if (isNew) clock.update(null);
    clock.update(next.parts.length ? next.motion : null);
    stage.update(next, isNew);
    // Without parts, the charts are the picture; nor should a long list of values bury many of them.
    const valuesLead = next.parts.length > 0 && (next.sections?.length > 0 || Object.keys(next.values).length <= FEW_VALUES || next.charts.length <= FEW_CHARTS);
    const [first, second] = valuesLead || next.contents ? [values, plots] : [plots, values];
    if (first.nextSibling !== second) first.after(second);
    sight.update(plots, () => charts.update(next), isNew);
  }

  function destroy() {
    clock.play(false);
    stage.destroy();
    charts.destroy();
    sight.destroy();
    fill(element);
  }

  update(scene);
  return { update, destroy, clock, stage };
}
