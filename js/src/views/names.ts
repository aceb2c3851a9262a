/** What people are called. */

import { isAlone } from "../state/one-resource";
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
