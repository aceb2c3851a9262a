/** A table of people as it was typed, and what it says. Row 0 is the header, and column 0 names. */

import { both, type Pair } from "../engine/cloud";
import {
  amountWith,
  currenciesOf,
  isAmbiguous,
  isAmount,
  type Mark,
  marksShown,
  otherMark,
} from "./amounts";
import { pasted } from "./pasting";

export const MOST_PEOPLE = 200;
const AMOUNTS = [1, 2];

export type TypedTable = string[][];

export interface Fault {
  row: number;
  column: number;
  message: string;
}

export interface ParsedPeople {
  people: Pair[];
  labels: string[];
  names: Pair<string>;
  faults: Fault[];
  /** What was read one way, but deserves a look. */
  doubts: string[];
  /** An amount whose decimal mark nothing in the table settles. */
  ambiguous: string | null;
}

/**
 * The draft with a block of cells pasted at a cell. Two or three columns at the top replace it, so
 * that no earlier rows linger below them. Throws a RangeError if the block does not fit.
 */
export function withPasted(draft: TypedTable, text: string, row = 0, column = 0): TypedTable {
  const { header, rows, named } = pasted(text, column > 0);
  const width = (header ? header.length + Number(named) : rows[0]?.length) ?? 0;
  if (width > 3) {
    throw new RangeError(
      `That has ${width} columns. Copy only two columns of amounts, and the names if you like.`,
    );
  }
  const replaces = width > 1 && row <= 1;
  const top = Math.max(row, 1);
  const count = top - 1 + rows.length;
  if (count > MOST_PEOPLE) {
    throw new RangeError(`That makes ${count} people, and the table holds ${MOST_PEOPLE}.`);
  }
  const left = width > 1 ? Number(!named) : column || Number(!named);
  const next = (replaces ? draft.slice(0, 1) : draft).map((cells) => [...cells]);
  if (header) next[0].splice(Math.max(left, 1), header.length, ...header);
  rows.forEach((cells, k) => {
    next[top + k] ??= ["", "", ""];
    next[top + k].splice(left, width, ...cells);
  });
  return next;
}

/** `usual` is the decimal mark for amounts that could be read either way. */
export function read(draft: TypedTable, usual: Mark): ParsedPeople {
  const rows = [...draft.keys()].filter((row) => row && draft[row].some((cell) => cell.trim()));
  const textsOf = (column: number) => rows.map((row) => draft[row][column]);
  const names = both((j) => draft[0][j + 1].trim());
  const reading: ParsedPeople = {
    people: [],
    labels: [],
    names,
    faults: [],
    doubts: [],
    ambiguous: null,
  };
  const fault = (row: number, column: number, message: string) =>
    reading.faults.push({ row, column, message });

  const amounts = AMOUNTS.map((column) => {
    const [texts, name] = [textsOf(column), names[column - 1]];
    if (!name) fault(0, column, "Give this column a name, such as income.");
    const own = marksShown(texts);
    const shown = own.length ? own : marksShown(AMOUNTS.flatMap(textsOf));
    const mark = shown.length === 1 ? shown[0] : usual;
    if (shown.length !== 1) reading.ambiguous ??= texts.find(isAmbiguous) ?? null;
    if (own.length > 1) reading.doubts.push(`“${name}” mixes decimal points and decimal commas.`);
    const signs = currenciesOf(texts);
    if (signs.length > 1) {
      reading.doubts.push(`“${name}” mixes ${signs.join(" and ")}. Nothing is converted.`);
    }
    const values = texts.map((text, k) => {
      const value = amountWith(text, mark) ?? amountWith(text, otherMark(mark));
      const problem = problemWith(text.trim(), value);
      if (problem) fault(rows[k], column, `Row ${rows[k]}, ${name}: ${problem}`);
      return value ?? Number.NaN;
    });
    if (values.length && values.every((value) => value === 0)) {
      fault(rows[0], column, `Nobody has any ${name}, so there is nothing to share out.`);
    }
    return values;
  });
  if (names[0] && names[0] === names[1]) fault(0, 2, "Give the two columns different names.");
  if (!rows.length) fault(1, 1, "Type or paste at least one person's two amounts.");
  reading.faults.sort((a, b) => a.row - b.row);

  const labels = textsOf(0).map((label) => label.trim());
  const total = labels.find((label) => /^(grand )?(totals?|sum|average|mean)$/i.test(label));
  if (total)
    reading.doubts.push(`The row “${total}” will count as a person. Empty it if it is not.`);
  if (labels.length && labels.every(isAmount)) {
    reading.doubts.push("The first column holds numbers, but is taken as names.");
  }
  reading.people = rows.map((_, k) => both((j) => amounts[j][k]));
  reading.labels = labels.some(Boolean) ? labels : [];
  return reading;
}

function problemWith(text: string, value: number | null): string | null {
  if (!text) return "this is empty. Type 0 for someone who has none.";
  if (value === null) return `“${text}” is not a number.`;
  if (value < 0) return `“${text}” is negative, and this table takes amounts from 0 up.`;
  return value > 1e100 ? `“${text}” is too large.` : null;
}
