// Where the parts stand at a moment. A transform is a 3 × 4 matrix, row by row.

import { flat, rowAt } from "./arrays.js";

export const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

/** The transform that applies `b` and then `a`. */
export function compose(a, b) {
  return IDENTITY.map((_, i) => {
    const [r, c] = [i & 12, i & 3];
    return a[r] * b[c] + a[r + 1] * b[4 + c] + a[r + 2] * b[8 + c] + (c === 3 ? a[r + 3] : 0);
  });
}

export function apply(m, point) {
  const x = point[0];
  const y = point[1];
  const z = point[2] ?? 0;
  return [m[0] * x + m[1] * y + m[2] * z + m[3], m[4] * x + m[5] * y + m[6] * z + m[7], m[8] * x + m[9] * y + m[10] * z + m[11]];
}

export function transformAt(placement, moment) {
  const angle = (rowAt(placement.angle, moment)[0] * Math.PI) / 180;
  const [x, y] = rowAt(placement.position, moment);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const own = [cos, -sin, 0, x, sin, cos, 0, y, 0, 0, 1, placement.z];
  return placement.frame ? compose(placement.frame, own) : own;
}

export function contoursAt(part, moment) {
  const contours = part.contours.map(flat);
  if (part.shapes) contours[0] = rowAt(part.shapes, moment);
  return contours;
}

export const isFlat = (part) => part.contours.length > 0 || part.shapes != null;
export const isSolid = (part) => part.mesh != null || (isFlat(part) && part.thickness > 0);
export const isTilted = (part) => part.placements.some(({ frame }) => frame && Math.abs(frame[10]) < 0.9999);

/** The points that reach farthest in many directions: a cheap stand-in for the convex hull. */
function extremes(values, width) {
  const found = new Set();
  for (const rise of width === 3 ? [-3, -0.5, 0.5, 3] : [0]) {
    for (let turn = 0; turn < 24; turn++) {
      const [x, y] = [Math.cos((turn * Math.PI) / 12), Math.sin((turn * Math.PI) / 12)];
      let [best, farthest] = [-1, -Infinity];
      for (let i = 0; i < values.length; i += width) {
        const reach = x * values[i] + y * values[i + 1] + (rise && rise * values[i + 2]);
        if (reach > farthest) {
          best = i;
          farthest = reach;
        }
      }
      if (best >= 0) found.add(best);
    }
  }
  return [...found].map((i) => [...values.subarray(i, i + width)]);
}

function hullOf(part) {
  if (part.mesh) return extremes(flat(part.mesh.vertices), 3);
  const outer = part.shapes ?? part.contours[0];
  const points = outer ? extremes(flat(outer), 2) : [];
  return points.flatMap(([x, y]) => [0, part.thickness ?? 0].map((z) => [x, y, z]));
}

/** Points that bound the room which the parts sweep through the whole motion. */
export function sweptPoints(parts, clock) {
  // Golden-ratio steps never fall in time with a part that turns several times a cycle.
  const shares = clock.span ? [1, ...Array.from({ length: 30 }, (_, i) => (i * 0.618034) % 1)] : [0];
  const moments = shares.map((share) => clock.moment(clock.first + share * clock.span));
  return parts.flatMap((part) => {
    const hull = hullOf(part);
    return part.placements.flatMap((placement) => {
      const moves = placement.angle.shape[0] > 1 || placement.position.shape[0] > 1;
      return moments.slice(0, moves ? undefined : 1).flatMap((moment) => {
        const transform = transformAt(placement, moment);
        return hull.map((point) => apply(transform, point));
      });
    });
  });
}
