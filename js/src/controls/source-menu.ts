/** Choosing what to show: a source, a preset, or one group of a table. */

import { changeDetector, element, explained, messageOf, show } from "../dom";
import { applied, restore } from "../state/changes";
import { presetOnShow } from "../state/scenes";
import type { Source, State } from "../state/state";
import type { Context } from "./context";

const PRESET = "preset:";

/** One file can be loaded with several choices of columns. */
function labelAmong(all: Source[], { label, family, group, names }: Source): string {
  const shared = all.some((other) => other.label === label && other.family !== family);
  return `${label}${group === null ? "" : `, ${group}`}${shared ? ` (${names.join(", ")})` : ""}`;
}

export class SourceMenu {
  readonly sources = element("select", {
    name: "source",
    "aria-label": "Allocation",
    ...explained("Choose what the sliders reshape, or a ready-made scene."),
  });
  readonly groups = element("select", {
    name: "group",
    ...explained("Show the rows of one group alone."),
  });
  private readonly offerChanged = changeDetector();
  private readonly groupsChanged = changeDetector();
  private readonly groupChanged = changeDetector();

  constructor(private readonly context: Context) {
    this.sources.addEventListener("change", () => this.choose(this.sources.value));
    this.groups.addEventListener("change", () => this.chooseGroup());
  }

  update(state: State): void {
    const { _sources, _presets, controls } = state;
    const source = _sources[state._source];
    const offers = { data: controls.includes("data"), presets: controls.includes("presets") };
    show(this.sources, offers.data || offers.presets);
    // A page may hold a group without the table that it came from.
    const idOf = (family: string) => (family in _sources ? family : null);
    if (this.offerChanged(_sources, offers.presets)) {
      const option = (value: string, label: string) => element("option", { value }, label);
      const own = Object.entries(_sources)
        .filter(([id, { family }]) => (idOf(family) ?? id) === id)
        .filter(([id]) => !(offers.presets && id in _presets))
        .map(([id, source]) => option(id, labelAmong(Object.values(_sources), source)));
      const presets = Object.entries(_presets).map(([name, { label }]) =>
        option(PRESET + name, label),
      );
      this.sources.replaceChildren(...own);
      if (offers.presets)
        this.sources.append(element("optgroup", { label: "Presets" }, ...presets));
    }
    const preset = presetOnShow(state) ? state._preset : source.family;
    const isPreset = offers.presets && preset in _presets;
    const value = isPreset ? PRESET + preset : (idOf(source.family) ?? state._source);
    if (this.sources.value !== value) this.sources.value = value;

    const { groups, groupColumn } = _sources[source.family] ?? source;
    show(this.groups, offers.data && groups.length > 0 && this.context.python !== null);
    const rebuilt = this.groupsChanged(source.family, groups.length);
    if (rebuilt) {
      this.groups.setAttribute("aria-label", `Group by ${groupColumn}`);
      const labels = [`${groupColumn}: all`, ...groups];
      this.groups.replaceChildren(...labels.map((label) => element("option", {}, label)));
    }
    if (this.groupChanged(source.group) || rebuilt) this.showGroup();
  }

  private showGroup(): void {
    const { state } = this.context.store;
    const { family, group } = state._sources[state._source];
    const groups = state._sources[family]?.groups ?? [];
    this.groups.selectedIndex = group === null ? 0 : groups.indexOf(group) + 1;
  }

  private choose(value: string): void {
    const { store, notice } = this.context;
    const { state } = store;
    notice.clearProblem();
    if (!value.startsWith(PRESET)) {
      store.update(applied(state, { preset: "", source: value }));
      return;
    }
    const name = value.slice(PRESET.length);
    store.update(applied(state, { preset: name }));
    if (state._presets[name].settings.pins && state._pins.some((pin) => !pin.preset)) {
      notice.offerUndo("This preset has replaced your pins with its own.", () =>
        store.update(restore(store.state, state)),
      );
    }
  }

  private async chooseGroup(): Promise<void> {
    const { store, python, notice } = this.context;
    const { state } = store;
    const group =
      state._sources[state._sources[state._source].family].groups[this.groups.selectedIndex - 1] ??
      null;
    try {
      notice.clearProblem();
      store.rest();
      await python?.ask("group", { source: state._source, group });
    } catch (error) {
      notice.problem(messageOf(error));
      this.showGroup();
    }
  }
}
