/** How far a solved map may be from the true one, as in `measures/orders/accuracy.py`. */

import { quantile } from "../allocations/normal";
import { both, clamp, midRanks, type Pair } from "../cloud";
import { WALL } from "../transport/ring";
import type { Edges } from "./edges";
import { firstAbove } from "./shares";

// Fitted to closed forms; `js/test/compare.test.ts` holds them to that.
const STEP_SHARE = 0.12;
const NOISE = { floor: 1e-3, growth: 12, most: 1.6 };

/** Cells with each resource's values on them, and its jumps across their edges. */
export interface Stepped {
  edges: Edges;
  values: Pair<Float64Array>;
  steps: Pair<Float64Array>;
  areas: Float64Array;
}

/**
 * Where the points stand for a smooth distribution: what would cross the border of [0, r] if each
 * jump between cells were smoothed to a slope. The grid is laid out as in `shareGrid`.
 */
export function stepError(
  { edges, steps: jumps, areas, values }: Stepped,
  [r1, r2]: Pair<Float64Array>,
): Pair<Float64Array> {
  const { middle, low, high } = extents(edges, areas.length);
  const [c1, c2] = middle;
  const isStep = stepsOnly(edges, values, areas);
  const rows = r2.length;
  const errors = both(() => new Float64Array(r1.length * rows));
  const add = (e: number, i: number, j: number, amount: number) => {
    if (i === r1.length || j === rows) return;
    errors[0][i * rows + j] += amount * Math.abs(jumps[0][e]);
    errors[1][i * rows + j] += amount * Math.abs(jumps[1][e]);
  };
  for (let e = 0; e < edges.count; e++) {
    const [a, b] = [edges.left[e], edges.right[e]];
    const [run, climb] = [edges.end1[e] - edges.start1[e], edges.end2[e] - edges.start2[e]];
    const length = Math.sqrt(run * run + climb * climb);
    if (b === WALL || length === 0) continue;
    const [n1, n2] = [Math.abs(climb) / length, Math.abs(run) / length];
    const depth = Math.abs((c1[a] - c1[b]) * climb - (c2[a] - c2[b]) * run) / length;
    const moved = STEP_SHARE * isStep[e] * length * depth * depth;
    const along1 = (moved * n1) / (Math.abs(run) + depth * n1);
    const along2 = (moved * n2) / (Math.abs(climb) + depth * n2);
    const i = firstAbove(r1, Math.min(low[0][a], low[0][b]));
    const j = firstAbove(r2, Math.min(low[1][a], low[1][b]));
    add(e, i, j, along1 + along2);
    add(e, firstAbove(r1, Math.max(high[0][a], high[0][b])), j, -along1);
    add(e, i, firstAbove(r2, Math.max(high[1][a], high[1][b])), -along2);
  }
  for (const error of errors) runningTotals(error, rows);
  return errors;
}

/** Where the points are scattered, chance puts each a jump from where it should be. */
export function scatterError(
  { edges, steps: jumps, areas }: Stepped,
  [r1, r2]: Pair<Float64Array>,
): Pair<Float64Array> {
  const rows = r2.length;
  const squares = both(() => new Float64Array(r1.length * rows));
  for (let e = 0; e < edges.count; e++) {
    const i = firstAbove(r1, Math.min(edges.start1[e], edges.end1[e]));
    const j = firstAbove(r2, Math.min(edges.start2[e], edges.end2[e]));
    if (edges.right[e] === WALL || i === r1.length || j === rows) continue;
    const people = Math.min(areas[edges.left[e]], areas[edges.right[e]]);
    squares[0][i * rows + j] += (people * jumps[0][e]) ** 2;
    squares[1][i * rows + j] += (people * jumps[1][e]) ** 2;
  }
  for (const grid of squares) runningTotals(grid, rows);
  return both((j) => {
    // The errors of a light tail cancel, and those of a few rich points do not.
    const share = Math.min(NOISE.growth * Math.sqrt(squares[j].at(-1) ?? 0), NOISE.most);
    return squares[j].map((sum) => NOISE.floor + share * Math.sqrt(sum));
  });
}

/** In place, the sum of all entries of a grid that are not beyond each on either axis. */
export function runningTotals(grid: Float64Array, rows: number): void {
  for (let start = 0; start < grid.length; start += rows) {
    for (let box = start, strip = 0; box < start + rows; box++) {
      strip += grid[box];
      grid[box] = strip + (start ? grid[box - rows] : 0);
    }
  }
}

/** 1 between neighbouring points, and near 0 across a jump that the true map has too. */
function stepsOnly(edges: Edges, values: Pair<Float64Array>, areas: Float64Array): Float64Array {
  const [z1, z2] = values.map((own) =>
    midRanks(own, areas).map((p) => quantile(clamp(p, 1e-12, 1 - 1e-12))),
  );
  const nearest = new Float64Array(areas.length).fill(Infinity);
  const apart = new Float64Array(edges.count).map((_, e) => {
    const [a, b] = [edges.left[e], edges.right[e]];
    if (b === WALL) return 0;
    const distance = Math.sqrt((z1[a] - z1[b]) ** 2 + (z2[a] - z2[b]) ** 2) + 1e-12;
    nearest[a] = Math.min(nearest[a], distance);
    nearest[b] = Math.min(nearest[b], distance);
    return distance;
  });
  return apart.map(
    (far, e) =>
      far && Math.min((2 * (nearest[edges.left[e]] + nearest[edges.right[e]])) / far, 1) ** 2,
  );
}

/** Each cell's lowest and highest ranks, and the centre of its outline. */
function extents(edges: Edges, count: number) {
  const [low, high, sums] = [1, 0, 0].map((start) =>
    both(() => new Float64Array(count).fill(start)),
  );
  const starts = [edges.start1, edges.start2];
  const ends = [edges.end1, edges.end2];
  const total = new Float64Array(count);
  for (let side = 0; side < 2 * edges.count; side++) {
    const e = side >> 1;
    const cell = side % 2 ? edges.right[e] : edges.left[e];
    if (cell === WALL) continue;
    const length = Math.abs(ends[0][e] - starts[0][e]) + Math.abs(ends[1][e] - starts[1][e]);
    total[cell] += length;
    for (let j = 0; j < 2; j++) {
      low[j][cell] = Math.min(low[j][cell], starts[j][e], ends[j][e]);
      high[j][cell] = Math.max(high[j][cell], starts[j][e], ends[j][e]);
      sums[j][cell] += (length * (starts[j][e] + ends[j][e])) / 2;
    }
  }
  return { low, high, middle: both((j) => sums[j].map((sum, i) => sum / total[i])) };
}
