/** From the clipboard's text to rows of cells. */

import { isAmount } from "./amounts";

const NAME_HEADING = /^(names?|person|people|student|id|country|household)$/i;

export interface Pasted {
  /** The resources' names, where the first row gave them. */
  header: string[] | null;
  rows: string[][];
  /** Whether the first column holds names rather than amounts. */
  named: boolean;
}

/** Empty rows and columns are left out. `intoAmount` says that "12,5" is one amount, not two. */
export function pasted(text: string, intoAmount = false): Pasted {
  const lines = cellsOf(text.replace(/\r\n?/g, "\n").replace(/\n+$/, ""), intoAmount);
  // In a single column a gap belongs to somebody, and closing it would shift the others.
  const filled = lines.some((row) => row.length > 1)
    ? lines.filter((row) => row.some(Boolean))
    : lines;
  const widest = filled.reduce((most, row) => Math.max(most, row.length), 0);
  const used = [...Array(widest).keys()].filter((j) => filled.some((row) => row[j]));
  const amounts = (j: number) => filled.filter((row) => isAmount(row[j] ?? "")).length;
  if (used.length === 3 && amounts(used[0]) && !amounts(used[2])) used.unshift(...used.splice(2));
  const rows = filled.map((row) => used.map((j) => row[j] ?? ""));
  const named = used.length > 2 || !amounts(used[0]);
  const headings = rows[0]?.slice(named ? 1 : 0) ?? [];
  const worded = headings.every((cell) => /^\P{N}*\p{L}|\p{L}{3}/u.test(cell) && !isAmount(cell));
  const isHeader = headings.length > 0 && (worded || (named && NAME_HEADING.test(rows[0][0])));
  return { header: isHeader ? headings : null, rows: rows.slice(isHeader ? 1 : 0), named };
}

function cellsOf(text: string, intoAmount: boolean): string[][] {
  const certain = ["\t", ";"].find((separator) => text.includes(separator));
  if (certain) return split(text, certain);
  const lines = split(text, "\t");
  if (intoAmount && lines.slice(1).every(([line]) => !line || isAmount(line))) return lines;
  const spaced = lines.map(([line]) => {
    const words = line.split(/ +/);
    return [words.slice(0, -2).join(" "), ...words.slice(-2)];
  });
  const people = (rows: string[][]) =>
    rows.filter((row) => row.length > 1 && row.slice(-2).every(isAmount)).length;
  return [split(text, ","), spaced].reduce(
    (best, rows) => (people(rows) > people(best) ? rows : best),
    lines,
  );
}

/** A spreadsheet quotes the cells that hold a separator, a quote or a line break. */
function split(text: string, separator: string): string[][] {
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^${separator}\n]*))(${separator}|\n)`, "g");
  const rows: string[][] = [[]];
  for (const [, quoted, plain, end] of `${text}\n`.matchAll(cell)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}
