/** A convex polygon that is cut down in place. */

export const WALL = -1;

export class Ring {
  size = 0;
  readonly u1: Float64Array;
  readonly u2: Float64Array;
  readonly across: Int32Array;

  constructor(capacity: number) {
    this.u1 = new Float64Array(capacity);
    this.u2 = new Float64Array(capacity);
    this.across = new Int32Array(capacity);
  }

  reset(): void {
    this.size = 4;
    for (let k = 0; k < 4; k++) {
      this.u1[k] = k === 1 || k === 2 ? 1 : 0;
      this.u2[k] = k >> 1;
      this.across[k] = WALL;
    }
  }

  copy(u1: Float64Array, u2: Float64Array, across: Int32Array, first: number, end: number): void {
    this.size = end - first;
    for (let k = 0; k < this.size; k++) {
      this.u1[k] = u1[first + k];
      this.u2[k] = u2[first + k];
      this.across[k] = across[first + k];
    }
  }

  /** Keeps the part where a·u₁ + b·u₂ ≤ c, and says whether anything was cut off. */
  clip(a: number, b: number, c: number, rival: number): boolean {
    const { u1, u2, across, size } = this;
    let worst = -1;
    for (let k = 0, most = c; k < size; k++) {
      const value = a * u1[k] + b * u2[k];
      if (value > most) {
        most = value;
        worst = k;
      }
    }
    if (worst < 0) return false;

    // The vertices cut off are one run, from `first` to `last`, around the worst.
    let first = worst;
    let last = worst;
    let cut = 1;
    let before = first ? first - 1 : size - 1;
    for (; cut < size && a * u1[before] + b * u2[before] > c; cut++) {
      first = before;
      before = first ? first - 1 : size - 1;
    }
    let after = last + 1 < size ? last + 1 : 0;
    for (; cut < size && a * u1[after] + b * u2[after] > c; cut++) {
      last = after;
      after = last + 1 < size ? last + 1 : 0;
    }
    if (cut === size) {
      this.size = 0;
      return true;
    }
    const exit = crossing(a * u1[before] + b * u2[before], a * u1[first] + b * u2[first], c);
    const entry = crossing(a * u1[after] + b * u2[after], a * u1[last] + b * u2[last], c);
    const exit1 = u1[before] + exit * (u1[first] - u1[before]);
    const exit2 = u2[before] + exit * (u2[first] - u2[before]);
    const entry1 = u1[after] + entry * (u1[last] - u1[after]);
    const entry2 = u2[after] + entry * (u2[last] - u2[after]);
    const beyondEntry = across[last];

    const at = first <= last ? first : size - cut;
    if (first > last) this.move(last + 1, first, 0);
    else this.move(last + 1, size, first + 2);
    u1[at] = exit1;
    u2[at] = exit2;
    across[at] = rival;
    u1[at + 1] = entry1;
    u2[at + 1] = entry2;
    across[at + 1] = beyondEntry;
    this.size = size - cut + 2;
    return true;
  }

  area(): number {
    const { u1, u2 } = this;
    let twice = 0;
    for (let k = 2; k < this.size; k++) {
      twice += (u1[k - 1] - u1[0]) * (u2[k] - u2[0]) - (u1[k] - u1[0]) * (u2[k - 1] - u2[0]);
    }
    return twice / 2;
  }

  // copyWithin costs more than it saves on half a dozen vertices.
  private move(start: number, end: number, target: number): void {
    const shift = target - start;
    for (let n = 0; shift && n < end - start; n++) {
      const k = shift > 0 ? end - 1 - n : start + n;
      this.u1[k + shift] = this.u1[k];
      this.u2[k + shift] = this.u2[k];
      this.across[k + shift] = this.across[k];
    }
  }
}

function crossing(inside: number, outside: number, level: number): number {
  return (level - inside) / (outside - inside);
}
