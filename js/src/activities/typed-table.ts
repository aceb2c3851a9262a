/** A table of people as it was typed, pasted or read from a file, and what it says. */

import { sum } from "d3-array";
import { count } from "../format";
import type { TypedRows } from "../state/typed-rows";
import type { Mark } from "./amounts";
import { amountOf, currenciesOf, isAmbiguous, isAmount, LOCAL_MARK, marksShown } from "./amounts";
import { type Pasted, pasted } from "./pasting";

export const MOST_ROWS = 5000;
export const COLUMNS = ["name", "first amount", "second amount", "weight"];
const [NAME, FIRST, SECOND, WEIGHT] = COLUMNS.keys();

const TOTAL = /^(grand )?(totals?|sum|average|mean)$/i;

export interface TypedTable {
  /** Row 0 is the header. */
  cells: string[][];
  /** What filled the table, with any columns that it has no room for. */
  source?: Pasted;
  file?: string;
  /** The decimal mark for amounts that could be read either way. */
  mark?: Mark;
}

export interface Fault {
  row: number;
  column: number;
  message: string;
}

export const emptyRow = () => COLUMNS.map(() => "");

/**
 * The draft with a block of cells pasted at a cell. A whole table at the top replaces it, so that
 * no earlier rows linger below. Throws a RangeError if the block does not fit.
 */
export function withPasted(draft: TypedTable, text: string, row = 0, column = 0): TypedTable {
  const source = pasted(text, column > 0 || LOCAL_MARK === ",");
  const { rows, roles } = source;
  const top = Math.max(row, 1);
  if (top - 1 + rows.length > MOST_ROWS) {
    const [given, most] = [top - 1 + rows.length, MOST_ROWS].map(count);
    throw new RangeError(`That makes ${given} rows. For over ${most}, upload it in the notebook.`);
  }
  if (!rows[0]?.length) throw new RangeError("It holds no rows.");
  const isColumn = rows[0].length === 1;
  const addsToNames = row && (roles[FIRST] < 0 || draft.cells.some((cells) => cells[NAME]));
  if (row <= 1 && !(isColumn && (column || addsToNames))) {
    return withRoles({ cells: draft.cells.slice(0, 1), source }, [...roles.entries()]);
  }
  const places =
    isColumn && column ? [[column, 0]] : [...roles.entries()].filter(([, j]) => j >= 0);
  if (places.length < rows[0].length) throw new RangeError("Paste so many columns into row 1.");
  return { ...draft, cells: filled(draft.cells, source, places, top) };
}

/** Each of `choices` is a column of the draft, and the source's column that is to fill it. */
export function withRoles(draft: TypedTable, choices: number[][]): TypedTable {
  const source = draft.source as Pasted;
  const roles = Object.assign([...source.roles], Object.fromEntries(choices));
  return { ...draft, cells: filled(draft.cells, source, choices, 1), source: { ...source, roles } };
}

function filled(cells: string[][], { header, rows }: Pasted, places: number[][], top: number) {
  const next = cells.map((row) => [...row]);
  for (const [column, j] of places) {
    if (header && column !== NAME) next[0][column] = header[j] ?? "";
    rows.forEach((row, k) => {
      next[top + k] ??= emptyRow();
      next[top + k][column] = row[j] ?? "";
    });
  }
  return next;
}

export function columnNames({ header, rows }: Pasted): string[] {
  return rows[0].map((_, j) => header?.[j] || `column ${j + 1}`);
}

