/** The words among the α-curves: whose each one is, and which way is more unequal. */

import type { Pair } from "../../engine/cloud";
import { levelCurve } from "../../engine/measures/ilf";
import type { Curve } from "../../engine/measures/marginal";
import type { Area } from "../axes";
import { drawNames, type Name } from "../labels";
import { type Box, type Painter, segment } from "../paint/painter";
import { NOW, type View } from "../view";

/** The curves of one level α. */
interface Level {
  alpha: number;
  own: Curve;
  rival: Curve | null;
  equality: Curve | null;
}

/** The parts of a pin's name that the current scene's lacks, such as "1952". */
function difference(pin: string, current: string): string {
  const parts = (name: string) => name.split(/, (?![^(]*\))| if /);
  const own = parts(pin).filter((part) => !parts(current).includes(part));
  return own.join(", ") || pin;
}

/** Returns the boxes that the words cover. */
export function labelCurves(
  painter: Painter,
  area: Area,
  view: View,
  levels: Level[],
  bold: Level,
): Box[] {
  const { theme, against, label } = view;
  const { em } = area;
  const armOf = ({ y }: Curve) => Math.min(area.y(y[y.length - 1]), area.bottom);
  const arms = levels.flatMap(({ own, rival, equality }) =>
    [own, rival, equality].flatMap((curve) => (curve ? armOf(curve) : [])),
  );
  for (const { matched } of view.pins) arms.push(armOf(levelCurve(matched.ilf(), bold.alpha)));
  const crossed = (y: number) => Number(arms.some((arm) => Math.abs(arm - y) < 0.45 * em));

  /** By a curve's right arm, as far right as there is room: under it for 1, and over it for −1. */
  const byArm = (curve: Curve, side: number): Name["places"] => {
    const heights = [side, -side].map((way) => armOf(curve) + 0.74 * em * way);
    // Between two compared curves a name could be taken for the other's.
    if (!against) heights.sort((a, b) => crossed(a) - crossed(b));
    // Among many pins it would be printed over their curves, and the legend names them all.
    if (view.pins.length > 1 && side) heights.splice(1 - crossed(heights[0]));
    return (width) =>
      [0, 1, 2].flatMap((back) =>
        heights.map((y): Pair => [area.right - 0.2 * em - width / 2 - back * 3.4 * em, y]),
      );
  };

  const muted = { colour: theme.muted, size: 0.82 * em, halo: theme.background };
  const strong = { ...muted, colour: theme.ink, size: 0.88 * em, bold: true };
  const room = 0.62 * area.width;
  const names: Name[] = [];
  if (against && bold.rival) {
    const side = armOf(bold.own) >= armOf(bold.rival) ? 1 : -1;
    const type = { ...strong, colour: against.colour };
    const text = difference(against.pin.name, view.name);
    names.push(
      { text: label, short: NOW, places: byArm(bold.own, side), type: strong, room },
      { text, short: "pin", places: byArm(bold.rival, -side), type, room },
    );
  } else names.push({ text: `α = ${bold.alpha}`, places: byArm(bold.own, -1), type: strong });
  const others = levels.filter((level) => level !== bold);
  for (const { alpha, own } of others) {
    names.push({ text: String(alpha), places: byArm(own, against ? 0 : -1), type: muted });
  }
  for (const { alpha, equality } of area.width < 15 * em ? [bold] : [bold, ...others]) {
    if (!equality) continue;
    const [x, y] = [area.x(equality.x[0]), armOf(equality)];
    const text = others.length ? `equality, ${alpha}` : "equality";
    // At its corner, where no other line runs along it.
    const places = (width: number) =>
      [y - 0.7 * em, y + 0.7 * em]
        .sort((a, b) => crossed(a) - crossed(b))
        .map(
          (height): Pair => [Math.min(x + 0.1 * em + width / 2, area.right - width / 2), height],
        );
    names.push({ text, places, type: muted });
  }
  const taken = [drawDirection(painter, area, view)];
  drawNames(painter, area, names, taken);
  return taken;
}

/** An arrow in the top right corner, where curves seldom run. */
function drawDirection(painter: Painter, area: Area, { theme }: View): Box {
  const { em, right, top } = area;
  const size = 0.84 * em;
  const type = { colour: theme.ink, size, halo: theme.background, align: "end" } as const;
  painter.text("more", right - 0.4 * em, top + 0.8 * em, type);
  painter.text("unequal", right - 0.4 * em, top + 1.75 * em, type);
  const [x, y] = [right - 3.85 * em, top + 1.2 * em];
  painter.shape({ stroke: theme.ink, width: em / 9 }, (pen) => {
    segment(pen, x + 0.8 * em, y - 0.8 * em, x, y);
    segment(pen, x, y - 0.45 * em, x, y);
    pen.lineTo(x + 0.45 * em, y);
  });
  return { left: right - 4 * em, top, width: 4 * em, height: 2.3 * em };
}
