/** The Inverse Lorenz Function, l(z) = P(L(U) ≤ z), and its level curves. */

import type { Pair } from "../cloud";
import type { Grid } from "../grid";
import type { Curve } from "./marginal";

/** Shares that are exactly 0 or 1 come out of the edge sums a rounding error away. */
const ROUNDING = 1e-7;

/** The ILF of shares that were taken on an even lattice of ranks, in about `steps` a side. */
export function ilfGrid(shares: Pair<Float64Array>, steps: number): Grid {
  const first = binned(shares[0], steps);
  const second = binned(shares[1], steps);
  const rows = second.axis.length;
  const counts = new Int32Array(first.axis.length * rows);
  for (let k = 0; k < first.bins.length; k++) counts[first.bins[k] * rows + second.bins[k]]++;
  const values = new Float32Array(counts.length);
  const each = 1 / first.bins.length;
  for (let start = 0; start < counts.length; start += rows) {
    for (let box = start, strip = 0; box < start + rows; box++) {
      strip += counts[box];
      counts[box] = strip + (start ? counts[box - rows] : 0);
      values[box] = counts[box] * each;
    }
  }
  return { x: first.axis, y: second.axis, values };
}

/** An axis that is even in the square root, so dense near 0 where survey curves run. */
function binned(shares: Float64Array, steps: number): { axis: Float64Array; bins: Int32Array } {
  let lowest = 0;
  let highest = 1;
  for (let k = 0; k < shares.length; k++) {
    if (shares[k] + ROUNDING < lowest) lowest = shares[k];
    if (shares[k] - ROUNDING > highest) highest = shares[k];
  }
  const perUnit = steps / 2 ** Math.floor(Math.log2(root(highest) - root(lowest)));
  const offset = Math.floor(root(lowest) * perUnit);
  const axis = new Float64Array(Math.ceil(root(highest) * perUnit) - offset + 1).map(
    (_, k) => ((k + offset) * Math.abs(k + offset)) / perUnit ** 2,
  );
  const bins = new Int32Array(shares.length);
  for (let k = 0; k < shares.length; k++) {
    bins[k] = Math.max(Math.ceil(root(shares[k] - ROUNDING) * perUnit) - offset, 0);
  }
  return { axis, bins };
}

function root(z: number): number {
  return z < 0 ? -Math.sqrt(-z) : Math.sqrt(z);
}

/** The edge of {l ≥ α}, from the top of the grid to its right side. l never falls, so one walk does. */
export function levelCurve({ x, y, values }: Grid, alpha: number): Curve {
  const rows = y.length;
  const curve = { x: [] as number[], y: [] as number[] };
  // Where a mass of people holds nothing, l leaps past α on the axis itself.
  const between = (axis: typeof x, k: number, inside: number, outside: number) =>
    k ? axis[k] - ((axis[k] - axis[k - 1]) * (inside - alpha)) / (inside - outside) : axis[0];

  for (let i = 0, j = rows - 1; i < x.length; i++) {
    for (; j >= 0 && values[i * rows + j] >= alpha; j--) {
      curve.x.push(between(x, i, values[i * rows + j], values[(i - 1) * rows + j]));
      curve.y.push(y[j]);
    }
    if (j < rows - 1) {
      curve.x.push(x[i]);
      curve.y.push(between(y, j + 1, values[i * rows + j + 1], values[i * rows + j]));
    }
  }
  return curve;
}

/** Under equality the α-curve is a right angle, whose corner z has z(1 − ln z) = α. */
export function equalityCorner(alpha: number): number {
  let z = 0.5;
  for (let step = 0.25; step > 1e-9; step /= 2) z += z * (1 - Math.log(z)) < alpha ? step : -step;
  return z;
}