/** `doubts` deserve a look, and `ambiguous` is an amount whose decimal mark nothing settles. */
export function read(draft: TypedTable) {
  const { cells, source, file, mark: usual = source?.mark ?? LOCAL_MARK } = draft;
  const rows = [...cells.keys()].filter((row) => row && cells[row].some((cell) => cell.trim()));
  const textsOf = (column: number) => rows.map((row) => cells[row][column].trim());
  const used = [FIRST, SECOND, WEIGHT].filter((j) => j === FIRST || textsOf(j).some(Boolean));
  const resources = used.filter((column) => column !== WEIGHT);
  const nameOf = (column: number) => cells[0][column].trim() || COLUMNS[column];
  const [faults, doubts]: [Fault[], string[]] = [[], [...(source?.remarks ?? [])]];
  const fault = (row: number, column: number, message: string) =>
    faults.push({ row, column, message });
  let ambiguous = null as string | null;

  const marks = used.map((column) => marksShown(textsOf(column)));
  const amounts: number[][] = [];
  used.forEach((column, k) => {
    const [texts, name] = [textsOf(column), nameOf(column)];
    const shown = marks[k].length ? marks[k] : [...new Set(marks.flat())];
    const mark = shown.length === 1 ? shown[0] : usual;
    if (shown.length !== 1) ambiguous ??= texts.find(isAmbiguous) ?? null;
    if (marks[k].length > 1) doubts.push(`“${name}” mixes decimal points and decimal commas.`);
    const signs = currenciesOf(texts.filter((text) => /[^\d.,-]/.test(text)));
    if (signs.length > 1)
      doubts.push(`“${name}” mixes ${signs.join(" and ")}. Nothing is converted.`);
    amounts[column] = texts.map((text, at) => {
      const value = amountOf(text, mark);
      const problem = problemWith(text, value, column);
      if (problem) fault(rows[at], column, `Row ${rows[at]}, ${name}: ${problem}`);
      return value ?? Number.NaN;
    });
  });
  const weights = amounts[WEIGHT];
  const counted = [...rows.keys()].filter((at) => weights?.[at] !== 0);
  if (!counted.length) fault(1, rows.length ? WEIGHT : FIRST, "Nobody is counted yet.");
  for (const column of faults.length ? [] : resources) {
    const held = counted.map((at) => amounts[column][at] * (weights?.[at] ?? 1));
    if (!cells[0][column].trim()) fault(0, column, "Give this column a name, such as income.");
    else if (sum(held) <= 1e-13 * sum(held, Math.abs)) {
      fault(0, column, `“${nameOf(column)}” adds up to 0 or less, so it has no shares.`);
    }
  }
  const names = resources.map(nameOf);
  if (names[0] === names[1]) fault(0, SECOND, "Give the two columns different names.");
  faults.sort((a, b) => a.row - b.row);

  const labels = textsOf(NAME);
  const halves = resources.map((column) => sum(amounts[column]) / 2);
  const isSum = (at: number) =>
    rows.length > 3 && resources.every((j, k) => Math.abs(amounts[j][at] / halves[k] - 1) < 1e-6);
  const total = labels.findIndex((label, at) => TOTAL.test(label) || isSum(at));
  if (total >= 0) doubts.push(`Row ${rows[total]} looks like a total. If it is, empty it.`);
  const spare = source ? columnNames(source).filter((_, j) => !source.roles.includes(j)) : [];
  if (spare.length > 7) spare.splice(6, spare.length, `${spare.length - 6} more`);
  if (spare.length) doubts.push(`Not used: ${spare.join(", ")}.`);
  if (!source && labels.length && labels.every(isAmount)) {
    doubts.push("The first column holds numbers, but is taken as names.");
  }
  const holdings = counted.map((at) => resources.map((column) => amounts[column][at]));
  const given = Math.max(rows.length, source?.rows.length ?? 0);
  const weighted = weights ? `weighted by “${nameOf(WEIGHT)}”` : "unweighted";
  const meaning = `Each row counts as one person${weights ? ", times its weight" : ""}.`;
  const notes = [meaning, `${count(counted.length)} of ${count(given)} rows used, ${weighted}.`];
  if (counted.length < rows.length) notes.push("Those with a weight of 0 are left out.");
  if (holdings.flat().some((amount) => amount < 0)) {
    notes.push("Negative amounts are kept as debts, so shares can fall below zero.");
  }
  const typed: TypedRows = {
    ...{ label: file ?? "Your numbers", names, rows: holdings, notes },
    weights: weights ? counted.map((at) => weights[at]) : null,
    labels: labels.some(Boolean) ? counted.map((at) => labels[at]) : [],
  };
  return { typed, faults, doubts, ambiguous, usual };
}

function problemWith(text: string, value: number | null, column: number): string | null {
  if (!text) return `this is empty.${column === WEIGHT ? "" : " Type 0 for someone who has none."}`;
  if (value === null) return `“${text}” is not a number.`;
  if (value < 0 && column === WEIGHT) return `“${text}” is negative, which no weight can be.`;
  return Math.abs(value) > 1e100 ? `“${text}” is too large.` : null;
}
