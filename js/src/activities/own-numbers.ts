/** A small table in which people type or paste their own numbers. It needs no Python. */

import type { Context } from "../controls/context";
import type { Sheet } from "../controls/sheet";
import { button, element, explained, messageOf, setText, show } from "../dom";
import { applied, restore } from "../state/changes";
import { sceneOf } from "../state/scenes";
import type { State } from "../state/state";
import { amountWith, type Mark } from "./amounts";
import { type Fault, MOST_PEOPLE, read, type TypedTable, withPasted } from "./typed-table";

const FEWEST_ROWS = 5;
const HINT = "Type here, or paste rows from a spreadsheet. A header row names the two resources.";

export class OwnNumbers {
  readonly button = button(
    "Your numbers…",
    `Type or paste two amounts for up to ${MOST_PEOPLE} people.`,
    () => this.open(),
    { name: "numbers" },
  );
  private readonly table = element("table");
  private readonly report = element("p", { class: "lp-report", role: "status" });
  private readonly marks = element("select", {
    name: "decimal",
    ...explained("Say which is meant: nothing in the table settles it."),
  });
  private readonly undo = button("Undo", "Put back what the table held before.", () =>
    this.replace(this.earlier ?? this.draft),
  );
  private readonly accept = button("Show", "Draw these people.", () => this.apply(), {
    class: "lp-primary",
  });
  /** It outlives the sheet, so that nothing typed is lost. */
  private draft: TypedTable = [];
  private earlier: TypedTable | null = null;
  /** Whether the draft holds work of the user's: "typed" until it has been shown. */
  private holds: "nothing" | "typed" | { people: string } = "nothing";
  private mark: Mark = (0.5).toLocaleString().includes(",") ? "," : ".";

  constructor(
    private readonly context: Context,
    private readonly sheet: Sheet,
  ) {
    this.table.addEventListener("input", (event) => this.typed(event.target as HTMLInputElement));
    this.table.addEventListener("keydown", (event) => this.press(event));
    this.table.addEventListener("focusout", () => this.review());
    this.marks.addEventListener("change", () => {
      this.mark = this.marks.value as Mark;
      this.review();
    });
    // On the document, since browsers differ on where a paste outside a text field lands.
    const { signal } = context;
    document.addEventListener("paste", (event) => this.paste(event), { signal, capture: true });
  }

  update({ controls }: State): void {
    show(this.button, controls.includes("data"));
  }

  private open(): void {
    const { state } = this.context.store;
    const { holds } = this;
    const outdated = typeof holds === "object" && holds.people !== String(state._start.people);
    if (holds === "nothing" || outdated) {
      this.draft = draftOf(state);
      this.holds = "nothing";
    }
    const clear = button("Clear", "Empty the table.", () => this.replace(this.draft.slice(0, 1)));
    const body = this.sheet.open("Your numbers");
    body.classList.add("lp-numbers");
    body.append(
      element("div", { class: "lp-grid" }, this.table),
      this.report,
      element("div", { class: "lp-actions" }, this.marks, this.undo, clear, this.accept),
    );
    this.fill();
    this.cell(1, 0)?.focus({ preventScroll: true });
  }

