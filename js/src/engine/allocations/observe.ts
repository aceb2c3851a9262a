/** From rows to what the sliders reshape, as `allocations/dependence.py` has it. */

import { group } from "d3-array";
import { both, clamp, dot, meanOfOne, midRanks, type Numbers, order, sumToOne } from "../cloud";
import { cumulative, quantile } from "./normal";
import type { Observed } from "./reshape";

const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;
/** A tie of this many rows is a mass, such as those who own nothing. */
const MASS = 30;
const MOST_ROUNDS = 30;

const score = (rank: number) => quantile(clamp(rank, 1e-15, 1 - 1e-15));
const evenly = (position: number) => ((position + 0.5) * GOLDEN_FRACTION) % 1;

/** Weights must be positive. One resource gets a second, which all hold equally. */
export function observePeople(rows: readonly Numbers[], weights = rows.map(() => 1)): Observed {
  const weight = sumToOne(weights);
  const values = both((j) => Float64Array.from(rows, (row) => row[j] ?? 1));
  const [leading, second] = values.map((x) => standardised(midRanks(x, weight).map(score), weight));
  const seen = { leading, weight, ranks: midRanks(values[1], weight) };
  let rho = correlation(second, seen);
  let [scores, latent] = [second, rho];
  if (1 - Math.abs(rho) < 1e-12) {
    // Perfectly dependent scores leave nothing to turn towards, so spread people evenly instead.
    order(leading, weight).forEach((i, position) => {
      scores[i] = quantile(evenly(position));
    });
    latent = rho = Math.sign(rho);
  } else if (second.some(Boolean)) {
    scores = spreadAlong(seen, rho);
    latent = correlation(scores, seen);
  }
  const overlap = correlation(scores, seen);
  const residual = scores.map((z, i) => z - overlap * leading[i]);
  const [x1, x2] = values.map((x) => meanOfOne(x, weight));
  const sigma = both((j) => logDeviation(values[j], weight));
  const dependence = { rho, latent, leading, residual: standardised(residual, weight) };
  return { x1, x2, weight, sigma, ...dependence, areRows: true };
}

/** The first resource's scores, and the second's ranks. */
type Seen = Record<"leading" | "weight" | "ranks", Float64Array>;

function correlation(scores: Float64Array, { leading, weight }: Seen): number {
  return scores.reduce((sum, z, i) => sum + z * leading[i] * weight[i], 0);
}

/** Scores with each mass laid out as a bivariate normal would have it, found in turns with ρ. */
function spreadAlong(seen: Seen, start: number): Float64Array {
  const { leading, weight, ranks } = seen;
  const ties = [...group(order(leading, weight), (i) => ranks[i])].sort(([a], [b]) => a - b);
  const spread = ties.flatMap(([rank, rows]) => {
    if (rows.length < MASS) return [];
    const half = rows.reduce((sum, i) => sum + weight[i], 0) / 2;
    const ends = [rank - half, rank + half].map(score);
    return rows.map((i) => ({ i, ends }));
  });
  const scores = ranks.map(score);
  for (let round = 0, rho = start, before = 9; round < MOST_ROUNDS; round++) {
    if (Math.abs(rho - before) < 1e-3) break;
    const deviation = Math.sqrt(Math.max(1 - rho * rho, 1e-4));
    spread.forEach(({ i, ends }, position) => {
      const [below, upTo] = ends.map((end) => cumulative((end - rho * leading[i]) / deviation));
      const drawn = rho * leading[i] + deviation * score(below + evenly(position) * (upTo - below));
      scores[i] = clamp(drawn, ends[0], ends[1]);
    });
    [before, rho] = [rho, correlation(standardised(scores, weight), seen)];
  }
  return standardised(scores, weight);
}

function logDeviation(values: Float64Array, weight: Float64Array): number {
  const positive = (column: Float64Array) => column.filter((_, i) => values[i] > 0);
  return centred(positive(values).map(Math.log), sumToOne(positive(weight))).deviation;
}

function standardised(scores: Float64Array, weight: Float64Array): Float64Array {
  const { offsets, deviation } = centred(scores, weight);
  return offsets.map((z) => (deviation ? z / deviation : 0));
}

function centred(values: Float64Array, weight: Float64Array) {
  const mean = dot(values, weight);
  const offsets = values.map((x) => x - mean);
  const deviation = Math.sqrt(offsets.reduce((sum, x, i) => sum + weight[i] * x * x, 0));
  return { offsets, deviation: deviation > 1e-12 ? deviation : 0 };
}
