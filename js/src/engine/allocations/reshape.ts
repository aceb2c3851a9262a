/** What-ifs on observed points. Each step mirrors `allocations/reshape.py` or `dependence.py`. */

import { type Cloud, dot, meanOfOne, midRanks, order, type Pair, sumToOne } from "../cloud";
import { quantile } from "./normal";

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
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

export function isObserved(value: number, observed: number): boolean {
  return Math.abs(value - observed) < OBSERVED_WITHIN;
}

/** sign(x)·|x|^(σ/σ_observed), with a mean of 1 again. */
export function dispersed(observed: Observed, resource: 0 | 1, sigma: number): Float64Array {
  const values = resource ? observed.x2 : observed.x1;
  const own = observed.sigma[resource];
  if (isObserved(sigma, own) || own === 0) return values;
  const largest = values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const powers = values.map((x) => Math.sign(x) * Math.abs(x / largest) ** (sigma / own));
  if (!(dot(powers, observed.weight) > 0)) {
    throw new RangeError(
      `At σ = ${sigma.toFixed(2)} the negative values outweigh the positive ones, so there are ` +
        "no shares to draw. Move σ back.",
    );
  }
  return meanOfOne(powers, observed.weight);
}

/** `values` dealt out again: each point gets their mean over its new interval of ranks. */
export function dealt(observed: Observed, values: Float64Array, rho: number): Float64Array {
  if (isObserved(rho, observed.rho)) return values;
  const { leading, residual, weight } = observed;
  const turn = turnFor(observed, rho);
  const scores = leading.map((z, i) => turn * z + Math.sqrt(1 - turn * turn) * residual[i]);
  const givers = order(values);
  const result = new Float64Array(values.length);
  let next = 0;
  let left = weight[givers[0]];
  for (const taker of order(scores, values)) {
    let wanted = weight[taker];
    let held = 0;
    // The slack absorbs rounding, which would hand a sliver of a fortune to the next in line.
    while (wanted > left + 1e-9 * weight[taker] && next < givers.length - 1) {
      held += left * values[givers[next]];
      wanted -= left;
      left = weight[givers[++next]];
    }
    left -= wanted;
    result[taker] = (held + wanted * values[givers[next]]) / weight[taker];
  }
  return result;
}

/** The dial is stretched so that the observed ρ gives the data's order, and 0 independence. */
function turnFor({ rho, latent }: Observed, dial: number): number {
  const sameSign = rho * latent > 0;
  if (sameSign && dial * rho <= 0) return dial;
  if (sameSign && Math.abs(dial) < Math.abs(rho)) return (dial * latent) / rho;
  const end = Math.sign(dial - rho);
  return end + ((dial - end) * (latent - end)) / (rho - end);
}

/** A few people of equal weight, as observed data. */
export function observePeople(people: readonly Pair[]): Observed {
  const weight = sumToOne(people.map(() => 1));
  const [x1, x2] = [0, 1].map((j) => Float64Array.from(people, (person) => person[j]));
  const [leading, second] = [x1, x2].map((x) => standardised(midRanks(x, weight).map(quantile)));
  let rho = dot(leading, second) / people.length;
  let residual = second.map((z, i) => z - rho * leading[i]);
  if (1 - Math.abs(rho) < 1e-12) {
    // Perfectly dependent scores leave nothing to turn towards, so spread people evenly instead.
    rho = Math.sign(rho);
    order(leading).forEach((i, position) => {
      residual[i] = quantile(((position + 0.5) * GOLDEN_FRACTION) % 1);
    });
    const overlap = dot(leading, residual) / people.length;
    residual = residual.map((z, i) => z - overlap * leading[i]);
  }
  return {
    x1: meanOfOne(x1, weight),
    x2: meanOfOne(x2, weight),
    weight,
    sigma: [logDeviation(x1), logDeviation(x2)],
    rho,
    leading,
    latent: rho,
    residual: standardised(residual),
    areRows: true,
  };
}

function logDeviation(values: Float64Array): number {
  return centred(values.filter((x) => x > 0).map(Math.log)).deviation;
}

function standardised(scores: Float64Array): Float64Array {
  const { offsets, deviation } = centred(scores);
  return offsets.map((z) => (deviation ? z / deviation : 0));
}

function centred(values: Float64Array): { offsets: Float64Array; deviation: number } {
  const mean = values.reduce((sum, x) => sum + x, 0) / values.length;
  const offsets = values.map((x) => x - mean);
  const deviation = Math.sqrt(dot(offsets, offsets) / values.length);
  return { offsets, deviation: deviation > 1e-12 ? deviation : 0 };
}
