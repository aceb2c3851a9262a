/** The heights that give every cell its weight, by damped Newton (Kitagawa, Mérigot, Thibert). */

import { type Cloud, clamp, lazy } from "../cloud";
import { conductances, edgesOf } from "../measures/edges";
import type { Diagram, Solution } from "./cells";
import { diagram } from "./diagram";
import { solveLaplacian } from "./laplacian";
import { merged } from "./merge";
import { coldHeights, conjugateHeights, warmHeights } from "./starts";

const MOST_STEPS = { warm: 30, cold: 300 };

interface Problem {
  cloud: Cloud;
  /** How much each point holds. */
  size: Float64Array;
  /** Heights are measured from the poorest, whose differences would be lost to rounding. */
  ground: number;
  tolerance: number;
}

/** Cells whose areas miss the weights by at most `tolerance` in all. `previous` is a warm start. */
export function solveCells(cloud: Cloud, tolerance: number, previous?: Solution): Solution {
  const size = cloud.x1.map((x, i) => Math.abs(x) + Math.abs(cloud.x2[i]));
  const problem = { cloud, size, ground: size.indexOf(Math.min(...size)), tolerance };
  const hint = previous?.areas.length === size.length ? previous : null;
  const cold = lazy(() => coldHeights(cloud));
  let warm = hint && iterate(cloud, warmHeights(cloud, hint, problem.ground), hint);
  if (previous && !warm) {
    // The conjugate is convex, but not strictly, so by itself it would leave cells empty.
    const mixed = conjugateHeights(cloud, previous).map((h, i) => (h + cold()[i]) / 2);
    warm = iterate(cloud, mixed, hint);
  }
  const solved =
    newton(problem, warm, MOST_STEPS.warm) ??
    newton(problem, iterate(cloud, cold(), hint), MOST_STEPS.cold);
  if (!solved) throw new RangeError("The preview found no cells for these values.");
  return solved;
}

/** At full precision, for the points that can be told apart. */
export function solveFinely(cloud: Cloud): Solution {
  const points = merged(cloud, 1e-10);
  // Rounding blurs the cells of the very rich, in proportion to what they hold.
  const richest = Math.max(...points.x1, ...points.x2);
  return solveCells(points, clamp(1e-11 * richest, 1e-7, 1e-4));
}

function iterate(cloud: Cloud, heights: Float64Array, hint: Diagram | null): Solution | null {
  const cells = diagram(cloud, heights, hint);
  return cells && { ...cells, cloud, heights };
}

function newton(problem: Problem, start: Solution | null, mostSteps: number): Solution | null {
  const { cloud, size, ground, tolerance } = problem;
  let current = start;
  for (let steps = 0, length = 1; current && steps < mostSteps; steps++) {
    const cells = current;
    const excess = cells.areas.map((area, i) => area - cloud.weight[i]);
    // A tiny cell may hold much of a resource, so holdings count beside people.
    const missed = excess.reduce((sum, e, i) => sum + Math.abs(e) * (1 + size[i] / 2), 0);
    if (missed <= tolerance) return cells;
    const edges = edgesOf(cells);
    const step = solveLaplacian(cells, edges, conductances(cloud, edges), excess, ground);
    for (length = Math.min(1, 3 * length); ; length *= 0.6) {
      if (length < 1e-7) return null;
      current = iterate(
        cloud,
        cells.heights.map((h, i) => h + length * step[i]),
        cells,
      );
      if (current && improves(current.areas, cells.areas, cloud.weight)) break;
    }
  }
  return null;
}

function improves(areas: Float64Array, before: Float64Array, weight: Float64Array): boolean {
  let gain = 0;
  for (let i = 0; i < areas.length; i++) {
    if (areas[i] < Math.min(before[i], weight[i]) / 20) return false;
    gain += Math.abs(before[i] - weight[i]) - Math.abs(areas[i] - weight[i]);
  }
  return gain > 0;
}
