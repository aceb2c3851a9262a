/** Where one Inverse Lorenz Function lies below another, as in `measures/orders/weak.py`. */

import { both, clamp, type Pair } from "../cloud";
import { runningTotals } from "./accuracy";
import { firstAbove } from "./shares";

type Shares = Pair<Float64Array>;

const ROUNDING = 1e-12;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Shares z where the ILF of `ahead` is lower by most. Both are each implicate's L on `ranks`. */
export function leadingShare(ahead: Shares[], behind: Shares[], ranks: Shares): Pair | null {
  const gridsOf = (j: number) => [...ahead, ...behind].map((grid) => grid[j]);
  const axes = both((j) => shareAxis(gridsOf(j), ranks[0].length >> 2));
  const rows = axes[1].length;
  const estimates = [0, 1, 2, 3].map((lattice) => {
    const gaps = new Float64Array(axes[0].length * rows);
    const starts: Pair = [lattice >> 1, lattice % 2];
    for (const grid of behind) count(gaps, grid, ranks, starts, axes, 1 / behind.length);
    for (const grid of ahead) count(gaps, grid, ranks, starts, axes, -1 / ahead.length);
    runningTotals(gaps, rows);
    return gaps;
  });
  const [a, b, c, d] = estimates;
  let [most, best] = [ROUNDING, -1];
  for (let k = 0; k < a.length; k++) {
    const lead = a[k] + b[k] + c[k] + d[k];
    if (lead > most && Math.min(a[k], b[k], c[k], d[k]) > ROUNDING) [most, best] = [lead, k];
  }
  if (best < 0) return null;
  const box = [Math.floor(best / rows), best % rows];
  return both((j) => (axes[j][box[j]] + (axes[j][box[j] + 1] ?? axes[j][box[j]])) / 2);
}

/** Values of z with about equally many examined ranks between them. */
function shareAxis(grids: Float64Array[], boxes: number): Float64Array {
  const sample = new Float64Array(8 * boxes).map(
    (_, k) => grids[k % grids.length][Math.floor(((k * GOLDEN) % 1) * grids[0].length)],
  );
  const values = new Set(sample.sort().filter((_, k) => k % 8 === 4));
  let [lowest, highest] = [0, 1];
  for (const grid of grids) {
    for (let k = 0; k < grid.length; k++) {
      lowest = Math.min(lowest, grid[k]);
      highest = Math.max(highest, grid[k]);
    }
  }
  for (let k = 0, even = boxes >> 2; k <= even; k++) values.add(k / even);
  return Float64Array.from(values.add(lowest).add(highest)).sort();
}

/** Shares out every second rank's people among the four corners of the box of z that it is in. */
function count(
  into: Float64Array,
  [first, second]: Shares,
  [r1, r2]: Shares,
  starts: Pair,
  [z1, z2]: Shares,
  scale: number,
): void {
  for (let i = starts[0]; i < r1.length; i += 2) {
    const column = scale * width(r1, i);
    for (let j = starts[1]; j < r2.length; j += 2) {
      const k = i * r2.length + j;
      const a = clamp(firstAbove(z1, first[k]) - 1, 0, z1.length - 2);
      const b = clamp(firstAbove(z2, second[k]) - 1, 0, z2.length - 2);
      const s = (first[k] - z1[a]) / (z1[a + 1] - z1[a]);
      const t = (second[k] - z2[b]) / (z2[b + 1] - z2[b]);
      const people = column * width(r2, j);
      const box = a * z2.length + b;
      into[box] += people * (1 - s) * (1 - t);
      into[box + 1] += people * (1 - s) * t;
      into[box + z2.length] += people * s * (1 - t);
      into[box + z2.length + 1] += people * s * t;
    }
  }
}

/** The stretch of [0, 1] that is nearer to line k than to lines k ± 2. */
function width(axis: Float64Array, k: number): number {
  const low = k < 2 ? 0 : (axis[k] + axis[k - 2]) / 2;
  return (k + 2 < axis.length ? (axis[k] + axis[k + 2]) / 2 : 1) - low;
}
