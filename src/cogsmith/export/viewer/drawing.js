// The flat view, and the marks that both views carry.

import { flat, nearestRow } from "./arrays.js";
import { apply, compose, contoursAt, isFlat, transformAt } from "./assembly.js";
import { length, MM_IN_INCH } from "./format.js";
import { thinned } from "./thinning.js";

const MOST_AXIS_MARKS = 12;
/** A line may stray by this share of the screen's pixel. */
const UNSEEN = 0.2;

/**
 * Add x, y pairs to the path, in pixels. The canvas keeps single precision, which blurs a micron, so points
 * are transformed here; those that cannot show, off the canvas or in a straight run, are dropped.
 */
function trace(context, points, m, { width, height, scale }, closed) {
  const values = thinned(points, UNSEEN / (scale * devicePixelRatio));
  let [heldX, heldY, side, held, drawing] = [0, 0, 0, false, false];
  for (let i = 0; i < values.length; i += 2) {
    const x = m[0] * values[i] + m[1] * values[i + 1] + m[3];
    const y = m[4] * values[i] + m[5] * values[i + 1] + m[7];
    if (Number.isNaN(x + y)) {
      drawing = held = false;
      continue;
    }
    const outside = (x < -9) | ((x > width + 9) << 1) | ((y < -9) << 2) | ((y > height + 9) << 3);
    if (drawing && side & outside) {
      side &= outside;
      heldX = x;
      heldY = y;
      held = true;
      continue;
    }
    if (held) context.lineTo(heldX, heldY);
    if (drawing) context.lineTo(x, y);
    else context.moveTo(x, y);
    side = outside;
    held = false;
    drawing = true;
  }
  if (held) context.lineTo(heldX, heldY);
  if (closed) context.closePath();
}

function stroke(context, color, width, dashes = []) {
  Object.assign(context, { strokeStyle: color, lineWidth: width, lineJoin: "bevel" });
  context.setLineDash(dashes);
  context.stroke();
}

function dot(context, [x, y], radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

/** `shown(group, name)` tells whether a "part", "guide" or "overlay" is switched on. */
export function drawFlat(context, { scene, moment, camera, colors, shown, contacts }) {
  const view = camera.transform;
  const copies = scene.parts
    .flatMap((part, index) => {
      if (!isFlat(part) || !shown("part", part.name)) return [];
      const [color, contours] = [colors.part(index), contoursAt(part, moment)];
      return part.placements.map((at) => ({ part, color, contours, z: at.z, m: compose(view, transformAt(at, moment)) }));
    });
  // The plane through the first part is the one in focus. Parts before and behind it fade.
  const plane = copies[0] && copies[0].z + (copies[0].part.thickness ?? 0) / 2;
  for (const copy of copies) copy.isFaint = plane < copy.z || plane > copy.z + (copy.part.thickness ?? 0);
  copies.sort((a, b) => b.isFaint - a.isFaint || a.m[11] - b.m[11]);

  for (const { color, contours, m, isFaint } of copies) {
    context.beginPath();
    for (const contour of contours) trace(context, contour, m, camera, true);
    // A clear fill lets an overlap, or a disc behind another, show.
    Object.assign(context, { fillStyle: color, globalAlpha: isFaint ? 0.05 : 0.24 });
    context.fill("evenodd");
    context.globalAlpha = isFaint ? 0.65 : 1;
    stroke(context, color, 1);
  }
  context.globalAlpha = 1;
  for (const { part, color, m } of copies) {
    context.beginPath();
    for (const [name, guide] of Object.entries(part.guides)) {
      if (shown("guide", name)) trace(context, flat(guide), m, camera, false);
    }
    stroke(context, color, 0.8, [9, 3, 2, 3]);
    if (part.placements.length <= MOST_AXIS_MARKS) drawAxisMark(context, m, color);
  }
  for (const [name, rows] of Object.entries(scene.motion?.overlays ?? {})) {
    if (!rows || !shown("overlay", name)) continue;
    context.beginPath();
    trace(context, nearestRow(rows, moment), view, camera, false);
    stroke(context, colors.ink, 1.25);
  }
  for (const point of contacts) {
    dot(context, apply(view, point), 3.5);
    stroke(context, colors.panel, 2.5);
    context.fillStyle = colors.ink;
    context.fill();
  }
}

/** A cross on the axis that turns with the part; its long arm is the part's +x. */
function drawAxisMark(context, m, color) {
  const size = Math.hypot(m[0], m[4]) || 1;
  const [x, y, dx, dy] = [m[3], m[7], m[0] / size, m[4] / size];
  context.beginPath();
  context.moveTo(x - 6 * dx, y - 6 * dy);
  context.lineTo(x + 13 * dx, y + 13 * dy);
  context.moveTo(x - 6 * dy, y + 6 * dx);
  context.lineTo(x + 6 * dy, y - 6 * dx);
  stroke(context, color, 1);
}

export function drawMark(context, pixel, color) {
  dot(context, pixel, 16);
  for (const [dx, dy] of [[1, 0], [-1, 0], [0, 1], [0, -1]]) {
    context.moveTo(pixel[0] + 10 * dx, pixel[1] + 10 * dy);
    context.lineTo(pixel[0] + 24 * dx, pixel[1] + 24 * dy);
  }
  stroke(context, color, 2);
}

/** The scale bar, and the directions of the assembly's axes. */
export function drawScale(context, camera, colors, isInch = false) {
  const pixels = camera.scale * (isInch ? MM_IN_INCH : 1);
  const most = 110 / pixels;
  const decade = 10 ** Math.floor(Math.log10(most));
  const bar = decade * ([5, 2].find((step) => step * decade <= most) ?? 1);
  const [right, bottom] = [camera.width - 16.5, Math.round(camera.height) - 14.5];
  const left = right - bar * pixels;
  Object.assign(context, { fillStyle: colors.muted, font: "12px system-ui, sans-serif" });
  Object.assign(context, { textAlign: "center", textBaseline: "middle" });
  context.fillText(isInch ? `${Number(bar.toPrecision(1))} in` : length(bar), (left + right) / 2, bottom - 11);
  context.beginPath();
  for (const [x, y] of [[left, bottom - 5], [left, bottom], [right, bottom], [right, bottom - 5]]) context.lineTo(x, y);

  const [across, up] = camera.axes;
  const inset = camera.spatial ? 42 : 16.5;
  const [x, y] = [inset, bottom + 16.5 - inset];
  [..."xyz"].forEach((name, i) => {
    if (Math.hypot(across[i], up[i]) < 0.2) return;
    context.moveTo(x, y);
    context.lineTo(x + 22 * across[i], y - 22 * up[i]);
    context.fillText(name, x + 31 * across[i], y - 31 * up[i]);
  });
  stroke(context, colors.muted, 1);
}
