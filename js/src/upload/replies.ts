/** What Python says about a table on its way in (see `panel/upload.py`). */

export interface Columns {
  columns: (string | null)[];
  weights: string | null;
  implicate: string | null;
  group: string | null;
  negative: string;
  totals: string;
}

export interface Table {
  columns: string[];
  head: string[][];
  numeric: string[];
  groupable: string[];
  guess: Columns;
}

/** Another way to read the file. */
export interface Choice {
  option: string;
  question: string;
  values: [value: string, label: string][];
  chosen: string | null;
}

/** Without a table, one of the choices must be made first. */
export interface Reading {
  notes: string[];
  choices: Choice[];
  table?: Table;
}

/** What would become of the rows under a choice of columns. */
export interface Check {
  notes: string[];
  negatives: number;
  totals: number;
  problem?: string;
}
