/** From the text of a file or of the clipboard to rows of cells, and a guess at what they are. */

import { greatest } from "d3-array";
import { isAmbiguous, isAmount, type Mark } from "./amounts";

const NAME_HEADING = /^(names?|person|people|student|id|country|household)$/i;
const ID_HEADING =
  /^(unnamed.*|(.*[\W_]|hh|case|p)?id|nr?\.|nr|no|#|index|row|person|student|household)$/i;
const WEIGHT_HEADING =
  /^(?!.*(kg|lb|body|birth))(.*(weight|wgt|gewicht|poids|peso).*|wt?|pop(ulation)?)$/i;
const MONEY_HEADING =
  /inc|wage|pay|salar|earn|gdp|wealth|worth|asset|saving|einkommen|vermögen|revenu/i;
const NO_AMOUNT_HEADING = /^(age|year|wave|sex|gender|zip|implicate|.*size)$/i;
const MARK_BESIDE: Record<string, Mark> = { ",": ".", ";": "," };
/** So many rows show what a column holds. */
const SAMPLE = 200;

export interface Pasted {
  /** The columns' names, where the first row gave them. */
  header: string[] | null;
  rows: string[][];
  /** The columns of the names, the two resources and the weights, each −1 if there is none. */
  roles: number[];
  /** What was assumed or left out. */
  remarks: string[];
  /** The decimal mark that usually goes with its separator. */
  mark?: Mark;
}

/**
 * Empty rows and columns are left out. `decimalCommas` says that "12,5" is one amount, not two.
 * Throws a RangeError if a row's cells cannot be matched with the header's.
 */
export function pasted(text: string, decimalCommas = false): Pasted {
  const plain = text.replace(/\r\n?/g, "\n").replace(/^\ufeff?("?sep=.*)?\n*|\n+$/g, "");
  const [lines, separator] = cellsOf(plain, decimalCommas);
  const isWide = lines.some((row) => row.slice(1).some(Boolean));
  // In a single column a gap belongs to somebody, and closing it would shift the others.
  const filled = isWide ? lines.filter((row) => row.some(Boolean)) : lines;
  const isTitle = (row: string[]) => isWide && !row.slice(1).some(Boolean) && !isAmount(row[0]);
  const top = filled.findIndex((row) => !isTitle(row));
  const remarks = filled.splice(0, top).map(([title]) => `The title “${title}” is left out.`);
  const widest = filled.reduce((most, row) => Math.max(most, row.length), 0);
  const used = [...Array(widest).keys()].filter((j) => filled.some((row) => row[j]));
  const rows = filled.map((row) => used.map((j) => row[j] ?? ""));
  const columnOf = (j: number) => rows.flatMap((row) => row[j] || []).slice(0, SAMPLE);
  const numeric = [...used.keys()].filter((j) => share(columnOf(j), isAmount) > 0.3);
  const headings = numeric.flatMap((j) => rows[0][j] || []);
  const worded = (cell: string) => /^\P{N}*[\p{L}#]|\p{L}{3}/u.test(cell) && !isAmount(cell);
  const isHeader = share(headings, worded) === 1 || NAME_HEADING.test(rows[0]?.[0]);
  const header = isHeader ? (rows.shift() as string[]) : null;
  const long = header && filled.find((row) => row.slice(filled[0].length).some(Boolean));
  if (long) {
    const line = lines.indexOf(long) + 1;
    throw new RangeError(`Line ${line} has more cells than the header. Look for a stray comma.`);
  }
  if (!header && used.length > 1 && share(plain.split("\n", SAMPLE), isAmount) === 1) {
    remarks.push("Each line is split in two. If it is one amount, paste into an amount's cell.");
  }
  const roles = rolesOf(header ?? used.map(() => ""), rows, numeric);
  return { header, rows, remarks, roles, mark: MARK_BESIDE[separator] };
}

function rolesOf(header: string[], rows: string[][], numeric: number[]): number[] {
  const says = (pattern: RegExp) => (j: number) => numeric.length > 1 && pattern.test(header[j]);
  const counts = (j: number) => rows.every((row, k) => Number(row[j]) === Number(rows[0][j]) + k);
  // R and pandas number the rows in a first column without a name.
  const isIndex = !header[0] && (header.some(Boolean) || numeric.length > 2) && counts(0);
  const ids = numeric.filter((j) => says(ID_HEADING)(j) || (!j && isIndex));
  const free = numeric.filter((j) => !ids.includes(j) && !says(NO_AMOUNT_HEADING)(j));
  const weight = (free.length > 1 ? free.find(says(WEIGHT_HEADING)) : null) ?? -1;
  const amounts = free.filter((j) => j !== weight);
  const likeliest = new Set([...amounts.filter(says(MONEY_HEADING)), ...amounts]);
  const [first = -1, second = -1] = [...likeliest].slice(0, 2).sort((a, b) => a - b);
  const texts = [...header.keys()].filter((j) => !numeric.includes(j));
  return [[...texts, ...ids][0] ?? -1, first, second, weight];
}

function share(texts: string[], holds: (text: string) => boolean): number {
  return texts.filter(holds).length / texts.length;
}

function cellsOf(text: string, decimalCommas: boolean): [rows: string[][], separator: string] {
  const bare = (text.replace(/"[^"]*"/g, "q").match(/.+/g) ?? []).slice(0, SAMPLE);
  const certain = [..."\t;|"].find((mark) => share(bare, (line) => line.includes(mark)) >= 0.5);
  if (certain) return [split(text, certain), certain];
  const lines = split(text, "\t");
  if (isOneColumn(bare, decimalCommas)) return [lines, ""];
  // Names may hold spaces, so the amounts are counted from the end.
  const spaced = [1, 2, 3].map((count) =>
    lines.map(([line]) => {
      const words = line.split(" ");
      return [words.slice(0, -count).join(" "), ...words.slice(-count)];
    }),
  );
  const amounts = (rows: string[][]) => rows.slice(0, SAMPLE).flat().filter(isAmount).length;
  const commas = split(text, ",");
  const best = greatest([commas, lines, ...spaced], amounts) ?? commas;
  return amounts(best) ? [best, best === commas ? "," : ""] : [lines, ""];
}

/** Lines such as "12,5" could be one amount or two. A header or the other lines may settle it. */
function isOneColumn(lines: string[], decimalCommas: boolean): boolean {
  const amounts = lines.filter(isAmount);
  const isWhole = (line: string) => !line.includes(",");
  const heading = lines[lines.indexOf(amounts[0]) - 1];
  if (amounts.length < lines.length / 2) return false;
  if (heading) return isWhole(heading) || share(amounts, isWhole) > 0.5;
  const isNoPair = (line: string) => isWhole(line) || /,0\d|[^\d,-]/.test(line);
  return decimalCommas || amounts.some(isNoPair) || lines.every(isAmbiguous);
}

/** A spreadsheet quotes the cells that hold a separator, a quote or a line break. */
function split(text: string, separator: string): string[][] {
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${separator}\n]*))([${separator}\n])`, "g");
  const rows: string[][] = [[]];
  for (const [, quoted, plain, end] of `${text}\n`.matchAll(cell)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}
