/** A comparison in words. */

import type { Comparison } from "../engine/measures/compare";
import { point } from "../format";

export function verdict(
  { ranks, shares, tolerance }: Comparison,
  name: string,
  final: boolean,
): string {
  const within = `(${final ? "" : "preview, "}within ${tolerance})`;
  const [lorenz, weak] = [ranks, shares].map(([ahead, behind]) =>
    ahead && behind ? null : ahead ? "more equal" : behind ? "less equal" : "the same",
  );
  if (lorenz && lorenz === weak) {
    return `Against “${name}”, this is ${lorenz} in both the Lorenz order and the weak order ${within}.`;
  }
  const crossing = ([ahead, behind]: Comparison["ranks"], symbol: string) =>
    ahead && behind && `it leads at ${symbol} = ${point(ahead)} and trails at ${point(behind)}`;
  const first = weak
    ? `this is ${weak} in the weak order`
    : `the α-curves cross, so the weak order is silent: ${crossing(shares, "z")}`;
  const second = lorenz
    ? `In the Lorenz order it is ${lorenz}`
    : `The Lorenz maps cross: ${crossing(ranks, "r")}`;
  return `Against “${name}”, ${first}. ${second} ${within}.`;
}
