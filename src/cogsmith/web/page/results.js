// Keeping the picture, the progress and the faults in step with the work.

import { loadScript } from "../viewer/dom.js";
import { mount } from "../viewer/viewer.js";
import { failure, faultsOf, fetchScene } from "./api.js";
import { applyRemedy } from "./changes.js";
import { Solver } from "./solver.js";
import { Status } from "./status.js";
import { uploadContents } from "./storage.js";

/** A number is often wrong while it is half typed, so a fault waits for a pause of this many milliseconds. */
const TYPING_PAUSE = 500;
/** The parts stand still for this many milliseconds after an edit, since painting their motion slows the answer. */
const STILL_AFTER_EDIT = 200;

const loadPlotly = () => loadScript("/plotly.js").then(() => globalThis.Plotly);

/** Sends "drawn" after each new scene, "rows" as a study finishes some, and "stopped" when the work ends without a scene. */
export class Results extends EventTarget {
  viewer = null;
  scene = null;
  /** True while the picture is not that of the design as it stands. */
  isStale = true;
  #editedAt = 0;
  #timer = 0;
  #stillTimer = 0;

  constructor(element, statusElement, work, form, locate) {
    super();
    Object.assign(this, { element, work, form });
    this.status = new Status(statusElement, { locate, cancel: () => this.cancel(), retry: () => this.#retry() });
    this.solver = new Solver({
      wanted: () => this.#holdStill(),
      busy: (isBusy) => {
        element.ariaBusy = String(isBusy);
        this.status.busy(isBusy);
      },
      progress: (report) => this.status.progress(report),
      scene: (scene, state, isLatest) => {
        this.#draw(scene, state);
        if (isLatest) this.#showFaults([]);
      },
      rows: (rows, state) => this.dispatchEvent(new CustomEvent("rows", { detail: { rows, state } })),
      failure: (error) => {
        this.dispatchEvent(new Event("stopped"));
        this.fail(error);
      },
    });
    for (const need of ["needsolids", "needoverlays"]) element.addEventListener(need, () => this.update());
  }

  update() {
    const { now } = this.work;
    this.#editedAt = performance.now();
    if (now.behind === "design") return;
    if (now.faults.length) {
      this.solver.cancel();
      this.fail(now);
    } else {
      const stage = this.#continues(now) ? this.viewer.stage : null;
      this.solver.solve(now, { solids: stage?.wantsSolids ?? false, overlays: stage?.wantsOverlays ?? false });
    }
  }

  /** The design as it stands has no result. */
  fail(error) {
    this.isStale = true;
    clearTimeout(this.#timer);
    const faults = faultsOf(error);
    const { now } = this.work;
    const show = () => {
      const wait = this.#editedAt + TYPING_PAUSE - performance.now();
      if (wait > 0) this.#timer = setTimeout(show, wait);
      else if (this.work.now.design === now.design) this.#showFaults(faults, error.canRetry);
    };
    if (!this.viewer) this.#restorePicture().finally(show);
    else show();
  }

  /** Something beside the design went wrong, such as a file that cannot be opened. */
  complain(error) {
    if (error.isLost) this.fail(error);
    else this.status.show(faultsOf(error));
  }

  #holdStill() {
    this.viewer?.clock.hold(true);
    clearTimeout(this.#stillTimer);
    this.#stillTimer = setTimeout(() => this.viewer?.clock.hold(false), STILL_AFTER_EDIT);
  }

  #showFaults(faults, canRetry = false) {
    clearTimeout(this.#timer);
    this.isStale = faults.length > 0;
    this.element.classList.toggle("stale", this.isStale);
    this.status.show(faults, { hasPicture: this.viewer !== null, canRetry });
    this.form.showFaults(faults);
  }

  /** Whether a state is an edit of the design in the picture. */
  #continues({ opened, design }) {
    return design.kind === this.scene?.kind && opened === this.work.shown.opened;
  }

  #draw(scene, state) {
    const isNew = !this.#continues(state);
    [this.scene, this.work.shown] = [scene, state];
    if (isNew) this.element.parentNode.scrollTop = 0;
    const onRemedy = (changes) => applyRemedy(this.work, changes).catch((error) => this.complain(error));
    if (this.viewer) this.viewer.update(scene, isNew);
    else this.viewer = mount(this.element, scene, { loadPlotly, lazyCharts: true, onRemedy });
    this.form.showScene(scene, isNew);
    this.dispatchEvent(new Event("drawn"));
  }

  /** After a reload on a faulty design, the last good picture comes back. */
  async #restorePicture() {
    const { shown } = this.work;
    if (!shown) return;
    const request = { design: shown.design, uploads: await uploadContents(shown.uploads), solids: false, overlays: false };
    const scene = await fetchScene(request, AbortSignal.timeout(5000), () => {}).catch(() => null);
    if (scene && !this.viewer) this.#draw(scene, shown);
  }

  cancel() {
    this.dispatchEvent(new Event("stopped"));
    this.solver.cancel();
    this.#showFaults(failure("Solving was canceled").faults, true);
  }

  #retry() {
    this.solver.cancel();
    this.status.show([]);
    this.work.announce();
  }
}
