/** The two orders between solved clouds, by the rules of `measures/compare.py`. */

import { mean, sum } from "d3-array";
import { average, both, type Cloud, meanOfOne, type Numbers, type Pair } from "../cloud";
import { type Measures, RANKS } from "../frame";
import { unitSteps } from "../grid";
import type { Diagram } from "../transport/cells";
import { type Stepped, scatterError, stepError } from "./accuracy";
import { edgesOf, jumps } from "./edges";
import { shareGrid } from "./shares";
import { leadingShare } from "./weak";

/** For each axis: even steps, lines on the cells' corners, and distances from either end. */
const LINES = {
  preview: { even: 24, bends: 16, tails: [1e-3, 1e-2] },
  final: { even: 128, bends: 128, tails: [1e-6, 1e-5, 1e-4, 3e-4, 1e-3, 2e-3, 4e-3] },
};
/** The fraction of what is at stake at a rank that counts as no gap. */
const NEGLIGIBLE = 1e-6;
/** An error in one place moves cells everywhere by this much, or a tenth of what is held. */
const DISTANT = { usual: 2.5e-4, top: 1e-3 };
/** The rank up to which `tolerance` holds. */
const ORDINARY = 0.99;

/**
 * For each order, a place where the first leads and one where the second does, if any. A lead is
 * beyond the known errors, so it is real even in a preview. Only a final result can rule one out.
 */
export interface Comparison {
  /** The largest gap in shares that is forgiven at an ordinary rank. */
  tolerance: number;
  ranks: Pair<Pair | null>;
  shares: Pair<Pair | null>;
  /** Whether one resource was matched by name, and the other only for want of another. */
  partlyMatched?: boolean;
}

interface Part {
  cells: Diagram;
  partition: Record<keyof Cloud, Numbers>;
}

export interface Side {
  /** One for each implicate. */
  parts: readonly Part[];
  names: readonly string[];
  /** The rows themselves, a lognormal on Python's grid, or a preview's nodes or summary. */
  points: "rows" | "grid" | "scattered";
}

/** Places list the resources in the order of `first`. A `final` comparison examines more ranks. */
export function compare(first: Side, second: Side, final = false): Comparison {
  const swapped = isSwapped(first.names, second.names);
  const maps = [first, second].map(({ parts, points }, k) =>
    parts.map((part) => mapOf(part, points, swapped && k === 1)),
  );
  const ranks = both((j) => examinedRanks(maps.flat(), j, LINES[final ? "final" : "preview"]));
  const grids = both((k) => maps[k].map(({ edges, steps }) => shareGrid(edges, steps, ...ranks)));
  const means = both((k) => meanOf(grids[k]));
  const margin = margins(maps, means, ranks);
  const rows = ranks[1].length;
  let tolerance = 0;
  for (let k = 0; k < margin[0].length; k++) {
    if (ranks[0][Math.floor(k / rows)] > ORDINARY || ranks[1][k % rows] > ORDINARY) continue;
    tolerance = Math.max(tolerance, margin[0][k], margin[1][k]);
  }
  const raised = (grid: Grids) => both((j) => grid[j].map((share, at) => share + margin[j][at]));
  const leads = both((k) => lead(means[k], raised(means[1 - k]), ranks));
  const shares = both(
    (k) =>
      leadingShare(grids[k], grids[1 - k].map(raised), ranks) ??
      // Lorenz dominance implies a lead in the weak order, however small.
      (leads[1 - k] ? null : (leads[k]?.shares ?? null)),
  );
  const agreeing = first.names.filter((name, j) => name === second.names[swapped ? 1 - j : j]);
  return {
    tolerance: Number(tolerance.toPrecision(1)),
    ranks: both((k) => leads[k]?.rank ?? null),
    shares,
    partlyMatched: agreeing.length === 1,
  };
}

/** Whether resources named `other` must change places to go with those named `names`. */
export function isSwapped(names: readonly string[], other: readonly string[]): boolean {
  return names[0] !== other[0] && (names[0] === other[1] || names[1] === other[0]);
}

/** The same measures with the two resources in each other's place. */
export function transposed(measures: Measures): Measures {
  const flip = ([a, b]: Pair): Pair => [b, a];
  const turned = (values: Numbers, columns: number) => {
    const rows = values.length / columns;
    const source = (k: number) => (k % columns) * rows + Math.floor(k / columns);
    return Float64Array.from(values, (_, k) => values[source(k)]);
  };
  return {
    ...measures,
    gini: (deltas) => measures.gini(flip(deltas)),
    sharesAt: (rank) => flip(measures.sharesAt(flip(rank))),
    shareGrid: () => both((j) => turned(measures.shareGrid()[1 - j], RANKS.length)),
    ilf() {
      const { x, y, values } = measures.ilf();
      return { x: y, y: x, values: turned(values, x.length) };
    },
  };
}

type Grids = Pair<Float64Array>;

