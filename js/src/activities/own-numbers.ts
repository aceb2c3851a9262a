/** A table in which people type, paste or open their own numbers. It needs no Python. */

import type { Context } from "../controls/context";
import type { Sheet } from "../controls/sheet";
import { button, element, messageOf, report, setText, show } from "../dom";
import { both } from "../engine/cloud";
import { count } from "../format";
import { restore, withOwnData } from "../state/changes";
import { sceneOf } from "../state/scenes";
import type { State } from "../state/state";
import type { TypedRows } from "../state/typed-rows";
import { NOT_CSV, plainText } from "../upload/plain-text";
import { amountWith, type Mark } from "./amounts";
import { placeOf, TypedGrid } from "./typed-grid";
import { emptyRow, MOST_ROWS, read, type TypedTable, withPasted, withRoles } from "./typed-table";

/** The most that the class holds, as in `panel/traits.py`. */
const MOST_PEOPLE = 200;
const HINT = "Type here, or paste rows from a spreadsheet. One column of amounts is enough.";

export class OwnNumbers {
  readonly button = button(
    "Your numbers…",
    `Type or paste one or two amounts for up to ${count(MOST_ROWS)} people.`,
    () => this.open(),
    { name: "numbers" },
  );
  private readonly grid = new TypedGrid((...choice) => this.take(withRoles(this.draft, [choice])));
  private readonly report = report();
  private readonly marks = element("select", {
    name: "decimal",
    help: "Say which is meant: nothing in the table settles it.",
  });
  private readonly leaveOut = button("", "Empty each row that has a marked cell.", () => {
    const wrong = new Set(read(this.draft).faults.map(({ row }) => row));
    const cells = this.draft.cells.map((own, row) =>
      row && wrong.has(row) ? emptyRow() : [...own],
    );
    this.take({ ...this.draft, cells });
  });
  private readonly undo = button("Undo", "Put back what the table held before.", () => {
    [this.draft, this.holds] = [this.earlier.pop() ?? this.draft, "typed"];
    this.fill();
  });
  private readonly accept = button("Show", "Draw these people.", () => this.apply(), {
    class: "lp-primary",
  });
  /** It outlives the sheet, so that nothing typed is lost. */
  private draft: TypedTable = { cells: [] };
  private readonly earlier: TypedTable[] = [];
  /** Whether the draft holds work of the user's: "typed" until it has become the class. */
  private holds: "nothing" | "typed" | { people: string } = "nothing";

  constructor(
    private readonly context: Context,
    private readonly sheet: Sheet,
  ) {
    this.grid.element.addEventListener("input", ({ target }) => {
      this.holds = "typed";
      if ((target as Element).ariaInvalid) this.review();
    });
    this.grid.element.addEventListener("change", () => this.review());
    this.marks.addEventListener("change", () => {
      this.draft.mark = this.marks.value as Mark;
      this.review();
    });
    // On the document, since browsers differ on where a paste outside a text field lands.
    const { signal } = context;
    document.addEventListener("paste", (event) => this.paste(event), { signal, capture: true });
  }

  update({ controls }: State): void {
    show(this.button, controls.includes("data"));
  }

  /** For a page, where no Python reads the file. */
  async openFile(file: File): Promise<void> {
    try {
      const table = withPasted(this.current(), await plainText(file));
      if (table.source?.roles[1] === -1) throw new RangeError(`It has no amounts. ${NOT_CSV}`);
      this.take({ ...table, file: file.name });
    } catch (error) {
      this.refuse(`“${file.name}” was not opened. ${messageOf(error)}`);
    }
  }

  private current(): TypedTable {
    const { state } = this.context.store;
    const { holds } = this;
    const outdated = typeof holds === "object" && holds.people !== String(state._start.people);
    if (holds === "nothing" || outdated) {
      this.draft = draftOf(state);
      this.holds = "nothing";
    }
    return this.draft;
  }

  private open(): void {
    this.current();
    const emptied = () => ({ cells: [[...this.draft.cells[0]]] });
    const clear = button("Clear", "Empty the table.", () => this.take(emptied()));
    const all = [this.grid.pages, this.marks, this.leaveOut, this.undo, clear, this.accept];
    const actions = element("div.lp-actions.lp-flow", ...all);
    this.sheet.open("Your numbers").append(this.grid.element, this.report.element, actions);
    this.fill();
    this.grid.cell(1, 0)?.focus({ preventScroll: true });
  }

