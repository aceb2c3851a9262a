/** What `panel/sampling.py` found, in words. */

import { format } from "d3-format";
import { index } from "../format";
import type { Answered } from "./answers";

export interface Margin {
  interval: [number, number];
  doubt: string | null;
}

/** The p-values of the current table's lead over the pin, and of its lag. */
export type Chance = { lead: number; lag: number; unsure: boolean } | { overlap: true };

const SIGNIFICANT = 0.05;
export const DESIGN =
  "It assumes rows drawn independently of each other, with no clusters or strata.";

export function marginWords(margin: Answered<Margin> | undefined): { text: string; help: string } {
  if (!margin) return { text: "± …", help: "Python is working out the margin." };
  if ("failure" in margin) return { text: "± ?", help: margin.failure };
  const [low, high] = margin.interval;
  const half = (high - low) / 2;
  const size = half > 1e-6 && half < 0.0005 ? format(".1r")(half) : index(half);
  const range = `The 95% confidence interval is ${index(low)} to ${index(high)}.`;
  return margin.doubt
    ? { text: `± ${size} or more`, help: `${range} A few rows dominate, so it may be too narrow.` }
    : { text: `± ${size}`, help: `${range} ${DESIGN}` };
}

export function chanceWords(
  chance: Answered<Chance> | undefined,
  own: string,
  pin: string,
): string {
  if (!chance) return "Testing against chance…";
  if ("failure" in chance) return "Chance could not be judged.";
  if ("overlap" in chance) return "The two share rows, so chance is not judged.";
  const { lead, lag, unsure } = chance;
  const [least, most] = [Math.min(lead, lag), Math.max(lead, lag)];
  const p = (value: number) => (value <= 0.001 ? "(p ≤ 0.001)" : `(p = ${format(".2~r")(value)})`);
  if (least > SIGNIFICANT) return `Chance could explain the gaps ${p(least)}.`;
  const [who, value] =
    most <= SIGNIFICANT
      ? ["Each leads somewhere", most]
      : [`Only “${lead < lag ? own : pin}” leads`, least];
  const caution = unsure ? ", though a few rows dominate" : "";
  return `${who} by more than chance explains ${p(value)}${caution}.`;
}
