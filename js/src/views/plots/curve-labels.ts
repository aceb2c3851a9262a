/** The words among the α-curves: whose each one is, and which way is more unequal. */

import { clamp, type Pair } from "../../engine/cloud";
import type { Curve } from "../../engine/measures/marginal";
import type { Area } from "../axes";
import { drawNames, type Name } from "../names";
import { type Box, type Painter, segment, type Type } from "../paint/painter";
import { focusAlpha, type View } from "../view";

interface Curves {
  own: Curve;
  equality: Curve;
  rival: Curve | null;
  /** The current allocation's curves at its other levels. */
  levels: { alpha: number; curve: Curve }[];
}

const SIDES = { under: 1, on: 0, over: -1 };

/** Returns the boxes that the words cover. */
export function labelCurves(painter: Painter, area: Area, view: View, curves: Curves): Box[] {
  const { theme, against, label } = view;
  const { own, equality, rival, levels } = curves;
  const { em } = area;
  const armOf = ({ y }: Curve) => clamp(area.y(y[y.length - 1]), area.top, area.bottom);
  const arms = [own, equality, rival ?? own, ...levels.map(({ curve }) => curve)].map(armOf);

  /** By a curve's right arm: as far right as there is room, and on the side that no line crosses. */
  const name = (curve: Curve, text: string, type: Type, side: keyof typeof SIDES): Name => {
    const heights = [1, -1].map((way) => armOf(curve) + 0.74 * em * way * SIDES[side]);
    const crossed = (y: number) => Number(arms.some((arm) => Math.abs(arm - y) < 0.45 * em));
    // Between two compared curves a name could be taken for the other's.
    if (!against) heights.sort((a, b) => crossed(a) - crossed(b));
    const places = (width: number) =>
      [0, 1, 2].flatMap((back) =>
        heights.map((y): Pair => [area.right - 0.3 * em - width / 2 - back * 3.4 * em, y]),
      );
    return { text, places, type, room: 0.6 * area.width };
  };

  const muted = { colour: theme.muted, size: 0.82 * em, halo: theme.background };
  const bold = { ...muted, colour: theme.accent, size: 0.88 * em, bold: true };
  const ownIsLower = rival !== null && armOf(own) >= armOf(rival);
  const names =
    against && rival
      ? [
          name(own, label, bold, ownIsLower ? "under" : "over"),
          name(
            rival,
            against.pin.name,
            { ...bold, colour: against.colour },
            ownIsLower ? "over" : "under",
          ),
          name(equality, "equality", muted, "over"),
        ]
      : [
          name(
            own,
            `α = ${focusAlpha(view)}`,
            bold,
            armOf(own) - armOf(equality) < 2.5 * em ? "under" : "over",
          ),
          name(
            equality,
            levels.length ? `equality, ${focusAlpha(view)}` : "equality",
            muted,
            "over",
          ),
        ];
  names.push(...levels.map(({ alpha, curve }) => name(curve, ` ${alpha} `, muted, "on")));
  const taken = [drawDirection(painter, area, view)];
  drawNames(painter, area, names, taken);
  return taken;
}

/** An arrow in the top right corner, where curves seldom run. */
function drawDirection(painter: Painter, area: Area, { theme }: View): Box {
  const { em, right, top } = area;
  const type = {
    colour: theme.ink,
    size: 0.84 * em,
    halo: theme.background,
    align: "end",
  } as const;
  painter.text("more", right - 0.4 * em, top + 0.8 * em, type);
  painter.text("unequal", right - 0.4 * em, top + 1.75 * em, type);
  const [x, y] = [right - 4.3 * em, top + 4.1 * em];
  painter.shape({ stroke: theme.ink, width: em / 9 }, (pen) => {
    segment(pen, x + 1.6 * em, y - 1.6 * em, x, y);
    segment(pen, x, y - 0.6 * em, x, y);
    pen.lineTo(x + 0.6 * em, y);
  });
  return { left: x, top, width: right - x, height: y - top };
}