  private paste(event: ClipboardEvent): void {
    const { root } = this.context;
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const field = root.querySelector(":focus:read-write");
    const inTable = this.grid.element.contains(field);
    // In a page the panel is all there is, so it needs no click first.
    const onPanel = !field && !this.button.hidden && root.matches("[data-page], :focus-within");
    if (!(inTable || onPanel) || !/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    event.stopPropagation();
    const [row, column] = inTable ? placeOf(field as HTMLElement) : [0, 0];
    try {
      this.take(withPasted(inTable ? this.draft : this.current(), text, row, column));
    } catch (error) {
      this.refuse(`Nothing was pasted. ${messageOf(error)}`);
    }
  }

  private take(draft: TypedTable): void {
    if (!this.report.element.isConnected) this.open();
    this.context.notice.clearProblem();
    this.earlier.push(this.draft);
    [this.draft, this.holds] = [draft, "typed"];
    this.fill();
    if (this.checked()) this.accept.focus();
  }

  private refuse(message: string): void {
    if (this.report.element.isConnected) this.report.say(message, true);
    else this.context.notice.problem(message);
  }

  private fill(): void {
    this.grid.fill(this.draft);
    show(this.undo, this.earlier.length > 0);
    this.review();
  }

  /** Until Show is pressed, a cell that is merely empty is no fault. */
  private review(strictly = false): void {
    const { typed, faults, doubts, ambiguous, usual } = read(this.draft);
    const { cells } = this.draft;
    const shown = faults.filter(({ row, column }) => strictly || cells[row][column].trim());
    this.grid.mark(new Set(shown.map(({ row, column }) => `${row},${column}`)));
    const others = shown.length > 1 ? ` ${count(shown.length)} cells are marked.` : "";
    if (shown.length) this.report.say(shown[0].message + others, true);
    else this.report.say(typed.rows.length ? [...typed.notes, ...doubts].join(" ") : HINT, false);
    const wrong = new Set(faults.flatMap(({ row }) => row || [])).size;
    show(this.leaveOut, shown.length > 0 && wrong > 0 && wrong < typed.rows.length);
    setText(this.leaveOut, `Leave out ${wrong === 1 ? "this row" : `${count(wrong)} rows`}`);
    show(this.marks, ambiguous !== null);
    if (ambiguous === null) return;
    const option = (mark: Mark) =>
      new Option(`${ambiguous} means ${amountWith(ambiguous, mark)}`, mark, false, mark === usual);
    this.marks.setAttribute("aria-label", `What ${ambiguous} means`);
    this.marks.replaceChildren(option("."), option(","));
  }

  /** The table's rows, or else null, with the cursor on its first fault. */
  private checked(): TypedRows | null {
    const { typed, faults } = read(this.draft);
    if (!faults.length) return typed;
    this.grid.cell(faults[0].row, faults[0].column)?.focus();
    this.review(this.draft.cells.slice(1).flat().some(Boolean));
    return null;
  }

  private apply(): void {
    const { store } = this.context;
    const typed = this.checked();
    if (!typed) return;
    const { rows, names, weights } = typed;
    const fitsClass = names.length === 2 && !weights && rows.length <= MOST_PEOPLE;
    if (fitsClass && rows.flat().every((amount) => amount >= 0)) this.showAsClass(typed);
    else {
      const source = store.addDataset(typed);
      store.update(withOwnData(store.state, { source }));
      // At once, so that Python has the rows before it is asked for their result.
      store.rest();
    }
    this.sheet.close();
  }

  /** People of the class can be dragged. */
  private showAsClass({ rows, labels, names }: TypedRows): void {
    const { store, notice } = this.context;
    const people = rows.map((row) => both((j) => row[j]));
    const { state } = store;
    // A tour gives the panel back as it was, which includes what Reset returns to.
    const _start = state.step ? state._start : { ...state._start, people };
    store.update({ ...withOwnData(state, { people, labels, names }), _start });
    this.holds = { people: String(_start.people) };
    if (state._dataset === "class") {
      notice.offerUndo("Your numbers have replaced the class.", () => {
        this.holds = "typed";
        store.update(restore(store.state, state));
      });
    }
  }
}

/** The class if it is on show, to edit, and else an empty table. */
function draftOf(state: State): TypedTable {
  const { names } = sceneOf({ ...state, _dataset: "class" });
  // With three decimals exactly, an amount could be taken for thousands.
  const text = (amount: number) => String(amount).replace(/\.\d{3}$/, "$&0");
  const people = state._dataset === "class" ? state.people : [];
  const rows = people.map((amounts, k) => [state.labels[k] ?? "", ...amounts.map(text), ""]);
  return { cells: [["", ...names, ""], ...rows] };
}
