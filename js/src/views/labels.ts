/** Writing names on a plot where they fit, and cover no other. */

import type { Pair } from "../engine/cloud";
import type { Area } from "./axes";
import { fitted } from "./fitted";
import { type Box, type Painter, type Type, textWidth } from "./paint/painter";

export interface Name {
  text: string;
  /** What to write where `text` has no room. */
  short?: string;
  /** The places to try for its middle, given its width, in order. */
  places(width: number): Pair[];
  type: Type;
  room?: number;
}

/** Earlier names come first, and one that would be cut, cover another or leave the plot is left out. */
export function drawNames(painter: Painter, area: Area, names: Name[], taken: Box[] = []): void {
  for (const { text: full, short, places, type: wanted, room = 12 * area.em } of names) {
    const { text, type, cut } = fitted([full, short ?? full], room, wanted);
    if (cut || type.size < 0.68 * area.em) continue;
    const [width, height] = [textWidth(text, type) + 0.25 * area.em, 1.2 * type.size];
    const box = places(width)
      .map(([x, y]) => ({ left: x - width / 2, top: y - height / 2, width, height }))
      .find((box) => holds(area, box) && !taken.some((other) => overlap(box, other)));
    if (!box) continue;
    taken.push(box);
    painter.text(text, box.left + width / 2, box.top + height / 2, { ...type, align: "middle" });
  }
}

/** Right of a point, left, above and below, at a distance `gap`. */
export function around([x, y]: Pair, gap: number, size: number): Name["places"] {
  return (width) => [
    [x + gap + width / 2, y],
    [x - gap - width / 2, y],
    [x, y - gap - size / 2],
    [x, y + gap + size / 2],
  ];
}

function holds({ left, right, top, bottom, em }: Area, box: Box): boolean {
  const inside = box.left >= left && box.left + box.width <= right + 0.7 * em;
  return inside && box.top >= top - 0.5 * em && box.top + box.height <= bottom;
}

function overlap(a: Box, b: Box): boolean {
  const across = a.left < b.left + b.width && b.left < a.left + a.width;
  return across && a.top < b.top + b.height && b.top < a.top + a.height;
}
