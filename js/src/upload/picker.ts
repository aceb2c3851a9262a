/** A table's first rows, and the choice of which columns play which part. */

import { button, element, explained, messageOf, setText, show } from "../dom";
import { Combobox } from "./combobox";
import type { Check, Columns, Table } from "./replies";

const MOST_SHOWN_COLUMNS = 60;

export interface PickerActions {
  check(choice: Columns): Promise<Check>;
  load(choice: Columns): Promise<unknown>;
  cancel(): void;
}

export function selectField(
  label: string,
  name: string,
  options: [value: string, label: string][],
  value: string | null,
): { field: HTMLElement; select: HTMLSelectElement } {
  const select = element("select", { name, ...explained(label) });
  select.append(...options.map(([key, text]) => element("option", { value: key }, text)));
  select.selectedIndex = options.findIndex(([key]) => key === value);
  return {
    field: element("label", { class: "lp-field" }, element("span", {}, label), select),
    select,
  };
}

export class Picker {
  readonly element: HTMLElement;
  private readonly roles: Combobox[];
  private readonly rows = element("div", {
    class: "lp-rows",
    tabindex: 0,
    role: "group",
    "aria-label": "First rows",
  });
  private readonly report = element("p", { class: "lp-report", role: "status" });
  private readonly confirm: HTMLButtonElement;
  private readonly negative;
  private readonly totals;
  private checks = 0;

  constructor(
    private readonly table: Table,
    private readonly actions: PickerActions,
  ) {
    const { guess, numeric, groupable, columns } = table;
    const role = (
      name: string,
      label: string,
      help: string,
      likely: string[],
      value: string | null,
    ) => {
      const options = [...new Set([...likely, ...columns])];
      const spec = {
        name,
        label,
        help,
        options,
        value: value ?? null,
        optional: !name.startsWith("resource"),
      };
      return new Combobox(spec, () => this.check());
    };
    this.roles = [
      role(
        "resource1",
        "First resource",
        "The column with the first resource, such as income.",
        numeric,
        guess.columns[0],
      ),
      role(
        "resource2",
        "Second resource",
        "The column with the second resource, such as wealth.",
        numeric,
        guess.columns[1],
      ),
      role(
        "weights",
        "Weight",
        "The survey's sampling weights, if it has any.",
        numeric,
        guess.weights,
      ),
      role(
        "implicate",
        "Implicate",
        "Which multiple imputation each row belongs to, if the survey has several.",
        groupable,
        guess.implicate,
      ),
      role(
        "grouping",
        "Group or year",
        "A column whose values you can then choose among.",
        groupable,
        guess.group,
      ),
    ];
    const keep: [string, string] = ["keep", "keep them"];
    const drop: [string, string] = ["drop", "leave them out"];
    this.negative = selectField(
      "Negative values",
      "negative",
      [keep, ["zero", "set them to zero"], drop],
      guess.negative,
    );
    this.totals = selectField("Rows that are totals", "totals", [keep, drop], guess.totals);
    for (const { field, select } of [this.negative, this.totals]) {
      select.addEventListener("change", () => this.check());
      show(field, select.value !== "keep");
    }
    this.confirm = button("Load", "Draw these columns in the panel.", () => this.load(), {
      class: "lp-primary",
    });
    const cancel = button("Cancel", "Leave the panel as it was.", actions.cancel);
    const fields = [
      ...this.roles.map((box) => box.element),
      this.negative.field,
      this.totals.field,
    ];
    this.element = element(
      "div",
      { class: "lp-sheet-body" },
      element("div", { class: "lp-fields" }, ...fields),
      this.rows,
      element("div", { class: "lp-actions" }, this.report, cancel, this.confirm),
    );
    this.check();
  }

  get choice(): Columns {
    const [first, second, weights, implicate, group] = this.roles.map(({ value }) => value);
    const [negative, totals] = [this.negative, this.totals].map(({ select }) => select.value);
    return { columns: [first, second], weights, implicate, group, negative, totals };
  }

  private async check(): Promise<void> {
    const turn = ++this.checks;
    const { choice } = this;
    this.showRows();
    this.confirm.disabled = choice.columns.includes(null);
    if (this.confirm.disabled) return this.say("Choose a column for each of the two resources.");
    try {
      const { notes, negatives, totals, problem } = await this.actions.check(choice);
      if (turn !== this.checks) return;
      show(this.negative.field, negatives > 0 || choice.negative !== "keep");
      show(this.totals.field, totals > 0 || choice.totals !== "keep");
      this.say(problem ?? notes.join(" "), problem !== undefined);
    } catch (error) {
      if (turn === this.checks) this.say(messageOf(error), true);
    }
  }

  private async load(): Promise<void> {
    if (this.confirm.textContent !== "Load") return;
    this.checks++;
    setText(this.confirm, "Solving…");
    try {
      await this.actions.load(this.choice);
    } catch (error) {
      this.say(messageOf(error), true);
    }
    setText(this.confirm, "Load");
  }

  private say(text: string, isProblem = false): void {
    setText(this.report, text);
    this.report.classList.toggle("lp-problem", isProblem);
  }

  /** The chosen columns come first, since a survey has hundreds. */
  private showRows(): void {
    const { columns, head } = this.table;
    const chosen = this.roles.flatMap(({ value }) => value ?? []);
    const shown = [...new Set([...chosen, ...columns])].slice(0, MOST_SHOWN_COLUMNS);
    const cell = (tag: "th" | "td", name: string, text: string) =>
      element(tag, { class: chosen.includes(name) ? "lp-chosen" : null }, text);
    const line = (row: string[]) =>
      shown.map((name) => cell("td", name, row[columns.indexOf(name)]));
    this.rows.replaceChildren(
      element(
        "table",
        {},
        element("tr", {}, ...shown.map((name) => cell("th", name, name))),
        ...head.map((row) => element("tr", {}, ...line(row))),
      ),
    );
  }
}
