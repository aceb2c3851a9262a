/** Weighted points in the plane of two resources, and the sums that everything takes over them. */

export type Pair<T = number> = readonly [T, T];
export type Numbers = ArrayLike<number>;

/** Weights sum to 1, and each resource has a mean of 1. */
export interface Cloud {
  x1: Float64Array;
  x2: Float64Array;
  weight: Float64Array;
}

export function dot(a: Numbers, b: Numbers): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function sumToOne(values: Numbers): Float64Array {
  const result = Float64Array.from(values);
  const total = result.reduce((sum, value) => sum + value, 0);
  return result.map((value) => value / total);
}

export function meanOfOne(values: Float64Array, weight: Numbers): Float64Array {
  const mean = dot(values, weight);
  return values.map((value) => value / mean);
}

/** Entry by entry, of lists of one length. */
export function average(lists: Float64Array[]): Float64Array {
  if (lists.length === 1) return lists[0];
  return lists[0].map((_, k) => lists.reduce((sum, list) => sum + list[k], 0) / lists.length);
}

/** Positions in increasing order of `key`, and of `tieBreak` among equals. */
export function order(key: Numbers, tieBreak: Numbers = key): number[] {
  const positions: number[] = [];
  for (let i = 0; i < key.length; i++) positions.push(i);
  return positions.sort((a, b) => key[a] - key[b] || tieBreak[a] - tieBreak[b]);
}

/** The weight below each value, counting half of the weight that ties with it. */
export function midRanks(values: Numbers, weight: Numbers, sorted = order(values)): Float64Array {
  const ranks = new Float64Array(values.length);
  let below = 0;
  for (let first = 0, last = 0; first < sorted.length; first = last) {
    let tied = 0;
    do tied += weight[sorted[last++]];
    while (last < sorted.length && values[sorted[last]] === values[sorted[first]]);
    for (let k = first; k < last; k++) ranks[sorted[k]] = below + tied / 2;
    below += tied;
  }
  return ranks;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function both<T>(make: (resource: 0 | 1) => T): Pair<T> {
  return [make(0), make(1)];
}

/** A function that computes its value on first use. */
export function lazy<T>(compute: () => T): () => T {
  let held: { value: T } | undefined;
  return () => {
    held ??= { value: compute() };
    return held.value;
  };
}

/** Computes once for each object, which must not change afterwards. */
export function remembered<Key extends object, Value>(
  make: (key: Key) => Value,
): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    const value = known.get(key) ?? make(key);
    known.set(key, value);
    return value;
  };
}

/** Computes once for each number or text, and forgets them all when there are over `most`. */
export function cached<Value, Key = number>(make: (key: Key) => Value, most = 200) {
  const known = new Map<Key, Value>();
  return (key: Key): Value => {
    if (known.size > most) known.clear();
    const value = known.get(key) ?? make(key);
    known.set(key, value);
    return value;
  };
}
