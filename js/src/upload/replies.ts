/** What Python says about a table on its way in (see `panel/tables/loading.py`). */

export interface ColumnChoice {
  columns: (string | null)[];
  weights: string | null;
  implicate: string | null;
  group: string | null;
  size?: string | null;
  /** An exponent of the size, or the column of divisors. */
  equivalence?: number | string;
  brackets?: string;
  negative: string;
  totals: string;
  negative_weights?: string;
  na_values?: Record<string, (string | number)[]>;
  /** The kinds of doubt that were settled by keeping the values. */
  accepted?: string[];
  /** The group to show first. */
  show?: string | null;
}

/** What may make the result wrong. An `action` without a `remedy` is a choice to make in the sheet. */
export interface Doubt {
  text: string;
  action: string;
  remedy: Partial<ColumnChoice> | null;
  /** Further remedies, each with the text of its button. */
  others?: [action: string, remedy: Partial<ColumnChoice>][];
}

export interface Table {
  columns: string[];
  head: string[][];
  numeric: string[];
  groupable: string[];
  guess: ColumnChoice;
}

/** Another way to read the file. */
export interface ReadQuestion {
  option: string;
  question: string;
  values: [value: string, label: string][];
  chosen: string | null;
}

/** Without a table, one of the choices must be made first. */
export interface FileDescription {
  notes: string[];
  choices: ReadQuestion[];
  table?: Table;
}

/** What would become of the rows under a choice of columns. */
export interface Check {
  notes: string[];
  negatives: number;
  totals: number;
  doubts: Doubt[];
  groups: string[];
  problem?: string;
}
