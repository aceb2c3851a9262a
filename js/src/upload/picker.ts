/** A table's first rows, and the choice of which columns play which part. */

import { button, element, explained, messageOf, setText, show } from "../dom";
import { Combobox } from "./combobox";
import { doubtButton } from "./doubts";
import type { Check, ColumnChoice, Doubt, Table } from "./replies";

const MOST_SHOWN_COLUMNS = 60;

export interface PickerActions {
  check(choice: ColumnChoice): Promise<Check>;
  load(choice: ColumnChoice): Promise<unknown>;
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
  private readonly doubts = element("ul", { class: "lp-doubt-list", "aria-label": "Doubts" });
  private readonly negative;
  private readonly totals;
  private readonly negativeWeights;
  private readonly shown: Combobox;
  private readonly codes = element("input", {
    name: "na_values",
    placeholder: "such as -9; 99999",
    autocomplete: "off",
    ...explained("Values of the two resources that mean no answer, with semicolons between them."),
  });
  private naValues: NonNullable<ColumnChoice["na_values"]> = {};
  private accepted: string[];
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
    this.negativeWeights = selectField(
      "Negative weights",
      "negative_weights",
      [["raise", "refuse them"], drop],
      guess.negative_weights ?? "raise",
    );
    for (const { field, select } of [this.negative, this.totals, this.negativeWeights]) {
      select.addEventListener("change", () => this.check());
      show(field, select.selectedIndex > 0);
    }
    const help = "The group or year to draw first.";
    this.shown = new Combobox(
      {
        name: "show",
        label: "Show",
        help,
        options: [],
        value: null,
        optional: true,
        noun: "group",
        none: "all",
      },
      () => this.check(),
    );
    show(this.shown.element, false);
    this.accepted = guess.accepted ?? [];
    this.setCodes(guess.na_values ?? {});
    this.codes.addEventListener("change", () => {
      const codes = this.codes.value.split(/;|,\s/).flatMap((code) => code.trim() || []);
      const names = this.choice.columns.flatMap((name) => name ?? []);
      this.setCodes(codes.length ? Object.fromEntries(names.map((name) => [name, codes])) : {});
      this.check();
    });
    this.confirm = button("Load", "Draw these columns in the panel.", () => this.load(), {
      class: "lp-primary",
    });
    const cancel = button("Cancel", "Leave the panel as it was.", actions.cancel);
    const fields = [
      ...this.roles.map((box) => box.element),
      this.shown.element,
      element(
        "label",
        { class: "lp-field" },
        element("span", {}, "Codes for no answer"),
        this.codes,
      ),
      this.negative.field,
      this.totals.field,
      this.negativeWeights.field,
    ];
    this.element = element(
      "div",
      { class: "lp-sheet-body" },
      element("div", { class: "lp-fields" }, ...fields),
      this.rows,
      this.doubts,
      element("div", { class: "lp-actions" }, this.report, cancel, this.confirm),
    );
    this.check();
  }

  get choice(): ColumnChoice {
    const [first, second, weights, implicate, group] = this.roles.map(({ value }) => value);
    const [negative, totals] = [this.negative, this.totals].map(({ select }) => select.value);
    return {
      ...{ columns: [first, second], weights, implicate, group, negative, totals },
      negative_weights: this.negativeWeights.select.value,
      na_values: this.naValues,
      accepted: this.accepted,
      show: this.shown.value,
    };
  }

  private setCodes(naValues: typeof this.naValues): void {
    this.naValues = naValues;
    this.codes.value = [...new Set(Object.values(naValues).flat())].join("; ");
  }

  /** A remedy sets the fields, where it can be seen and taken back. */
  private settle(remedy: Partial<ColumnChoice>): void {
    const choice = { ...this.choice, ...remedy };
    const [, , weights, implicate, group] = this.roles;
    weights.set(choice.weights);
    implicate.set(choice.implicate);
    group.set(choice.group);
    this.shown.set(choice.show ?? null);
    this.negative.select.value = choice.negative;
    this.totals.select.value = choice.totals;
    this.negativeWeights.select.value = choice.negative_weights ?? "raise";
    this.accepted = choice.accepted ?? [];
    this.setCodes(choice.na_values ?? {});
    this.confirm.focus({ preventScroll: true });
    this.check();
  }

  private showDoubts(doubts: Doubt[]): void {
    const item = (doubt: Doubt) => {
      const { remedy } = doubt;
      const action = remedy && doubtButton(doubt, () => this.settle(remedy));
      return element("li", { class: "lp-doubt" }, element("span", {}, doubt.text), action);
    };
    this.doubts.replaceChildren(...doubts.map(item));
    show(this.doubts, doubts.length > 0);
  }

  private async check(): Promise<void> {
    const turn = ++this.checks;
    const { choice } = this;
    this.showRows();
    this.confirm.disabled = choice.columns.includes(null);
    if (this.confirm.disabled) {
      this.showDoubts([]);
      return this.say("Choose a column for each of the two resources, such as income and wealth.");
    }
    try {
      const { notes, negatives, totals, doubts, groups, problem } =
        await this.actions.check(choice);
      if (turn !== this.checks) return;
      show(this.negative.field, negatives > 0 || choice.negative !== "keep");
      show(this.totals.field, totals > 0 || choice.totals !== "keep");
      show(this.negativeWeights.field, choice.negative_weights !== "raise");
      show(this.shown.element, groups.length > 0);
      this.shown.set(groups.find((group) => group === this.shown.value) ?? null, groups);
      this.showDoubts(doubts);
      this.say(problem ?? notes.join(" "), problem !== undefined);
    } catch (error) {
      if (turn !== this.checks) return;
      this.showDoubts([]);
      this.say(messageOf(error), true);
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
