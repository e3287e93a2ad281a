// The drawing pad: an outline to draw or to reshape, which is the design's `curve`.

import { fill, make } from "../viewer/dom.js";
import { number } from "../viewer/format.js";
import { fittedTo, newDesign, ownPoints, takesOutline, tracedPoints, withOutline } from "./drawn_design.js";
import {
  between,
  boundsOf,
  circle,
  edgeNear,
  FEWEST_POINTS,
  MOST_POINTS,
  middleOfEdge,
  moved,
  pointNear,
  thinned,
} from "./outline.js";
import { PadView } from "./pad_view.js";

/** In pixels: how near a pointer must come to take hold, how far a tap may slip, and how much a hand trembles. */
const [REACH, FINGER_REACH, SLIP, TREMBLE] = [12, 22, 4, 1.2];
const FIRST_RADIUS = 50;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const TURNS = { n: 1, PageDown: 1, p: -1, PageUp: -1 };
const HINTS = {
  move: "Drag a point, or drag the line to add one.",
  draw: "Draw the outline in one stroke, or tap its corners in turn.",
  thin: "That stroke encloses nothing. Draw all the way around the shape.",
};
const KEYS =
  "The arrow keys move a point, ten times as far with Shift. N and P go to the next and the previous one. Enter adds a point, and Delete removes it.";

export class Pad {
  #points = circle(FIRST_RADIUS);
  #chosen = 0;
  /** While a new outline is being drawn: the corners that have been tapped. */
  #corners = null;
  /** While a pointer is down: where it began, and the point that it holds or its stroke. */
  #press = null;
  #presses = 0;
  #hint = HINTS.move;
  /** The design that the points were taken from, or written into. */
  #design = null;

