/** Picking one group of a table, and playing through its groups where they are years. */

import type { Context } from "../controls/context";
import { button, changeDetector, element, messageOf, playButton, setAttribute, show } from "../dom";
import { clamp } from "../engine/cloud";
import { applied, toggled } from "../state/changes";
import { type Dataset, heldGroup, yearsOf } from "../state/datasets";
import { isAlone } from "../state/one-resource";
import { datasetOf } from "../state/scenes";
import type { State } from "../state/state";
import { Combobox } from "../upload/combobox";

/** Years are in order, so a longer list of them is still easy to scan. */
const MOST_UNSEARCHED = { years: 100, others: 20 };
const PLAY_MS = { all: 10_000, least: 250, most: 900 };
const ALL = "All";
const HELP = "Show the rows of one group alone.";

export class GroupPicker {
  readonly element = element("div.lp-groups.lp-row");
  private readonly play = playButton("Play through the years.", () => this.toggle(), {
    name: "play",
    "aria-label": "Play the years",
  });
  private readonly slider = element("input", {
    type: "range",
    name: "year",
    min: 0,
    help: "Move through the years.",
  });
  private readonly overTime = button(
    "Over time",
    "Plot the Ginis of every year.",
    () => this.context.store.update({ plots: toggled(this.context.store.state.plots, "years") }),
    { name: "years", class: "lp-chip" },
  );
  private readonly tableChanged = changeDetector();
  private readonly groupChanged = changeDetector();
  private readonly stepChanged = changeDetector();
  private groups: string[] = [];
  private showChoice: (group: string | null) => void = () => {};
  /** Whichever run of Play is the current one. */
  private playing: object | null = null;
  /** The latest choice that waits for Python. */
  private wanted: { group: string | null } | null = null;

  constructor(private readonly context: Context) {
    this.slider.addEventListener("input", () => this.pick(this.groups[this.slider.valueAsNumber]));
    context.signal.addEventListener("abort", () => this.stop());
  }

  update(state: State): void {
    const { controls, step, _group: group } = state;
    const dataset = datasetOf(state);
    const rebuilt = this.tableChanged(dataset.id, dataset.groups.length);
    if (rebuilt) {
      this.groups = dataset.groups.filter(
        (each) => this.context.python || heldGroup(dataset, each),
      );
      this.build(dataset);
    }
    const offered = controls.includes("data") || controls.includes("groups");
    show(this.element, offered && this.groups.length > 0);
    show(this.overTime, !step && controls.includes(isAlone(dataset) ? "data" : "views"));
    setAttribute(this.overTime, "aria-pressed", state.plots.includes("years"));
    if (this.stepChanged(step) || rebuilt || !offered) this.stop();
    if (this.groupChanged(group) || rebuilt) this.showGroup(group);
  }

  stop(): void {
    if (this.playing) this.setPlaying(null);
  }

  private build(dataset: Dataset): void {
    const [{ groups }, column] = [this, dataset.groupColumn ?? ""];
    const years = groups.length > 1 && yearsOf(dataset).length > 0;
    const long = groups.length > MOST_UNSEARCHED[years ? "years" : "others"];
    const list = long ? this.searchable(column) : this.list(column, years ? ALL : `${column}: all`);
    this.slider.max = String(groups.length - 1);
    this.slider.setAttribute("aria-label", column);
    this.element.toggleAttribute("data-years", years);
    const parts = years ? [this.play.element, list, this.slider, this.overTime] : [list];
    this.element.replaceChildren(...parts);
  }

  private searchable(column: string): HTMLElement {
    const words = { name: "group", label: column, help: HELP, noun: "group", none: ALL };
    const spec = { ...words, options: this.groups, optional: true };
    const box: Combobox = new Combobox(spec, () => this.pick(box.value));
    this.showChoice = (group) => box.set(group);
    return box.element;
  }

  private list(column: string, all: string): HTMLElement {
    const { groups } = this;
    const select = element(
      "select",
      { name: "group", "aria-label": `Group by ${column}`, help: HELP },
      ...[all, ...groups].map((text) => element("option", text)),
    );
    select.addEventListener("change", () => this.pick(groups[select.selectedIndex - 1] ?? null));
    this.showChoice = (group) => {
      select.selectedIndex = group === null ? 0 : groups.indexOf(group) + 1;
    };
    return select;
  }

  private showGroup(group: string | null): void {
    this.showChoice(group);
    if (!this.wanted) this.slider.value = String(this.groups.indexOf(group ?? this.groups[0]));
    this.slider.setAttribute("aria-valuetext", group ?? ALL);
  }

  /** Python is asked for one group at a time, and always for the latest. */
  private async pick(group: string | null): Promise<void> {
    const { notice } = this.context;
    this.stop();
    notice.clearProblem();
    const busy = this.wanted !== null;
    this.wanted = { group };
    while (!busy && this.wanted) {
      const asked: { group: string | null } = this.wanted;
      const problem = await this.bring(asked.group);
      if (this.wanted === asked) this.wanted = null;
      if (!problem) continue;
      notice.problem(problem);
      this.showGroup(this.context.store.state._group);
    }
  }

  /** Shows a group, or says why it cannot be shown. */
  private async bring(group: string | null): Promise<string | null> {
    const { store, python } = this.context;
    const dataset = datasetOf(store.state);
    try {
      if (heldGroup(dataset, group)) {
        store.update(applied(store.state, { source: dataset.id, group }));
      } else {
        store.rest();
        await python?.ask("group", { dataset: dataset.id, group });
      }
      return null;
    } catch (error) {
      return `${group} cannot be shown. ${messageOf(error)}`;
    }
  }

  private async toggle(): Promise<void> {
    if (this.playing) return this.stop();
    const { store, python, notice } = this.context;
    const { groups } = this;
    const [dataset, group] = [datasetOf(store.state), store.state._group];
    const run = {};
    this.setPlaying(run);
    // With every year at hand, the axes can hold still and a busy kernel cannot stall the play.
    if (groups.some((label) => !heldGroup(dataset, label))) {
      await python?.ask("groups", { dataset: dataset.id }).catch(() => {});
    }
    const pause = clamp(PLAY_MS.all / groups.length, PLAY_MS.least, PLAY_MS.most);
    let problem: string | null = null;
    // From the last year, as from all years together, it starts again.
    const first = (groups.indexOf(group ?? groups[groups.length - 1]) + 1) % groups.length;
    for (let k = first; k < groups.length; k++) {
      if (k > first) await new Promise((resume) => setTimeout(resume, pause));
      if (this.playing !== run || store.state._dataset !== dataset.id) return;
      problem = (await this.bring(groups[k])) ?? problem;
    }
    if (this.playing === run) this.stop();
    if (problem) notice.problem(problem);
  }

  private setPlaying(run: object | null): void {
    this.playing = run;
    this.play.set(run !== null);
    if (run) this.context.rest.hold(this);
    else this.context.rest.release(this);
  }
}
