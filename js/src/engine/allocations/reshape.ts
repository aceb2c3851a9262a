/** What-ifs on observed points. Each step mirrors `allocations/reshape.py` or `dependence.py`. */

import { type Cloud, dot, order, type Pair, remembered } from "../cloud";

/** The second resource's normal scores are `latent`·`leading` + √(1 − `latent`²)·`residual`. */
export interface Observed extends Cloud {
  sigma: Pair;
  rho: number;
  latent: number;
  leading: Float64Array;
  residual: Float64Array;
  /** Whether these are the rows themselves, rather than a summary of them. */
  areRows: boolean;
}

/** Python works out the same observed values to about this. */
const OBSERVED_WITHIN = 1e-7;
/** Rows are split where averaging would lower the second resource's own Gini by more than this, */
const MOST_AVERAGING = 0.002;
/** and then enough of them for it to fall by less than this. */
const LEFT_AVERAGED = 1e-4;

export function isObserved(value: number, observed: number): boolean {
  return Math.abs(value - observed) < OBSERVED_WITHIN;
}

/** The positive values to the power σ/σ_observed, with their old total. Debts stay. */
export function dispersed(observed: Observed, resource: 0 | 1, sigma: number): Float64Array {
  const values = resource ? observed.x2 : observed.x1;
  const own = observed.sigma[resource];
  if (isObserved(sigma, own) || own === 0) return values;
  const largest = values.reduce((most, x) => Math.max(most, x), 0);
  const powers = values.map((x) => (x > 0 ? (x / largest) ** (sigma / own) : 0));
  const positive = values.map((x) => Math.max(x, 0));
  const scale = dot(positive, observed.weight) / dot(powers, observed.weight);
  return values.map((x, i) => (x > 0 ? scale * powers[i] : x));
}

/** The rows come first, each as its largest piece. Where some are split, their others follow. */
export interface Pieces extends Cloud {
  rowOfPoint?: Int32Array;
}

/** A value, and the weight that has it. */
type Piece = [value: number, weight: number];

/**
 * `x2` dealt out again. A row gets the mean of the values over its new interval of ranks, or is
 * split into a piece for each where means would even them out too much.
 */
export function dealtCloud(
  observed: Observed,
  x1: Float64Array,
  x2: Float64Array,
  rho: number,
): Pieces {
  const { weight } = observed;
  if (isObserved(rho, observed.rho)) return { x1, x2, weight };
  const { hands, means, losses, loss } = deal(observed, x2, rho);
  // Rows that must be split at one ρ are split at all, or their Gini would waver as ρ moves.
  const splits = loss > MOST_AVERAGING || (loss > LEFT_AVERAGED && splitsAnywhere(observed)(x2));
  if (!splits) return { x1, x2: means, weight };

  const pieces = hands.map((hand, row) =>
    losses[row] > LEFT_AVERAGED / hands.length
      ? hand.sort((a, b) => b[1] - a[1])
      : [[means[row], weight[row]]],
  );
  const all = [...pieces.map((own) => own[0]), ...pieces.flatMap((own) => own.slice(1))];
  const others = pieces.flatMap((own, row) => own.slice(1).map(() => row));
  const rowOfPoint = Int32Array.from([...pieces.keys(), ...others]);
  return {
    x1: Float64Array.from(rowOfPoint, (row) => x1[row]),
    x2: Float64Array.from(all, (piece) => piece[0]),
    weight: Float64Array.from(all, (piece) => piece[1]),
    rowOfPoint,
  };
}

const splitsAnywhere = remembered((observed: Observed) =>
  remembered((values: Float64Array) =>
    [-1, 0, 1].some((rho) => deal(observed, values, rho).loss > MOST_AVERAGING),
  ),
);

const poorestFirst = remembered((values: Float64Array): readonly number[] => order(values));

function deal(observed: Observed, values: Float64Array, rho: number) {
  const hands = handsAt(observed, values, rho);
  const means = Float64Array.from(hands, meanOf);
  const losses = hands.map((hand, row) => giniLost(hand, means[row], observed.weight[row]));
  return { hands, means, losses, loss: losses.reduce((sum, loss) => sum + loss) };
}

/** For each row, the values that its new interval of ranks spans, in increasing order. */
function handsAt(observed: Observed, values: Float64Array, rho: number): Piece[][] {
  const { x1, x2, leading, residual, weight } = observed;
  const turn = turnFor(observed, rho);
  const scores = leading.map((z, i) => turn * z + Math.sqrt(1 - turn * turn) * residual[i]);
  const givers = poorestFirst(x2);
  const takers = [...givers].sort(
    (a, b) => scores[a] - scores[b] || x2[a] - x2[b] || x1[a] - x1[b] || weight[a] - weight[b],
  );
  const hands = Array.from(weight, (): Piece[] => []);
  let next = 0;
  let left = weight[givers[0]];
  for (const taker of takers) {
    const hand = hands[taker];
    for (let wanted = weight[taker]; wanted > 0; ) {
      // The slack absorbs rounding, which would hand a sliver of a fortune to the next in line.
      const slack = 1e-9 * Math.min(weight[taker], weight[givers[next]]);
      const more = next < givers.length - 1;
      if (more && left <= slack) {
        left += weight[givers[++next]];
        continue;
      }
      const taken = more && wanted > left + slack ? left : wanted;
      const last = hand.at(-1);
      if (last?.[0] === values[givers[next]]) last[1] += taken;
      else hand.push([values[givers[next]], taken]);
      wanted -= taken;
      left -= taken;
    }
  }
  return hands;
}

function meanOf(hand: Piece[]): number {
  let [excess, total] = [0, 0];
  for (const [value, weight] of hand) {
    excess += weight * (value - hand[0][0]);
    total += weight;
  }
  return hand[0][0] + excess / total;
}

/** The Gini is 2 cov(rank, value), and averaging loses the covariance within a row. */
function giniLost(hand: Piece[], mean: number, width: number): number {
  let [covariance, below] = [0, 0];
  for (const [value, weight] of hand) {
    covariance += weight * (value - mean) * (below + (weight - width) / 2);
    below += weight;
  }
  return 2 * covariance;
}

/** The dial is stretched so that the observed ρ gives the data's order, and 0 independence. */
function turnFor({ rho, latent }: Observed, dial: number): number {
  if (dial === rho) return latent;
  const sameSign = rho * latent > 0;
  if (sameSign && dial * rho <= 0) return dial;
  if (sameSign && Math.abs(dial) < Math.abs(rho)) return (dial * latent) / rho;
  const end = Math.sign(dial - rho);
  return end + ((dial - end) * (latent - end)) / (rho - end);
}