interface Solved extends Stepped {
  /** How much each cell counts, by its number and by what it holds. */
  counts: Float64Array;
  /** The share that the solver misplaced. */
  missed: number;
  points: Side["points"];
}

function mapOf({ cells, partition }: Part, points: Side["points"], swapped: boolean): Solved {
  const own = edgesOf(cells);
  // A mirror image runs the other way round.
  const edges = swapped
    ? { ...own, start1: own.end2, start2: own.end1, end1: own.start2, end2: own.start1 }
    : own;
  const { x1, x2, weight } = partition;
  const values = both((j) => meanOfOne(Float64Array.from(j === +swapped ? x1 : x2), cells.areas));
  const size = (i: number) => (Math.abs(x1[i]) + Math.abs(x2[i])) / 2;
  return {
    edges,
    values,
    steps: both((j) => jumps(edges, values[j])),
    counts: cells.areas.map((area, i) => 1 / weight.length + area * size(i)),
    missed: cells.areas.reduce((all, a, i) => all + Math.abs(a - weight[i]) * (1 + size(i)), 0),
    areas: cells.areas,
    points,
  };
}

const meanOf = (grids: Grids[]): Grids => both((j) => average(grids.map((grid) => grid[j])));

/** An axis through the places where either map bends. */
function examinedRanks(maps: Solved[], j: 0 | 1, lines: typeof LINES.final): Float64Array {
  const corners: [rank: number, count: number][] = [];
  for (const { edges, counts } of maps) {
    const ranks = j ? edges.start2 : edges.start1;
    // Sorting is the costly step of a preview, and a sample of the lesser corners serves as well.
    const stride = Math.ceil(edges.count / (8 * lines.bends));
    for (let e = 0; e < edges.count; e++) {
      const count = counts[edges.left[e]] + (counts[edges.right[e]] ?? 0);
      const times = count > 1 / lines.bends ? 1 : e % stride ? 0 : stride;
      if (times && ranks[e] > 0 && ranks[e] < 1) corners.push([ranks[e], times * count]);
    }
  }
  corners.sort((a, b) => a[0] - b[0]);
  const step = corners.reduce((all, [, count]) => all + count, 0) / lines.bends;
  const axis = [...unitSteps(lines.even + 1), ...lines.tails.flatMap((gap) => [gap, 1 - gap])];
  const few =
    corners.filter(([rank], k) => !k || rank - corners[k - 1][0] > 1e-7).length <= lines.bends;
  let running = step / 2;
  for (const [rank, count] of corners) {
    running += count;
    if (few || running >= step) axis.push(rank);
    running %= step;
  }
  return Float64Array.from(axis)
    .sort()
    .filter((rank, k, sorted) => k === sorted.length - 1 || sorted[k + 1] - rank > 1e-9);
}

/** At each rank, the gap that rounding and the two maps' known errors could explain. */
function margins(maps: Solved[][], grids: Pair<Grids>, ranks: Grids): Grids {
  const rows = ranks[1].length;
  const missed = sum(maps, (parts) => mean(parts, (part) => part.missed));
  const approximate = maps.filter(([{ points }]) => points !== "rows");
  const errors = approximate.flatMap((parts) =>
    (parts[0].points === "grid" ? [stepError] : [stepError, scatterError]).map((error) =>
      meanOf(parts.map((part) => error(part, ranks))),
    ),
  );
  return both((j) =>
    grids[0][j].map((share, k) => {
      const stake = Math.max(Math.abs(share), Math.abs(grids[1][j][k]));
      // A rough solve's misses are spread over many cells, and mostly cancel.
      let margin = NEGLIGIBLE * stake + 4 * Math.min(missed, 1e-7) + 1e-12;
      margin += 0.5 * missed * Math.sqrt(stake);
      const own = j ? grids[0][1].length - rows + (k % rows) : k - (k % rows) + rows - 1;
      const held = Math.max(Math.abs(grids[0][j][own]), Math.abs(grids[1][j][own]));
      const isTop = ranks[j][j ? k % rows : Math.floor(k / rows)] > ORDINARY;
      margin += approximate.length * Math.min(isTop ? DISTANT.top : DISTANT.usual, 0.1 * held);
      for (const error of errors) margin += Math.max(error[j][k], 0);
      return margin;
    }),
  );
}

/** The rank where `ahead` leads by most, and shares that lie between the two sides' there. */
function lead(ahead: Grids, behind: Grids, [r1, r2]: Grids): { rank: Pair; shares: Pair } | null {
  let [most, resource, at] = [0, 0, -1];
  for (const j of [0, 1]) {
    for (let k = 0; k < ahead[j].length; k++) {
      if (ahead[j][k] - behind[j][k] > most)
        [most, resource, at] = [ahead[j][k] - behind[j][k], j, k];
    }
  }
  if (at < 0) return null;
  return {
    rank: [r1[Math.floor(at / r2.length)], r2[at % r2.length]],
    shares: both((j) => (j === resource ? ahead[j][at] - most / 2 : 1)),
  };
}
