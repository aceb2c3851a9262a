/** Numbers as a reader expects them: with a true minus sign, and never −0. */

import { format } from "d3-format";
import type { Pair } from "./engine/cloud";

export function fixed(value: number, digits: number): string {
  return format(`.${digits}f`)(value);
}

/** With an ASCII minus, for values that programs read too. */
export function index(value: number): string {
  return fixed(value, 3).replace("−", "-");
}

export function percent(share: number): string {
  const small = Math.abs(share) < 0.01 && Math.abs(share) > 1e-7;
  return `${format(small ? ".2~r" : ".1~f")(100 * share)}%`;
}

/** 1,200,000 reads 1.2M. */
export function amount(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return format(".2~e")(value);
  return format(size >= 1000 ? ".4~s" : ".4~r")(value).replace("G", "B");
}

export function point([x, y]: Pair): string {
  // Shares in a survey can be far below a hundredth, and a rank just short of 1.
  const short = (value: number) => {
    if (value && Math.abs(value) < 0.0095) return format(".1r")(value);
    const gap = 1 - value;
    return fixed(value, gap > 1e-9 && gap < 0.0095 ? Math.ceil(-Math.log10(gap) - 1e-6) : 2);
  };
  return `(${short(x)}, ${short(y)})`;
}

export const count = format(",");

/** To three digits. */
export function rough(value: number): string {
  return amount(Number(value.toPrecision(3)));
}