  constructor(work, results) {
    Object.assign(this, { work, results });
    this.view = new PadView((index) => this.#choose(index));
    const button = (text, onclick, style = "button.button") => make(style, { type: "button", onclick }, text);
    this.modes = [
      button("Move points", () => this.#setDrawing(false), "button"),
      button("Draw anew", () => this.#setDrawing(true), "button"),
    ];
    [this.add, this.remove] = [
      button("Add point", () => this.#add()),
      button("Remove point", () => this.#remove()),
    ];
    this.soft = make("input", { type: "checkbox", checked: true });
    [this.hint, this.outcome] = [make("p.help"), make("p.help.pad-outcome", { role: "status" })];
    this.element = make(
      "section.pad",
      { hidden: true, "aria-label": "Drawing pad", onkeydown: ({ key }) => key === "Escape" && this.close() },
      make(
        "header",
        {},
        make("div.segments", {}, this.modes),
        button("Done", () => this.close(), "button.button.primary"),
      ),
      this.hint,
      this.view.element,
      this.outcome,
      make(
        "div.buttons",
        {},
        this.add,
        this.remove,
        button("Circle", () => this.#startRound()),
        make("label.use", {}, this.soft, "Neighbors follow"),
      ),
      make("p.help", { id: "pad-keys" }, KEYS),
    );
    const canvas = this.view.element;
    canvas.addEventListener("pointerdown", (event) => this.#down(event));
    canvas.addEventListener(
      "pointermove",
      (event) => event.pointerId === this.#press?.id && this.#move(event),
    );
    for (const name of ["pointerup", "pointercancel"])
      canvas.addEventListener(name, (event) => event.pointerId === this.#press?.id && this.#up(event));
    // The focus belongs on the chosen point, wherever the button went down.
    canvas.addEventListener("mousedown", (event) => event.preventDefault());
    canvas.addEventListener("keydown", (event) => this.#key(event));
    new ResizeObserver(() => {
      this.view.measure();
      this.#follow();
    }).observe(canvas);
    work.addEventListener("change", () => this.#follow());
    results.addEventListener("drawn", () => this.#follow());
  }

  /** Show the design's outline. A design that has none gives way to a new one. */
  open() {
    this.opener = document.activeElement;
    if (!takesOutline(this.work.now.design)) {
      this.work.change({
        name: "drawing",
        text: "",
        design: newDesign(circle(FIRST_RADIUS)),
        uploads: {},
        opened: Date.now(),
        faults: [],
        behind: "text",
        outer: null,
      });
    }
    [this.opened, this.#design, this.element.hidden] = [this.work.now.opened, null, false];
    document.body.classList.add("drawing");
    // The mate is to be seen as it follows.
    this.results.element.parentNode.scrollTop = 0;
    this.view.measure();
    this.view.frame(this.#points);
    this.#setDrawing(false);
    this.#follow(true);
    this.#focus();
  }

  close() {
    if (this.element.hidden) return;
    [this.element.hidden, this.#press] = [true, null];
    document.body.classList.remove("drawing");
    (this.opener.isConnected ? this.opener : document.getElementById(this.opener.id))?.focus();
  }

  /** The result, if it is that of the design as it stands. */
  get #scene() {
    const { now, shown } = this.work;
    const isCurrent =
      shown && (shown.design === now.design || JSON.stringify(shown.design) === JSON.stringify(now.design));
    return isCurrent ? this.results.scene : null;
  }

  /** Take up a design that was changed elsewhere, as by undo. */
  #follow(isOpening = false) {
    if (this.element.hidden) return;
    const { design, opened } = this.work.now;
    if (opened !== this.opened) return this.close();
    const points =
      design !== this.#design && (ownPoints(design) ?? (this.#scene && tracedPoints(this.#scene)));
    if (points) {
      const hadFocus = this.view.element.contains(document.activeElement);
      if (isOpening || !this.#design) this.view.frame(points);
      [this.#design, this.#points, this.#press] = [design, points, null];
      this.#chosen = Math.min(this.#chosen, points.length - 1);
      this.view.reveal(points);
      this.#setDrawing(false);
      if (hadFocus) this.#focus();
    }
    this.#draw();
  }

  #write(points, gesture = null, isEdit = true) {
    this.#design = withOutline(this.work.now.design, points, isEdit);
    this.#points = this.#design.curve;
    if (!this.#press) this.view.reveal(this.#points);
    this.work.setDesign(this.#design, gesture);
  }

  #setDrawing(isDrawing) {
    [this.#corners, this.#hint] = isDrawing ? [[], HINTS.draw] : [null, HINTS.move];
    this.#draw();
  }

  #choose(index) {
    this.#chosen = (index + this.#points.length) % this.#points.length;
    this.#draw();
  }

  #focus() {
    this.view.handles.children[this.#chosen]?.focus({ preventScroll: true });
  }

  #add() {
    if (this.add.disabled) return;
    const middle = middleOfEdge(this.#points, this.#chosen);
    this.#write(this.#points.toSpliced(++this.#chosen, 0, middle));
    this.#focus();
  }

  #remove() {
    if (this.remove.disabled) return;
    const points = this.#points.toSpliced(this.#chosen, 1);
    this.#chosen = Math.max(this.#chosen - 1, 0);
    this.#write(points);
    this.#focus();
  }

  #startRound() {
    this.#replace(circle(boundsOf(this.#points).extent / 2 || FIRST_RADIUS));
    this.view.frame(this.#points);
    this.#draw();
  }

  #replace(points) {
    this.#chosen = 0;
    this.#write(points, null, false);
    this.#setDrawing(false);
    this.#focus();
  }

  #key(event) {
    if (this.#corners || this.#press || event.ctrlKey || event.metaKey || event.altKey) return;
    const [arrow, turn] = [ARROWS[event.key], TURNS[event.key] ?? TURNS[event.key.toLowerCase()]];
    const step = this.view.square / (event.shiftKey ? 1 : 10);
    if (arrow)
      this.#write(
        moved(
          this.#points,
          this.#chosen,
          arrow.map((way) => way * step),
          this.soft.checked,
        ),
        `pad keys ${this.#chosen}`,
      );
    else if (turn) this.#choose(this.#chosen + turn);
    else if (event.key === "Enter") this.#add();
    else if (event.key === "Delete" || event.key === "Backspace") this.#remove();
    else return;
    event.preventDefault();
    this.#focus();
  }

  #down(event) {
    if (event.button || this.#press) return;
    const start = this.view.placeOf(event);
    const press = { id: event.pointerId, start, gesture: `pad ${++this.#presses}`, hasMoved: false };
    if (this.#corners) this.#press = { ...press, stroke: [start] };
    else {
      const reach = this.view.pixel * (event.pointerType === "touch" ? FINGER_REACH : REACH);
      const point = pointNear(this.#points, start, reach);
      const edge = point < 0 && !this.add.disabled ? edgeNear(this.#points, start, reach) : -1;
      if (point < 0 && edge < 0) return;
      this.#press = { ...press, from: point < 0 ? this.#points.toSpliced(edge + 1, 0, start) : this.#points };
      this.#chosen = point < 0 ? edge + 1 : point;
      if (point < 0) this.#write(this.#press.from, press.gesture);
      this.#draw();
      this.#focus();
    }
    this.view.element.setPointerCapture(event.pointerId);
  }

  #move(event) {
    const [press, place] = [this.#press, this.view.placeOf(event)];
    press.hasMoved ||= between(place, press.start) > SLIP * this.view.pixel;
    if (!press.hasMoved) return;
    if (press.stroke) {
      press.stroke.push(place);
      this.#draw();
    } else {
      const way = place.map((value, axis) => value - press.start[axis]);
      this.#write(moved(press.from, this.#chosen, way, this.soft.checked), press.gesture);
    }
  }

  #up({ type }) {
    const { stroke, hasMoved, start } = this.#press;
    this.#press = null;
    if (!stroke) this.view.reveal(this.#points);
    else if (type === "pointerup" && hasMoved) this.#finishStroke(stroke);
    else if (type === "pointerup") this.#tapCorner(start);
    this.#draw();
  }

  #finishStroke(stroke) {
    const isLine = thinned(stroke, REACH * this.view.pixel).length < FEWEST_POINTS;
    if (isLine) this.#hint = HINTS.thin;
    else this.#replace(thinned(stroke, TREMBLE * this.view.pixel));
  }

  /** A tap on the first corner ends the outline. */
  #tapCorner(place) {
    const corners = this.#corners;
    const isClosing = corners.length > 0 && between(place, corners[0]) <= REACH * this.view.pixel;
    if (isClosing || corners.length >= MOST_POINTS)
      return corners.length >= FEWEST_POINTS && this.#setDrawing(false);
    corners.push(place);
    this.#chosen = corners.length - 1;
    if (corners.length >= FEWEST_POINTS) this.#write(corners, null, false);
  }

  #draw() {
    const [corners, points, scene] = [this.#corners, this.#points, this.#scene];
    const stroke = this.#press?.hasMoved && this.#press.stroke;
    const isShown = !stroke && (!corners || corners.length >= FEWEST_POINTS);
    const fitted = isShown && scene && ownPoints(this.work.now.design) && fittedTo(points, scene);
    this.view.isInch = this.work.now.design.units === "inch";
    this.view.draw({ points: isShown ? points : corners, chosen: this.#chosen, stroke, fitted });
    [this.modes[0].ariaPressed, this.modes[1].ariaPressed] = [!corners, Boolean(corners)].map(String);
    this.add.disabled = Boolean(corners) || points.length >= 2 * MOST_POINTS;
    this.remove.disabled = Boolean(corners) || points.length <= FEWEST_POINTS;
    this.hint.textContent = this.#hint;
    const size =
      fitted && this.view.lengthText(...boundsOf(points).size.map((length) => length * fitted.scale));
    const text = fitted
      ? `The outline measures ${size}. The gear rolls on the dashed curve, whose likeness to it is ${number(fitted.likeness, "", 2)}.`
      : "";
    if (this.outcome.textContent !== text) fill(this.outcome, text);
  }
}
