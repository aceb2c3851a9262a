/** A searchable list of a table's columns or groups. */

import { sort } from "d3-array";
import { element, show, uniqueId } from "../dom";

const MOST_SHOWN = 200;

export interface ComboboxSpec {
  name: string;
  label: string;
  help: string;
  options: string[];
  /** Whether choosing no column is an answer. */
  optional: boolean;
  /** What the options are, and the text of choosing none. */
  noun?: string;
  none?: string;
}

export class Combobox {
  readonly element: HTMLElement;
  value: string | null = null;
  private readonly list = element("div.lp-popup", {
    id: uniqueId(),
    role: "listbox",
    tabindex: -1,
  });
  private matches: (string | null)[] = [];
  private active = 0;
  private readonly input = element("input", {
    name: this.spec.name,
    role: "combobox",
    autocomplete: "off",
    spellcheck: "false",
    placeholder: this.spec.optional
      ? (this.spec.none ?? "none")
      : `choose a ${this.spec.noun ?? "column"}`,
    "aria-autocomplete": "list",
    "aria-controls": this.list.id,
    help: this.spec.help,
  });

  constructor(
    private readonly spec: ComboboxSpec,
    private readonly onChange: () => void,
  ) {
    this.list.setAttribute("aria-label", spec.label);
    const { input } = this;
    input.addEventListener("click", () => {
      if (!this.list.hidden) return;
      input.select();
      this.open("");
    });
    input.addEventListener("input", () => this.open(input.value));
    input.addEventListener("keydown", (event) => this.press(event));
    input.addEventListener("blur", () => this.choose(this.typed()));
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
    const label = element("label.lp-field", element("span", spec.label), input);
    this.element = element("div.lp-combobox", label, this.list);
    this.close();
  }

  /** Shows a value that was chosen elsewhere, and may renew the options. */
  set(value: string | null, options = this.spec.options): void {
    this.spec.options = options;
    if (value === this.value) return;
    this.value = value;
    this.close();
  }

  /** What the text names, or the present value if it names nothing. */
  private typed(): string | null {
    const { options, optional } = this.spec;
    const text = this.input.value;
    if (options.includes(text)) return text;
    if (!text.trim()) return optional ? null : this.value;
    const wanted = text.trim().toLowerCase();
    return options.find((option) => option.toLowerCase() === wanted) ?? this.value;
  }

  private open(query: string): void {
    const wanted = query.trim().toLowerCase();
    const exact = (option: string) => option === query;
    const starts = (option: string) => option.toLowerCase().startsWith(wanted);
    const same = (option: string) => option.toLowerCase() === wanted;
    const holding = this.spec.options.filter((option) => option.toLowerCase().includes(wanted));
    const likeness = (option: string) => [exact, same, starts].filter((is) => is(option)).length;
    const found = sort(holding, (option) => -likeness(option));
    const none = this.spec.optional && !wanted ? [null] : [];
    const current = wanted || this.value === null ? [] : [this.value];
    this.matches = [...new Set([...none, ...current, ...found.slice(0, MOST_SHOWN)])];
    const items = this.matches.map((option, k) => {
      const text = option ?? this.spec.none ?? "none";
      const item = element("div", { id: `${this.list.id}-${k}`, role: "option" }, text);
      item.addEventListener("click", () => this.choose(option));
      return item;
    });
    const missing = found.length ? null : `No such ${this.spec.noun ?? "column"}`;
    const more = found.length > MOST_SHOWN ? "Type to find the others" : missing;
    this.list.replaceChildren(...items);
    if (more) this.list.append(element("div", { role: "option", "aria-disabled": "true" }, more));
    show(this.list, true);
    this.input.setAttribute("aria-expanded", "true");
    const untouched = this.input.value === this.value && !query;
    this.activate(untouched ? Math.max(this.matches.indexOf(this.value), 0) : 0);
  }

  private activate(position: number): void {
    if (!this.matches.length) return;
    this.list.children[this.active]?.removeAttribute("aria-selected");
    this.active = (position + this.matches.length) % this.matches.length;
    const item = this.list.children[this.active] as HTMLElement;
    item.setAttribute("aria-selected", "true");
    this.input.setAttribute("aria-activedescendant", item.id);
    this.list.scrollTop = item.offsetTop - this.list.clientHeight / 2;
  }

  private press(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const open = !this.list.hidden;
    if (step && open) this.activate(this.active + step);
    else if (step) this.open("");
    else if (event.key === "Enter" && open && this.matches.length)
      this.choose(this.matches[this.active]);
    else if (event.key === "Escape" && open) this.close();
    else return;
    event.preventDefault();
  }

  private choose(value: string | null): void {
    const changed = value !== this.value;
    this.value = value;
    this.close();
    if (changed) this.onChange();
  }

  private close(): void {
    this.input.value = this.value ?? "";
    show(this.list, false);
    this.input.setAttribute("aria-expanded", "false");
    this.input.removeAttribute("aria-activedescendant");
  }
}
