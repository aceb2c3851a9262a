/** The points on which Python solves a lognormal. Each step mirrors `allocations/normal_grid.py`. */

import { both, type Cloud, clamp, meanOfOne, order, type Pair, sumToOne } from "../cloud";
import { cumulative, owensT, quantile } from "./normal";

const NODES = 3000;
const NEGLIGIBLE = 1e-6;
const LEAST_PROBABILITY = 1e-13;
const FINEST = 6;
const FAR = 40;

export function lognormalGrid(sigma: Pair, rho: number): Cloud {
  const onALine = Math.abs(rho) === 1 || Math.min(...sigma) === 0;
  const points = onALine ? onLine(sigma, rho) : onGrid(sigma, rho);
  const weight = sumToOne(points.weight);
  return { x1: meanOfOne(points.x1, weight), x2: meanOfOne(points.x2, weight), weight };
}

/** The people in each box of ranks, from the ranks at which the boxes end. */
export function normalCopula(ends: Pair<number[]>, rho: number): Float64Array {
  const scores = (own: number[]) => own.map((end) => (end < 1 ? quantile(end) : FAR));
  const cuts = both((j) => Float64Array.of(-FAR, ...scores(ends[j])));
  return probabilities(cuts, clamp(rho, -1 + 1e-12, 1 - 1e-12));
}

function onLine(sigma: Pair, rho: number): Cloud {
  const slopes = [sigma[0], rho === -1 ? -sigma[1] : sigma[1]];
  const count = Math.round(6 * Math.sqrt(NODES));
  const low = Math.max(Math.min(...slopes, 0) - 3.5, -6.5);
  const high = Math.min(Math.max(...slopes) + 3.5, 6.5);
  const cuts = cutsBy(count, (fraction) => low + fraction * (high - low));
  return { x1: values(cuts, slopes[0]), x2: values(cuts, slopes[1]), weight: masses(cuts, 0) };
}

function onGrid(sigma: Pair, rho: number): Cloud {
  const coarsest = Math.floor(Math.sqrt(NODES));
  for (let side = coarsest; ; ) {
    const cuts = both((j) => gridCuts(sigma[j], rho * sigma[1 - j], side));
    const strips = both((j) => values(cuts[j], sigma[j]));
    const stripOf = both((j) => (k: number) => (j ? k % side : Math.floor(k / side)));
    const [x1, x2] = both((j) => (k: number) => strips[j][stripOf[j](k)]);
    const people = probabilities(cuts, rho);
    const fullness = people.map((p, k) => (p > LEAST_PROBABILITY ? p * (1 + x1(k) + x2(k)) : 0));
    const count = fullness.filter((full) => full > NEGLIGIBLE).length;
    const finer = Math.min(Math.floor(side * Math.sqrt(NODES / count)), FINEST * coarsest);
    if (finer <= side) {
      const kept = order(fullness.map((full) => -full)).slice(0, Math.min(NODES, count));
      // Lightest first, so that the solver rejects a bad step early.
      kept.reverse();
      const weight = Float64Array.from(kept, (k) => people[k]);
      const power = 0.5 + 0.1 * clamp((Math.abs(sigma[0] - sigma[1]) - 1) / 1.5, 0, 1);
      const [first, second] = both((j) => {
        const holders = both((i) => cuts[i].map((cut) => cut - sigma[j] * (i === j ? 1 : rho)));
        const held = probabilities(holders, rho);
        const tilt = weight.map(
          (w, n) => (Math.max(held[kept[n]], LEAST_PROBABILITY) / w) ** power,
        );
        return tilted(strips[j], kept.map(stripOf[j]), tilt, weight);
      });
      return { x1: first, x2: second, weight };
    }
    side = finer;
  }
}

/** Values that vary along each strip as `tilt` does, and keep the strip's mean. */
function tilted(
  means: Float64Array,
  strip: number[],
  tilt: Float64Array,
  weight: Float64Array,
): Float64Array {
  const [plain, leaning] = both(() => new Float64Array(means.length));
  strip.forEach((own, k) => {
    plain[own] += weight[k];
    leaning[own] += weight[k] * tilt[k];
  });
  return tilt.map((own, k) => (means[strip[k]] * own * plain[strip[k]]) / leaning[strip[k]]);
}

function gridCuts(own: number, other: number, count: number): Float64Array {
  const [low, high] = [Math.min(0, other / 4), Math.max(own, other)];
  const width = 1.45 + 0.08 * (high - low);
  return cutsBy(count, (fraction) => (low + high) / 2 + width * quantile(fraction));
}

/** The ends of `count` intervals that cover the whole line. */
function cutsBy(count: number, at: (fraction: number) => number): Float64Array {
  return new Float64Array(count + 1).map((_, k) => (k % count ? at(k / count) : k ? FAR : -FAR));
}

function probabilities(cuts: Pair<Float64Array>, rho: number): Float64Array {
  const [first, second] = cuts.map((own) => own.map((cut) => cut || 1e-30));
  const across = Math.sqrt(1 - rho * rho);
  const part = (a: number, b: number) => owensT(a, (b / a - rho) / across);
  const below = Array.from(first, (a) =>
    differences(second.map((b) => -part(a, b) - part(b, a) - (a * b < 0 ? 0.5 : 0))),
  );
  const side = second.length - 1;
  return new Float64Array((first.length - 1) * side).map((_, k) => {
    const i = Math.floor(k / side);
    return below[i + 1][k % side] - below[i][k % side];
  });
}

function values(cuts: Float64Array, slope: number): Float64Array {
  const [people, held] = [masses(cuts, 0), masses(cuts, slope)];
  const passed = differences(held.map((own, k) => own / people[k])).map((step, k) => {
    const pair = 2 / (1 / people[k + 1] + 1 / people[k]);
    return Math.min(Math.max((pair * step) / 12, -held[k + 1] / 4), held[k] / 4);
  });
  return held.map((own, k) => (own - (passed[k] ?? 0) + (passed[k - 1] ?? 0)) / people[k]);
}

function masses(cuts: Float64Array, mean: number): Float64Array {
  const tails = cuts.map((cut) => cumulative(-Math.abs(cut - mean)));
  return differences(tails).map((step, k) => {
    if (cuts[k] > mean) return -step;
    return cuts[k + 1] > mean ? 1 - tails[k] - tails[k + 1] : step;
  });
}

function differences(values: Float64Array): Float64Array {
  return values.slice(1).map((value, k) => value - values[k]);
}
