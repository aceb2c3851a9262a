/** Final results worked out without Python, in the form that `panel/final.py` gives them. */

import { bisectRight, mean } from "d3-array";
import { lognormalGrid } from "../../engine/allocations/normal-grid";
import { implicatesOf, type Recipe, shaped } from "../../engine/allocations/shape";
import { both, clamp, lazy, type Numbers, type Pair } from "../../engine/cloud";
import { RANKS } from "../../engine/frame";
import { midpoints, unitSteps } from "../../engine/grid";
import { type Comparison, compare, type Side } from "../../engine/measures/compare";
import { ilfGrid } from "../../engine/measures/ilf";
import type { Curve } from "../../engine/measures/marginal";
import { planeOf } from "../../engine/measures/plane";
import { merged } from "../../engine/transport/merge";
import { solveCells } from "../../engine/transport/solve";
import type { Arrays } from "../../host/python";
import { MOST_PINS } from "../../state/state";
import { Recent } from "../recent";
import type { SolveJob } from "./job";

const LEAST_WEIGHT = 1e-10;
const LATTICE = midpoints(512);
const ILF_STEPS = 256;
const FRACTIONS = unitSteps(257).map((t) => Math.sin((t * Math.PI) / 2));
const LOG_DELTAS = unitSteps(24).map((t) => (Math.log(100) * (1 - Math.cos(t * Math.PI))) / 2);

export type Question =
  | { kind: "final"; job: SolveJob; rank: Pair }
  | { kind: "compare"; job: SolveJob; other: SolveJob };

const known = new Recent<ReturnType<typeof solve>>(MOST_PINS + 2);

export function answer(question: Question): { arrays: Arrays } | Comparison {
  const own = solved(question.job);
  if (question.kind === "final") {
    const [r1, r2] = question.rank.map((r) => Float64Array.from(new Set([...RANKS, r])).sort());
    const grids = own.parts.map(({ plane }) => plane.shareGrid(r1, r2));
    const [shares1, shares2] = both((j) => average(grids.map((grid) => grid[j])));
    const arrays = Object.entries({ ...own.arrays(), r1, r2, shares1, shares2 });
    return { arrays: Object.fromEntries(arrays.map(([name, v]) => [name, Float32Array.from(v)])) };
  }
  return compare(side(question.job), side(question.other), true);
}

function side(job: SolveJob): Side {
  const points = job.recipe.observed ? "rows" : "grid";
  return { parts: solved(job).parts, names: job.names, points };
}

function solved(job: SolveJob) {
  return known.get(job.key) ?? known.set(job.key, solve(job));
}

/** Results are averaged over a table's implicates. */
function solve({ recipe, implicate }: SolveJob) {
  const { observed } = recipe;
  const tables = observed && implicate ? implicatesOf(observed, implicate) : [observed];
  const parts = tables.map((rows) => solvePart({ ...recipe, observed: rows }));
  const arrays = lazy(() => {
    const lattices = parts.map(({ plane }) => plane.shareGrid(LATTICE, LATTICE));
    const ilf = ilfGrid(
      both((j) => joined(lattices.map((shares) => shares[j]))),
      ILF_STEPS,
    );
    const found: Record<string, Numbers> = { z1: ilf.x, z2: ilf.y, ilf: ilf.values };
    const at = (nodes: Float64Array, value: (part: (typeof parts)[0], node: number) => number) =>
      average(parts.map((part) => nodes.map((node) => value(part, node))));
    const deltas = LOG_DELTAS.map(Math.exp);
    both((j) => {
      found[`welfare${j + 1}`] = at(deltas, ({ plane }, delta) => plane.welfare(j, delta));
      found[`gini${j + 1}`] = at(deltas, ({ marginals }, delta) => marginals[j].gini(delta));
      found[`lorenz${j + 1}`] = at(FRACTIONS, ({ marginals }, p) =>
        along(marginals[j].lorenz(), p),
      );
    });
    const [{ x1, x2, weight }, { u1, u2, offsets }] = [parts[0].partition, parts[0].cells];
    if (observed) Object.assign(found, { x1, x2, weight, u1, u2, offsets });
    return { ...found, logDeltas: LOG_DELTAS, fractions: FRACTIONS };
  });
  return { parts, arrays };
}

function solvePart(recipe: Recipe) {
  const { cloud, marginals } = shaped(recipe, lognormalGrid);
  const partition = merged(cloud, LEAST_WEIGHT);
  // Rounding blurs the cells of the very rich, in proportion to what they hold.
  const richest = Math.max(...partition.x1, ...partition.x2);
  const cells = solveCells(partition, clamp(1e-11 * richest, 1e-7, 1e-4));
  return { partition, cells, marginals, plane: planeOf(partition, cells) };
}

function average(lists: Float64Array[]): Float64Array {
  return lists[0].map((_, k) => mean(lists, (list) => list[k]) as number);
}

function joined(lists: Float64Array[]): Float64Array {
  const all = new Float64Array(lists.length * lists[0].length);
  for (const [k, list] of lists.entries()) all.set(list, k * list.length);
  return all;
}

function along({ x, y }: Curve, at: number): number {
  const k = clamp(bisectRight(x, at), 1, x.length - 1);
  return y[k - 1] + (y[k] - y[k - 1]) * clamp((at - x[k - 1]) / (x[k] - x[k - 1]) || 0, 0, 1);
}