  private paste(event: ClipboardEvent): void {
    const { root, python } = this.context;
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const field = root.querySelector(":focus:read-write");
    const inTable = this.table.contains(field);
    // In a page the panel is all there is, so it needs no click first.
    const onPanel = !field && !this.button.hidden && (!python || root.matches(":focus-within"));
    if (!(inTable || onPanel) || !/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    event.stopPropagation();
    const [row, column] = inTable ? placeOf(field as HTMLInputElement) : [0, 0];
    if (!this.table.isConnected) this.open();
    try {
      this.replace(withPasted(this.draft, text, row, column));
    } catch (error) {
      this.say(`Nothing was pasted. ${messageOf(error)}`, true);
      return;
    }
    const [fault] = read(this.draft, this.mark).faults;
    if (fault) this.pointAt(fault);
    else this.accept.focus();
  }

  private replace(draft: TypedTable): void {
    [this.earlier, this.draft, this.holds] = [this.draft, draft, "typed"];
    this.fill();
  }

  private fill(): void {
    this.table.replaceChildren(...this.draft.map((_, row) => this.rowOf(row)));
    this.leaveRoom();
    show(this.undo, this.earlier !== null);
    this.review();
  }

  /** There is always an empty row to go on in. */
  private leaveRoom(): void {
    const { draft } = this;
    const wanted = () => draft.length <= FEWEST_ROWS || draft[draft.length - 1].some(Boolean);
    while (draft.length <= MOST_PEOPLE && wanted()) {
      this.table.append(this.rowOf(draft.push(["", "", ""]) - 1));
    }
  }

  private rowOf(row: number): HTMLElement {
    const cells = this.draft[row].map((value, column) => {
      if (!row && !column) return element("th", {}, "Name, if you like");
      const what = ["name", "first amount", "second amount"][column];
      const input = element("input", {
        value,
        "aria-label": row ? `Row ${row}, ${what}` : `What the ${what} is`,
        inputmode: row && column ? "decimal" : null,
        autocomplete: "off",
        spellcheck: "false",
      });
      return element(row ? "td" : "th", {}, input);
    });
    return element(
      "tr",
      {},
      element("td", { "aria-hidden": "true" }, row ? String(row) : ""),
      ...cells,
    );
  }

  private cell(row: number, column: number): HTMLInputElement | null {
    return this.table.rows[row]?.cells[column + 1].querySelector("input") ?? null;
  }

  private typed(input: HTMLInputElement): void {
    const [row, column] = placeOf(input);
    this.draft[row][column] = input.value;
    this.holds = "typed";
    this.leaveRoom();
    if (input.hasAttribute("aria-invalid")) this.review();
  }

  private press(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, Enter: 1, ArrowUp: -1 }[event.key];
    if (!step || event.isComposing || event.shiftKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [row, column] = placeOf(event.target as HTMLInputElement);
    // After a person's last amount, Enter starts on the next person.
    const start = this.draft[row][0] ? 0 : 1;
    this.cell(row + step, event.key === "Enter" && column === 2 ? start : column)?.select();
  }

  /** Until Show is pressed, a cell that is merely empty is no fault. */
  private review(strictly = false): void {
    const { people, faults, doubts, ambiguous } = read(this.draft, this.mark);
    const shown = faults.filter(({ row, column }) => strictly || this.draft[row][column].trim());
    for (const input of this.table.querySelectorAll("[aria-invalid]")) {
      input.removeAttribute("aria-invalid");
    }
    for (const { row, column } of shown)
      this.cell(row, column)?.setAttribute("aria-invalid", "true");
    const others = shown.length > 1 ? ` ${shown.length} cells are marked.` : "";
    const count = `${people.length} ${people.length === 1 ? "person" : "people"}.`;
    if (shown.length) this.say(shown[0].message + others, true);
    else this.say(people.length ? [count, ...doubts].join(" ") : HINT, false);
    show(this.marks, ambiguous !== null);
    if (ambiguous === null) return;
    const option = (mark: Mark) =>
      element(
        "option",
        { value: mark, selected: mark === this.mark },
        `${ambiguous} means ${amountWith(ambiguous, mark)}`,
      );
    this.marks.setAttribute("aria-label", `What ${ambiguous} means`);
    this.marks.replaceChildren(option("."), option(","));
  }

  private say(text: string, isProblem: boolean): void {
    setText(this.report, text);
    this.report.classList.toggle("lp-problem", isProblem);
  }

  private pointAt({ row, column }: Fault): void {
    this.cell(row, column)?.focus();
    this.review(true);
  }

  private apply(): void {
    const { store, notice } = this.context;
    const { people, labels, names, faults } = read(this.draft, this.mark);
    if (faults.length) {
      this.pointAt(faults[0]);
      return;
    }
    const { state } = store;
    // A tour gives the panel back as it was, which includes what Reset returns to.
    const _start = state.step ? state._start : { ...state._start, people };
    store.update({ ...applied(state, { preset: "", people, labels, names }), _start });
    this.holds = { people: String(_start.people) };
    this.sheet.close();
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
  const rows = people.map((amounts, k) => [state.labels[k] ?? "", ...amounts.map(text)]);
  return [["", ...names], ...rows];
}

function placeOf(input: HTMLInputElement): [number, number] {
  const cell = input.parentElement as HTMLTableCellElement;
  return [(cell.parentElement as HTMLTableRowElement).rowIndex, cell.cellIndex - 1];
}
