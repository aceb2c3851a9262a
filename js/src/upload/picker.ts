/** A table's first rows, and the choice of which columns play which part. */

import { button, element, messageOf, report, setText, show } from "../dom";
import { Combobox } from "./combobox";
import { doubtButtons, doubtItem } from "./doubts";
import type { Check, ColumnChoice, Doubt, Table } from "./replies";

const MOST_SHOWN_COLUMNS = 60;
const KEEP = ["keep", "keep them"] as const;
const DROP = ["drop", "leave them out"] as const;
const ZERO = ["zero", "set them to zero"] as const;
const REFUSE = ["raise", "refuse them"] as const;
const SCALES = [
  [1, "the size"],
  [0.5, "its square root"],
  [0, "nothing"],
] as const;

/** The parts that a column can play, by the name of their field: a label, and help. */
const ROLES = {
  resource1: ["First resource", "The column with the first resource, such as income."],
  resource2: ["Second resource", "A second resource, such as wealth, if you want one."],
  weights: ["Weight", "The survey's sampling weights, if it has any."],
  size: ["Size", "How many people share a row's amounts: a household's members, or a population."],
  implicate: ["Implicate", "Which multiple imputation a row belongs to, if there are several."],
  grouping: ["Group or year", "A column whose values you can then choose among."],
};

type Options = (readonly [string | number, string])[];

export interface PickerActions {
  check(choice: ColumnChoice): Promise<Check>;
  load(choice: ColumnChoice): Promise<unknown>;
  cancel(): void;
}

/** A labelled menu. Where `value` is none of the options, nothing is chosen yet. */
export function selectField<Value extends string | number>(
  label: string,
  name: string,
  options: (readonly [value: Value, label: string])[],
  value: Value | null,
  onChange: (value: Value) => void,
) {
  const items = options.map(([key, text]) => new Option(text, String(key)));
  const select = element("select", { name, help: label }, ...items);
  select.selectedIndex = options.findIndex(([key]) => key === value);
  select.addEventListener("change", () => onChange(options[select.selectedIndex][0]));
  return { element: element("label.lp-field", element("span", label), select), select };
}

/** A menu of what to do with some rows or amounts. Its first option is the usual one. */
function rule(label: string, name: string, options: Options, onChange: () => void) {
  const { element, select } = selectField(label, name, options, null, onChange);
  /** It is seen only where it matters, or is in use. */
  const offer = (matters: boolean) => show(element, matters || select.selectedIndex > 0);
  const set = (value: unknown) => {
    const position = options.findIndex(([option]) => option === value);
    select.selectedIndex = Math.max(position, 0);
    offer(false);
  };
  return { element, offer, set, value: () => options[select.selectedIndex][0] };
}

export class Picker {
  readonly element: HTMLElement;
  private readonly roles: Combobox[];
  private readonly rows = element("div.lp-rows", {
    tabindex: 0,
    role: "group",
    "aria-label": "First rows",
  });
  private readonly report = report();
  private readonly doubts = element("ul.lp-doubt-list", { "aria-label": "Doubts" });
  private readonly rules;
  private readonly shown: Combobox;
  private readonly codes = element("input", {
    name: "na_values",
    placeholder: "such as -9; 99999",
    autocomplete: "off",
    help: "Values of the resources that mean no answer, with semicolons between them.",
  });
  private naValues: NonNullable<ColumnChoice["na_values"]> = {};
  private accepted: string[] = [];
  private checks = 0;
  private readonly confirm = button("Load", "Draw these columns in the panel.", () => this.load(), {
    class: "lp-primary",
  });

