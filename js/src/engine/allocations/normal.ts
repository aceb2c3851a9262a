/** The standard normal distribution. */

export function density(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** Φ(z), by its Taylor series about 0, to about 1e-15. */
export function cumulative(z: number): number {
  if (Math.abs(z) > 7.5) return z > 0 ? 1 : 0;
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
