/** The cells of a typed table as text fields, a page of rows at a time. */

import { element, show } from "../dom";
import { count } from "../format";
import { selectField } from "../upload/picker";
import { COLUMNS, columnNames, emptyRow, MOST_ROWS, type TypedTable } from "./typed-table";

const FEWEST_ROWS = 5;
const PAGE_ROWS = 200;
const HEADINGS = ["Name", "Resource", "Second", "Weight"];

export class TypedGrid {
  private readonly table = element("table");
  readonly element = element("div.lp-grid", this.table);
  readonly pages = element("select", { name: "rows", "aria-label": "Rows on show" });
  private draft: TypedTable = { cells: [] };
  private wrong = new Set<string>();
  private page = 0;

  /** `onChoice` hears that the source's column `j` is to fill one of the table's. */
  constructor(private readonly onChoice: (column: number, j: number) => void) {
    this.table.addEventListener("keydown", (event) => this.press(event));
    this.pages.addEventListener("change", () => this.turnTo(this.pages.selectedIndex));
  }

  fill(draft: TypedTable): void {
    this.draft = draft;
    this.turnTo(0);
  }

  /** Each of the `wrong` cells is given as "row,column". */
  mark(wrong = this.wrong): void {
    this.wrong = wrong;
    for (const input of this.table.querySelectorAll("input")) {
      input.ariaInvalid = wrong.has(String(placeOf(input))) ? "true" : null;
    }
  }

  /** Turns to the cell's page. */
  cell(row: number, column: number): HTMLInputElement | null {
    const page = Math.floor((row - 1) / PAGE_ROWS);
    if (row > 0 && row < this.draft.cells.length && page !== this.page) this.turnTo(page);
    return this.table.querySelector(`[data-place="${row},${column}"]`);
  }

  private turnTo(page: number): void {
    this.page = page;
    this.table.replaceChildren(this.rowOf(0));
    this.addRows();
    this.mark();
    this.element.scrollTop = 0;
  }

  /** There is always an empty row to go on in. */
  private addRows(): void {
    const { table, pages, page } = this;
    const { cells } = this.draft;
    const wanted = () => cells.length <= FEWEST_ROWS || cells[cells.length - 1].some(Boolean);
    while (cells.length <= MOST_ROWS && wanted()) cells.push(emptyRow());
    const end = (k: number) => Math.min((k + 1) * PAGE_ROWS, cells.length - 1);
    for (let row = page * PAGE_ROWS + table.rows.length; row <= end(page); row++) {
      table.append(this.rowOf(row));
    }
    const options = Array.from({ length: Math.ceil((cells.length - 1) / PAGE_ROWS) }, (_, k) =>
      element("option", { selected: k === page }, `Rows from ${count(k * PAGE_ROWS + 1)}`),
    );
    pages.replaceChildren(...options);
    show(pages, options.length > 1);
  }

  private rowOf(row: number): HTMLElement {
    const cells = this.draft.cells[row].map((value, column) => {
      const input = element("input", {
        value,
        "data-place": `${row},${column}`,
        "aria-label": row ? `Row ${row}, ${COLUMNS[column]}` : `What the ${COLUMNS[column]} is`,
        placeholder: row ? null : HEADINGS[column],
        disabled: !row && !column,
        autocomplete: "off",
        spellcheck: "false",
      });
      input.addEventListener("input", () => {
        this.draft.cells[row][column] = input.value;
        this.addRows();
      });
      return row ? element("td", input) : element("th", this.chooser(column), input);
    });
    const number = element("td", { "aria-hidden": "true" }, row ? String(row) : "");
    return element("tr", number, ...cells);
  }

  private chooser(column: number): HTMLElement | null {
    const { source } = this.draft;
    if (!source || source.rows[0].length < 2) return null;
    const options = ["none", ...columnNames(source)].map((name, k) => [k - 1, name] as const);
    const name = ["labels", "resource1", "resource2", "weights"][column];
    return selectField(HEADINGS[column], name, options, source.roles[column], (j) => {
      this.onChoice(column, j);
      this.table.querySelectorAll("select")[column].focus();
    }).element;
  }

  private press(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, Enter: 1, ArrowUp: -1 }[event.key];
    if (!step || !(event.target instanceof HTMLInputElement)) return;
    if (event.isComposing || event.shiftKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [row, column] = placeOf(event.target);
    // After a person's last number, Enter starts on the next person.
    const ends = event.key === "Enter" && column > 1;
    const start = this.draft.cells[row].findIndex(Boolean);
    this.cell(row + step, ends && start >= 0 ? start : column)?.select();
  }
}

export function placeOf(input: HTMLElement): number[] {
  return (input.dataset.place ?? "0,0").split(",").map(Number);
}
