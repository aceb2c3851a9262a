/** Final results worked out without Python, in the form that `panel/final.py` gives them. */

import { sort } from "d3-array";
import { lognormalGrid } from "../../engine/allocations/normal-grid";
import { implicatesOf, type Recipe, shaped } from "../../engine/allocations/shape";
import { average, both, lazy, type Numbers, type Pair } from "../../engine/cloud";
import { RANKS } from "../../engine/frame";
import { midpoints, unitSteps } from "../../engine/grid";
import { type Comparison, compare, isSwapped, type Side } from "../../engine/measures/compare";
import { decompose, sideOf } from "../../engine/measures/decomposition";
import { ilfGrid } from "../../engine/measures/ilf";
import { along } from "../../engine/measures/marginal";
import { planeOf } from "../../engine/measures/plane";
import { solveFinely } from "../../engine/transport/solve";
import type { Arrays } from "../../host/python";
import { MOST_PINS } from "../../state/state";
import { Recent } from "../recent";
import type { SolveJob } from "./job";

const LATTICE = midpoints(512);
const ILF_STEPS = 256;
const FRACTIONS = unitSteps(257).map((t) => Math.sin((t * Math.PI) / 2));
const LOG_DELTAS = unitSteps(24).map((t) => (Math.log(100) * (1 - Math.cos(t * Math.PI))) / 2);

export type Question =
  | { kind: "final"; job: SolveJob; rank: Pair }
  | { kind: "compare"; job: SolveJob; other: SolveJob }
  | { kind: "parts"; job: SolveJob; other: SolveJob; deltas: Pair };

const known = new Recent<ReturnType<typeof solve>>(MOST_PINS + 2);

export function answer(question: Question): { arrays: Arrays } | Comparison | { parts: number[] } {
  if (question.kind === "parts") {
    const { job, other, deltas } = question;
    return { parts: decompose([implicates(other, job), implicates(job, job)], deltas) };
  }
  if (question.kind === "final") {
    const own = solved(question.job);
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

/** In order of their Ginis, with the resources in the order that `like` has them. */
function implicates(job: SolveJob, like: SolveJob) {
  const parts = job.implicate
    ? sort(solved(job).parts, ({ plane }) => -plane.welfare(0, 2) - plane.welfare(1, 2))
    : [job];
  return parts.map(({ recipe }) => sideOf(recipe, isSwapped(like.names, job.names)));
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
    const pooled = both((j) => joined(lattices.map((shares) => shares[j])));
    const ilf = ilfGrid(pooled, ILF_STEPS);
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
    const [{ x1, x2, weight }, { u1, u2, offsets, heights }] = [parts[0].partition, parts[0].cells];
    if (observed) Object.assign(found, { x1, x2, weight, u1, u2, offsets, heights });
    return { ...found, logDeltas: LOG_DELTAS, fractions: FRACTIONS };
  });
  return { parts, arrays };
}

function solvePart(recipe: Recipe) {
  const { cloud, marginals } = shaped(recipe, lognormalGrid);
  const cells = solveFinely(cloud);
  const partition = cells.cloud;
  return { recipe, partition, cells, marginals, plane: planeOf(partition, cells) };
}

function joined(lists: Float64Array[]): Float64Array {
  const all = new Float64Array(lists.length * lists[0].length);
  for (const [k, list] of lists.entries()) all.set(list, k * list.length);
  return all;
}
