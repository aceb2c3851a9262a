/** The standard normal distribution. */

import { lazy } from "../cloud";

export function density(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** Φ(z), by its Taylor series about 0, and by a continued fraction that keeps the tails' digits. */
export function cumulative(z: number): number {
  if (Math.abs(z) > 3) {
    let fraction = Math.abs(z);
    for (let k = 50; k > 0; k--) fraction = Math.abs(z) + k / fraction;
    return z > 0 ? 1 - density(z) / fraction : density(z) / fraction;
  }
  let sum = z;
  for (let term = z, k = 3; Math.abs(term) > 1e-17 * Math.abs(sum); k += 2) {
    term *= (z * z) / k;
    sum += term;
  }
  return 0.5 + sum * density(z);
}

/** Φ⁻¹(p). From 0, Newton's method approaches the root from one side and cannot overshoot. */
export function quantile(p: number): number {
  let z = 0;
  for (let k = 0, step = 1; k < 50 && Math.abs(step) > 1e-13; k++) {
    step = (p - cumulative(z)) / density(z);
    z += step;
  }
  return z;
}

/** Gauss–Legendre nodes and weights on the unit interval. */
const legendre = lazy(() => {
  const count = 24;
  return Array.from({ length: count }, (_, k) => {
    let x = Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    let slope = 0;
    for (let step = 0; step < 6; step++) {
      let [before, value] = [1, x];
      for (let n = 2; n <= count; n++) {
        [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      }
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return { at: (x + 1) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
});

/** Owen's T function, ∫ exp(−h²(1 + x²)/2) / (2π(1 + x²)) dx from 0 to a, to about 1e-15. */
export function owensT(h: number, a: number): number {
  if (Math.abs(a) > 1) {
    const [own, other] = [cumulative(-Math.abs(h)), cumulative(-Math.abs(a * h))];
    return Math.sign(a) * ((own + other) / 2 - own * other) - owensT(a * h, 1 / a);
  }
  if (Math.abs(h) > 8.5) return 0;
  let total = 0;
  for (const { at, weight } of legendre()) {
    const square = 1 + a * a * at * at;
    total += (weight * Math.exp((-h * h * square) / 2)) / square;
  }
  return (a * total) / (2 * Math.PI);
}