  constructor(
    private readonly table: Table,
    private readonly actions: PickerActions,
  ) {
    const { guess, numeric, groupable, columns } = table;
    const check = () => this.check();
    this.roles = Object.entries(ROLES).map(([name, [label, help]]) => {
      const likely = name === "implicate" || name === "grouping" ? groupable : numeric;
      const options = [...new Set([...likely, ...columns])];
      const optional = name !== "resource1";
      return new Combobox({ name, label, help, options, optional }, check);
    });
    const own = new Set([guess.equivalence ?? 1, ...numeric]);
    const divisors = [...own]
      .filter((divisor) => SCALES.every(([exponent]) => exponent !== divisor))
      .map((by) => [by, typeof by === "number" ? `size^${by}` : by] as const);
    const menu = (label: string, name: string, ...options: Options) =>
      rule(label, name, options, check);
    this.rules = {
      equivalence: menu("Divide amounts by", "equivalence", ...SCALES, ...divisors),
      brackets: menu("Brackets", "brackets", KEEP, ["midpoints", "use midpoints"]),
      negative: menu("Negative values", "negative", KEEP, ZERO, DROP),
      totals: menu("Rows that are totals", "totals", KEEP, DROP),
      negative_weights: menu("Negative weights or sizes", "negative_weights", REFUSE, DROP),
    };
    const [amounts, ...rules] = Object.values(this.rules).map(({ element }) => element);
    const shown = { name: "show", label: "Show", help: "The group or year to draw first." };
    this.shown = new Combobox(
      { ...shown, options: [], optional: true, noun: "group", none: "all" },
      check,
    );
    show(this.shown.element, false);
    this.codes.addEventListener("change", () => {
      const codes = this.codes.value.split(/;|,\s/).flatMap((code) => code.trim() || []);
      const names = this.choice.columns.flatMap((name) => name ?? []);
      this.setCodes(codes.length ? Object.fromEntries(names.map((name) => [name, codes])) : {});
      this.check();
    });
    const cancel = button("Cancel", "Leave the panel as it was.", actions.cancel);
    const codes = element("span", "Codes for no answer");
    const fields = [...this.roles, this.shown].map((box) => box.element);
    fields.splice(Object.keys(ROLES).indexOf("size") + 1, 0, amounts);
    fields.push(element("label.lp-field", codes, this.codes), ...rules);
    this.element = element(
      "div.lp-sheet-body.lp-column",
      element("div.lp-fields", ...fields),
      this.rows,
      this.doubts,
      element("div.lp-actions.lp-flow", this.report, cancel, this.confirm),
    );
    this.set(guess);
  }

  get choice(): ColumnChoice {
    const [first, second, weights, size, implicate, group] = this.roles.map(({ value }) => value);
    const rules = Object.entries(this.rules).map(([name, { value }]) => [name, value()]);
    return {
      ...{ columns: second ? [first, second] : [first], weights, size, implicate, group },
      ...Object.fromEntries(rules),
      na_values: this.naValues,
      accepted: this.accepted,
      show: this.shown.value,
    };
  }

  /** A remedy too sets the fields, where it can be seen and taken back. */
  private set(choice: ColumnChoice): void {
    const { columns, weights, size, implicate, group } = choice;
    const values = [columns[0], columns[1], weights, size, implicate, group, choice.show];
    for (const [k, box] of [...this.roles, this.shown].entries()) box.set(values[k] ?? null);
    for (const [name, { set }] of Object.entries(this.rules))
      set(choice[name as keyof ColumnChoice]);
    this.accepted = choice.accepted ?? [];
    this.setCodes(choice.na_values ?? {});
    this.check();
  }

  private setCodes(naValues: typeof this.naValues): void {
    this.naValues = naValues;
    this.codes.value = [...new Set(Object.values(naValues).flat())].join("; ");
  }

  private showDoubts(doubts: Doubt[]): void {
    const settle = (remedy: Doubt["remedy"]) => {
      this.set({ ...this.choice, ...remedy });
      this.confirm.focus({ preventScroll: true });
    };
    const item = (doubt: Doubt) =>
      doubtItem(doubt, doubt.remedy ? doubtButtons(doubt, settle) : []);
    this.doubts.replaceChildren(...doubts.map(item));
    show(this.doubts, doubts.length > 0);
  }

  private async check(): Promise<void> {
    const turn = ++this.checks;
    const { equivalence } = this.rules;
    if (!this.choice.size && typeof equivalence.value() === "number") equivalence.set(1);
    const { choice } = this;
    equivalence.offer(Boolean(choice.size));
    this.showRows();
    this.confirm.disabled = choice.columns.includes(null);
    if (this.confirm.disabled) {
      this.showDoubts([]);
      return this.report.say("Choose a column for one resource or two, such as income and wealth.");
    }
    try {
      const { notes, negatives, totals, doubts, groups, problem } =
        await this.actions.check(choice);
      if (turn !== this.checks) return;
      this.rules.negative.offer(negatives > 0);
      this.rules.totals.offer(totals > 0);
      show(this.shown.element, groups.length > 0);
      this.shown.set(groups.find((group) => group === this.shown.value) ?? null, groups);
      this.showDoubts(doubts);
      this.report.say(problem ?? notes.join(" "), problem !== undefined);
    } catch (error) {
      if (turn !== this.checks) return;
      this.showDoubts([]);
      this.report.say(messageOf(error), true);
    }
  }

  private async load(): Promise<void> {
    if (this.confirm.textContent !== "Load") return;
    this.checks++;
    setText(this.confirm, "Solving…");
    try {
      await this.actions.load(this.choice);
    } catch (error) {
      this.report.say(messageOf(error), true);
    }
    setText(this.confirm, "Load");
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
    const header = element("tr", ...shown.map((name) => cell("th", name, name)));
    const lines = head.map((row) => element("tr", ...line(row)));
    this.rows.replaceChildren(element("table", header, ...lines));
  }
}
