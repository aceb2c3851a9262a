/** What people are called, and writing their names where they fit. */

import type { Pair } from "../engine/cloud";
import { isAlone } from "../state/one-resource";
import type { Area } from "./axes";
import { fitted } from "./fitted";
import { type Box, type Painter, type Type, textWidth } from "./paint/painter";
import type { View } from "./view";

const LETTERS = 26;

type Shown = Pick<View, "population" | "frame">;

/** Whether this is a class small enough to draw each person as a disc with a letter. */
export function isSmallClass({ population }: Shown): boolean {
  const isClass = population.dataset.kind === "class" || isAlone(population);
  return isClass && (population.points?.weight.length ?? 0) <= LETTERS;
}

/** Whether the rows have names of their own, rather than letters or numbers. */
export function hasNames({ population }: Shown): boolean {
  return Boolean(population.labels?.some(Boolean));
}

export function rowName(shown: Shown, row: number): string {
  const letter = isSmallClass(shown) && !hasNames(shown) && String.fromCharCode(65 + row);
  return shown.population.labels?.[row] || letter || String(row + 1);
}

/** The rows in each cell. Twins share one, and a row that ρ has split is in several. */
export function rowsByCell({ frame: { partition } }: Shown): number[][] {
  const { cellOfRow = [], rowOfPoint, weight } = partition;
  const rows = Array.from(weight, () => [] as number[]);
  for (let point = 0; point < cellOfRow.length; point++) {
    const [own, row] = [rows[cellOfRow[point]], rowOfPoint?.[point] ?? point];
    if (!own.includes(row)) own.push(row);
  }
  return rows;
}

export function nameOfRows(shown: Shown, rows: number[]): string {
  const names = rows.slice(0, 2).map((row) => rowName(shown, row));
  return rows.length > 2 ? `${names[0]} +${rows.length - 1}` : names.join(", ");
}

/** What fits in a person's disc. */
export function initialOf(shown: Shown, rows: number[]): string {
  const initials = rows.map((row) => [...rowName(shown, row)][0]);
  return initials.length > 2 ? `${initials[0]}…` : initials.join("");
}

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
