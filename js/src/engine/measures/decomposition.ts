/** A change in the S-Gini as three parts. `measures/decomposition.py` explains each step. */

import { bisectLeft, cumsum, mean, range, sort, sum } from "d3-array";
import { lognormalGrid, normalCopula } from "../allocations/normal-grid";
import { type Recipe, shaped } from "../allocations/shape";
import { both, cached, meanOfOne, order, type Pair, sumToOne } from "../cloud";
import { solveFinely } from "../transport/solve";
import { marginal } from "./marginal";
import { planeOf } from "./plane";
import { sGini } from "./s-gini";

/** The most that an allocation is solved on. Two lognormals are smooth, and need fewer. */
const BOXES = { rows: 2500, lognormals: 1100 };
const LEAST_WEIGHT = 1e-13;

type Steps = ReturnType<typeof stepsOf>;
export type Side = ReturnType<typeof sideOf>;

function stepsOf(values: Float64Array, weight: Float64Array) {
  const [amounts, ends, stepOfRow] = [[], [], []] as number[][];
  let below = 0;
  for (const row of order(values)) {
    if (!(values[row] - amounts[amounts.length - 1] < 1e-12)) amounts.push(values[row]);
    below += weight[row];
    stepOfRow[row] = amounts.length - 1;
    ends[stepOfRow[row]] = Math.min(below, 1);
  }
  ends[ends.length - 1] = 1;
  return { amounts, ends, stepOfRow, weight, marginal: marginal(values, weight) };
}

/** One implicate, or a lognormal, whose resources each come alone on a fine line. */
export function sideOf(recipe: Recipe, swapped: boolean) {
  const steps = both((place) => {
    const j = swapped ? 1 - place : place;
    const alone = (sigma: Pair) => lognormalGrid(j ? [0, sigma[1]] : [sigma[0], 0], 0);
    const { x1, x2, weight } = shaped(recipe, alone).cloud;
    return stepsOf(j ? x2 : x1, weight);
  });
  return { steps, rho: recipe.observed ? null : recipe.rho };
}

/** For each step, the intervals that it meets, and the ranks that it has in common with each. */
function overlaps({ ends }: Steps, cuts: number[]): Pair[][] {
  return ends.map((end, step) => {
    const start = ends[step - 1] ?? 0;
    const boxes = range(bisectLeft(cuts, start), bisectLeft(cuts, end) + 1);
    const common = (box: number) => Math.min(end, cuts[box]) - Math.max(start, cuts[box - 1] ?? 0);
    return boxes.map((box) => [box, common(box)]);
  });
}

/** The boxes of ranks that hold anybody, by their place in the grid, and the people in each. */
function pairing({ steps, rho }: Side, cuts: Pair<number[]>) {
  const all =
    rho === null ? new Float64Array(cuts[0].length * cuts[1].length) : normalCopula(cuts, rho);
  const met = both((j) => overlaps(steps[j], cuts[j]));
  for (let row = 0; rho === null && row < steps[0].weight.length; row++) {
    const [first, second] = both((j) => met[j][steps[j].stepOfRow[row]]);
    const density =
      steps[0].weight[row] / sum(first, (own) => own[1]) / sum(second, (own) => own[1]);
    for (const [a, width] of first) {
      for (const [b, height] of second)
        all[a * cuts[1].length + b] += density * width * height || 0;
    }
  }
  const boxes = range(all.length).filter((box) => all[box] > LEAST_WEIGHT);
  return { boxes, weight: sumToOne(boxes.map((box) => all[box])) };
}

function cutsOf(steps: Pair<Steps>, delta: number, size: number): number[] {
  const counted = (rank = 0) => rank - (1 - rank) ** (delta - 0.999);
  const lengthAt = new Map<number, number>();
  for (const { amounts, ends } of steps) {
    ends.forEach((own, k) => {
      const area = (amounts[k + 1] - amounts[k]) * (counted(ends[k + 1]) - counted(ends[k - 1]));
      const end = Number(own.toFixed(13));
      if (end) lengthAt.set(end, (lengthAt.get(end) ?? 0) + Math.sqrt(area || 0));
    });
  }
  const ends = sort(lengthAt.keys());
  const lengths = cumsum(ends, (end) => lengthAt.get(end));
  const part = (k: number) => Math.floor((size * (lengths[k] ?? 0)) / lengths[lengths.length - 1]);
  return ends.filter((end, k) => end === 1 || ends.length <= size || part(k) > part(k - 1));
}

