/** What `panel/sampling.py` found, in words. */

import { format } from "d3-format";
import { index } from "../format";

export type Answered<Answer> = Answer | { failure: string };

export interface Margin {
  interval: [number, number];
  doubt: string | null;
  /** Why the sample is too small for this δ, if it is. */
  tooSmall: string | null;
}

/** The p-values of the current table's lead over the pin, and of its lag. */
interface Tested {
  lead: number;
  lag: number;
  /** The same for a lead or a lag at every rank `within` a range. */
  ahead: number;
  behind: number;
  within: [number, number];
  unsure: boolean;
}
export type Chance = Tested | { overlap: true };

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
  const few = margin.doubt && "A few rows dominate, so it may be too narrow.";
  const caution = margin.tooSmall ?? few;
  return {
    text: caution ? `± ${size} or more` : `± ${size}`,
    help: `${range} ${caution ?? DESIGN}`,
  };
}

export function chanceWords(
  chance: Answered<Chance> | undefined,
  own: string,
  pin: string,
): string {
  if (!chance) return "Testing against chance…";
  if ("failure" in chance) return "Chance could not be judged.";
  if ("overlap" in chance) return "The two share rows, so chance is not judged.";
  const { lead, lag, ahead, behind, within, unsure } = chance;
  const [least, most] = [Math.min(lead, lag), Math.max(lead, lag)];
  const p = (value: number) => (value <= 0.001 ? "(p ≤ 0.001)" : `(p = ${format(".2~r")(value)})`);
  if (least > SIGNIFICANT) return `Chance could explain the gaps ${p(least)}.`;
  const caution = unsure ? ", though a few rows dominate" : "";
  if (most <= SIGNIFICANT)
    return `Each leads somewhere by more than chance explains ${p(most)}${caution}.`;
  const [leader, everywhere] = lead < lag ? [own, ahead] : [pin, behind];
  const ranks = `at every rank from ${within[0]} to ${within[1]}`;
  return everywhere <= SIGNIFICANT
    ? `Only “${leader}” leads: it is more equal ${ranks} ${p(everywhere)}${caution}.`
    : `Only “${leader}” leads by more than chance explains ${p(least)}${caution}.`;
}
