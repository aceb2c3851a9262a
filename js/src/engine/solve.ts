/** The heights that give every cell its weight, by damped Newton (Kitagawa, Mérigot, Thibert). */

import { type Cloud, midRanks, order } from "./cloud";
import { type Diagram, diagram } from "./diagram";
import { type Edges, edgesOf } from "./edges";
import { solveLaplacian } from "./laplacian";
import { WALL } from "./ring";

const MOST_STEPS = 300;
/** How much of the cold start to mix into a warm one that leaves a cell empty. */
const COLD_SHARES = [0, 0.05, 0.3];

export const stats = { steps: 0, diagrams: 0, cold: 0 };

interface Iterate {
  heights: Float64Array;
  cells: Diagram;
}

/** Cells whose areas miss the weights by at most `tolerance` in all. `previous` is a warm start. */
export function solveCells(cloud: Cloud, tolerance: number, previous?: Diagram): Diagram {
  const size = cloud.x1.map((x, i) => Math.abs(x) + Math.abs(cloud.x2[i]));
  // Heights are measured from the poorest, whose differences would otherwise be lost to rounding.
  const ground = size.indexOf(Math.min(...size));
  const hint = previous?.areas.length === size.length ? previous : null;
  const cold = coldHeights(cloud);

  const attempts = hint ? COLD_SHARES : [];
  const warm = hint ? warmHeights(cloud, hint, ground) : cold;
  for (const share of [...attempts, 1]) {
    const heights = warm.map((h, i) => (1 - share) * h + share * (cold[i] - cold[ground]));
    const cells = diagram(cloud, share < 1 ? heights : cold, hint);
    stats.diagrams++;
    if (share === 1) stats.cold++;
    const solved =
      cells &&
      newton(cloud, { heights: share < 1 ? heights : cold, cells }, size, ground, tolerance);
    if (solved) return solved;
  }
  throw new RangeError("The preview found no cells for these values.");
}

function newton(
  cloud: Cloud,
  start: Iterate,
  size: Float64Array,
  ground: number,
  tolerance: number,
): Diagram | null {
  const { weight } = cloud;
  let { heights, cells } = start;
  let length = 1;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const excess = cells.areas.map((area, i) => area - weight[i]);
    // A tiny cell may hold much of a resource, so holdings count beside people.
    const missed = excess.reduce((sum, e, i) => sum + Math.abs(e) * (1 + size[i] / 2), 0);
    if (missed <= tolerance) return cells;
    stats.steps++;
    const edges = edgesOf(cells);
    const step = solveLaplacian(cells, edges, conductances(cloud, edges), excess, ground);
    for (length = Math.min(1, 2 * length); ; length /= 2) {
      if (length < 1e-7) return null;
      const tried = heights.map((h, i) => h + length * step[i]);
      const next = diagram(cloud, tried, cells);
      stats.diagrams++;
      if (next && improves(next.areas, cells.areas, weight)) {
        [heights, cells] = [tried, next];
        break;
      }
    }
  }
  return null;
}

function improves(areas: Float64Array, before: Float64Array, weight: Float64Array): boolean {
  let gain = 0;
  for (let i = 0; i < areas.length; i++) {
    if (areas[i] < Math.min(before[i], weight[i]) / 10) return false;
    gain += Math.abs(before[i] - weight[i]) - Math.abs(areas[i] - weight[i]);
  }
  return gain > 0;
}

/** How fast area crosses each edge as the heights on its two sides part. */
function conductances({ x1, x2 }: Cloud, edges: Edges): Float64Array {
  const { count, start1, start2, end1, end2, left, right } = edges;
  const result = new Float64Array(count);
  for (let e = 0; e < count; e++) {
    if (right[e] === WALL) continue;
    const length = (end1[e] - start1[e]) ** 2 + (end2[e] - start2[e]) ** 2;
    const gap = (x1[right[e]] - x1[left[e]]) ** 2 + (x2[right[e]] - x2[left[e]]) ** 2;
    result[e] = Math.sqrt(length / gap);
  }
  return result;
}

/** The heights under which the new points keep the old cells' areas, to first order. */
function warmHeights(cloud: Cloud, previous: Diagram, ground: number): Float64Array {
  const { x1, x2 } = cloud;
  const edges = edgesOf(previous);
  const { count, start1, start2, end1, end2, left, right } = edges;
  const conductance = conductances(cloud, edges);
  const load = new Float64Array(x1.length);
  for (let e = 0; e < count; e++) {
    if (right[e] === WALL) continue;
    const rise =
      (x1[right[e]] - x1[left[e]]) * (start1[e] + end1[e]) +
      (x2[right[e]] - x2[left[e]]) * (start2[e] + end2[e]);
    load[right[e]] += (conductance[e] * rise) / 2;
    load[left[e]] -= (conductance[e] * rise) / 2;
  }
  return solveLaplacian(previous, edges, conductance, load, ground);
}

/** hᵢ = Σⱼ ∫ Fⱼ up to xᵢⱼ, which is strictly convex, so that no cell starts empty. */
function coldHeights({ x1, x2, weight }: Cloud): Float64Array {
  const heights = new Float64Array(weight.length);
  const evened = weight.map((w) => 0.98 * w + 0.02 / weight.length);
  for (const x of [x1, x2]) {
    const sorted = order(x);
    const ranks = midRanks(x, evened, sorted);
    for (let k = 1, integral = 0; k < sorted.length; k++) {
      const [i, below] = [sorted[k], sorted[k - 1]];
      integral += ((x[i] - x[below]) * (ranks[i] + ranks[below])) / 2;
      heights[i] += integral;
    }
  }
  return heights;
}