function differ(one: number[], other: number[]): boolean {
  return one.length !== other.length || one.some((x, k) => Math.abs(x - other[k]) > 1e-12);
}

function partsOf(sides: Pair<Side>, deltas: Pair, most: number): number[] {
  const gridOf = (size: number) => {
    const cuts = both((j) => cutsOf([sides[0].steps[j], sides[1].steps[j]], deltas[j], size));
    return { cuts, pairings: sides.map((side) => pairing(side, cuts)) };
  };
  let grid = gridOf(32);
  for (let size = 32 * Math.SQRT2; size < 1025; size *= Math.SQRT2) {
    const finer = gridOf(size);
    if (finer.pairings.some(({ boxes }) => boxes.length > most)) break;
    grid = finer;
  }
  const { cuts, pairings } = grid;
  const pooled = sides.map(({ steps }) =>
    both((j) => {
      const widths = cuts[j].map((cut, box) => cut - (cuts[j][box - 1] ?? 0));
      const means = widths.map(() => 0);
      overlaps(steps[j], cuts[j]).forEach((met, step) => {
        for (const [box, width] of met)
          means[box] += (steps[j].amounts[step] * width) / widths[box];
      });
      const hidden = steps[j].marginal.gini(deltas[j]) - marginal(means, widths).gini(deltas[j]);
      return { means, hidden };
    }),
  );
  // Bit 0 says which side the first resource is from, bit 1 the second, and bit 2 their pairing.
  const giniOf = cached((bits) => {
    const [own, { boxes, weight }] = [both((j) => pooled[(bits >> j) & 1][j]), pairings[bits >> 2]];
    const place = (box: number, j: number) =>
      j ? box % cuts[1].length : Math.floor(box / cuts[1].length);
    const amounts = both((j) => Float64Array.from(boxes, (box) => own[j].means[place(box, j)]));
    const [x1, x2] = amounts.map((values) => meanOfOne(values, weight));
    const cells = solveFinely({ x1, x2, weight });
    const plane = planeOf(cells.cloud, cells);
    return sGini((j) => plane.welfare(j, deltas[j]) - own[j].hidden, deltas);
  });
  // Most changes leave one or two of the three alone, which spares most of the solves.
  const [before, after] = pooled.map((own, k) => [
    ...own.map(({ means, hidden }) => [hidden, ...means]),
    [...pairings[k].boxes, ...pairings[k].weight],
  ]);
  const changed = sum(before, (own, bit) => Number(differ(own, after[bit])) << bit);
  const ginis = range(8).map((bits) => giniOf(bits & changed));
  const orders = (others: number, bit: number) => (others === 0 || others === 7 - bit ? 2 : 1);
  return [1, 2, 4].map((bit) =>
    sum(ginis, (gini, bits) => ((bits & bit ? gini : -gini) * orders(bits & ~bit, bit)) / 6),
  );
}

/** From the first side's implicates to the second's, each in order of their Ginis. */
export function decompose(implicates: Pair<Side[]>, deltas: Pair): number[] {
  const [ones, twos] = implicates;
  let count = ones.length;
  while (count % twos.length) count += ones.length;
  const each = range(count).map((k) => {
    const sides = both((j) => implicates[j][Math.floor((k * implicates[j].length) / count)]);
    const kind = sides.some(({ rho }) => rho === null) ? "rows" : "lognormals";
    return partsOf(sides, deltas, BOXES[kind] / count);
  });
  return [0, 1, 2].map((part) => mean(each, (parts) => parts[part]) as number);
}

/** What they miss lies mostly in the pairing. What did not change keeps a part of 0. */
export function addingUpTo(total: number, parts: number[]): number[] {
  const sizes = parts.map((part, k) => Math.abs(part) * (k === 2 ? 10 : 1) + 1e-15);
  return parts.map((part, k) => part + ((total - sum(parts)) * sizes[k]) / sum(sizes));
}
