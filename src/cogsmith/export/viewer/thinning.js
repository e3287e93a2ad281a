// Leaving out the points of a line that cannot be seen. Painting costs time for each point that is left.

/**
 * The x, y pairs that keep a line within twice `tolerance` of itself, with its corners and its gaps of NaN.
 * A point is left out while the line goes on along the strip that it entered (Reumann and Witkam, 1974).
 */
export function thinned(values, tolerance) {
  const kept = [];
  let startX = Number.NaN;
  let startY = Number.NaN;
  let alongX = 0;
  let alongY = 0;
  let farthest = 0;
  for (let i = 0; i < values.length; i += 2) {
    const x = values[i] - startX;
    const y = values[i + 1] - startY;
    const advance = x * alongX + y * alongY;
    if (advance >= farthest && Math.abs(x * alongY - y * alongX) <= tolerance && farthest > 0) {
      farthest = advance;
      continue;
    }
    if (i === 0) continue;
    startX = values[i - 2];
    startY = values[i - 1];
    kept.push(startX, startY);
    const stepX = values[i] - startX;
    const stepY = values[i + 1] - startY;
    farthest = Math.sqrt(stepX * stepX + stepY * stepY);
    alongX = stepX / farthest;
    alongY = stepY / farthest;
  }
  if (values.length) kept.push(values.at(-2), values.at(-1));
  return kept;
}
