/** The level α at which a reader can see that neither of two allocations is more equal. */

import { bisector, greatest, range } from "d3-array";
import type { Pair } from "../engine/cloud";
import type { Measures } from "../engine/frame";
import { levelCurve } from "../engine/measures/ilf";

const LEVELS = [0.02, ...range(1, 20).map((k) => k / 20), 0.99];
/** A gap that shows, as a part of the plot's side. */
const VISIBLE = 0.004;

export interface Crossing {
  alpha: number;
  /** Whether the curves on show already tell it. */
  drawn: boolean;
}

/** `stretched` says that the plot has a √ scale. */
export function crossingOf(
  measures: Pair<Measures>,
  shown: readonly number[],
  stretched: boolean,
): Crossing {
  const gapsAt = (alpha: number) => ({ alpha, leads: leads(measures, alpha, stretched) });
  const drawn = shown.map(gapsAt);
  const widest = [0, 1].map((k) => greatest(drawn, ({ leads }) => leads[k]));
  // What is hard to see is the lead of whoever trails on the curves that are drawn.
  const trailing = (widest[0]?.leads[0] ?? 0) < (widest[1]?.leads[1] ?? 0) ? 0 : 1;
  const best = widest[trailing];
  if (best && best.leads[trailing] > VISIBLE) return { alpha: best.alpha, drawn: true };
  const all = [...drawn, ...LEVELS.map(gapsAt)];
  const crossed = all.filter(({ leads }) => Math.min(...leads) > VISIBLE);
  const { alpha } =
    greatest(crossed.length ? crossed : all, ({ leads }) => leads[trailing]) ?? all[0];
  return { alpha, drawn: false };
}

/** How far each one's curve lies north-east of the other's, at most. */
function leads(measures: Pair<Measures>, alpha: number, stretched: boolean): Pair {
  const place = (z: number) => (stretched ? Math.sign(z) * Math.sqrt(Math.abs(z)) : z);
  // Turned by 45°, a curve is a function of its place along the other diagonal.
  const [own, other] = measures.map((each) => {
    const { x, y } = levelCurve(each.ilf(), alpha);
    return Array.from(x, (z, k) => [place(z) - place(y[k]), place(z) + place(y[k])] as const);
  });
  const { left } = bisector((point: Pair) => point[0]);
  const gaps = own.flatMap(([along, height]) => {
    const k = left(other, along);
    if (k === 0 || k === other.length) return [];
    const [[from, low], [to, high]] = [other[k - 1], other[k]];
    return (height - low - ((high - low) * (along - from)) / (to - from)) / 2;
  });
  return [Math.max(...gaps, 0), -Math.min(...gaps, 0)];
}
