/** A comparison in words: a sentence to read aloud, and the reasons for those who ask. */

import type { Comparison } from "../engine/measures/compare";
import { percent, point } from "../format";
import { NOW } from "../views/view";

type Leads = Comparison["ranks"];

function outcome([ahead, behind]: Leads): "crossing" | "own" | "pin" | "same" {
  return ahead && behind ? "crossing" : ahead ? "own" : behind ? "pin" : "same";
}

export function curvesCross({ shares }: Comparison): boolean {
  return outcome(shares) === "crossing";
}

/**
 * `own` is what the current allocation is called, and `pin` the one it is compared with. `alpha` is
 * a level at which crossing curves can be seen, once that is known.
 */
export function headline(
  { ranks, shares }: Comparison,
  own: string,
  pin: string,
  final: boolean,
  alpha?: number,
): string {
  const [lorenz, weak] = [outcome(ranks), outcome(shares)];
  const decided = weak === "same" ? lorenz : weak;
  if (decided === "same") {
    return final ? "Neither is more equal: no difference shows." : "No difference shows so far.";
  }
  if (weak === "crossing") {
    return alpha
      ? `Neither is more equal throughout: they cross at α = ${alpha}.`
      : "Neither is more equal throughout.";
  }
  if (decided === "crossing") return "The α-curves agree, but the Lorenz maps cross.";
  const current = own === NOW ? "The current one" : `“${own}”`;
  const how = lorenz === decided ? "at every rank" : "going by the α-curves";
  // A preview's leads are real, but it cannot rule out that the other side has some too.
  return `${decided === "own" ? current : `“${pin}”`} ${final ? "is" : "looks"} more equal, ${how}.`;
}

/** One resource has no α-curves, and so only one order. */
export function headlineOfOne(found: Comparison, own: string, pin: string, final: boolean): string {
  const [low, high] = found.ranks.flatMap((rank) => rank?.[0] ?? []).sort((a, b) => a - b);
  if (high === undefined) return headline({ ...found, shares: found.ranks }, own, pin, final);
  return `Neither is more equal: they cross between ${percent(low)} and ${percent(high)}.`;
}

export function reasons({ ranks, shares }: Comparison, pin: string, final: boolean): string[] {
  const told = (leads: Leads, symbol: string, crossing: string) => {
    const [ahead, behind] = leads;
    if (ahead && behind) {
      return `${crossing}: the current one leads at ${symbol} = ${point(ahead)} and trails at ${point(behind)}.`;
    }
    if (!ahead && !behind) return "No difference shows.";
    return `The current one ${final ? "is" : "looks"} ${ahead ? "more" : "less"} equal than “${pin}”.`;
  };
  return [
    `The weak order compares the α-curves of every level. ${told(shares, "z", "The curves cross")}`,
    `The Lorenz order is stricter, and compares the shares below every rank. ${told(ranks, "r", "The Lorenz maps cross")}`,
    final
      ? "This is the final result. Gaps within the maps' own error count as none."
      : "This is a preview, which can miss a small gap.",
  ];
}
