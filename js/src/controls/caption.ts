/** The line that says what is on show, with the choices of a group and of solving every row. */

import { GroupPicker } from "../activities/groups";
import { element, explained, setAttribute, setText, show, steady } from "../dom";
import { count } from "../format";
import { isWhatIf, populationOf, presetOnShow, sceneOf } from "../state/scenes";
import type { State } from "../state/state";
import { DoubtLine } from "../upload/doubts";
import type { Context } from "./context";

const LOGNORMAL = "A model society, in which many people have little and a few have much.";

export class Caption {
  private readonly text = element("span");
  private readonly line = steady("", "", this.text);
  private readonly exact = element("input", {
    type: "checkbox",
    name: "exact",
    ...explained("Solve on all the rows rather than on a summary. This can take minutes."),
  });
  private readonly exactLabel = element(
    "label",
    { class: "lp-check" },
    this.exact,
    "solve every row",
  );
  readonly whatIf = element(
    "span",
    {
      class: "lp-what-if",
      ...explained("The sliders have reshaped the data. Reset returns to what was observed."),
    },
    "What-if",
  );
  private readonly doubts: DoubtLine;
  readonly groups: GroupPicker;
  readonly element = element("div", { class: "lp-caption" }, this.line, this.exactLabel);

  constructor(private readonly context: Context) {
    this.groups = new GroupPicker(context);
    this.element.prepend(this.groups.element);
    this.doubts = new DoubtLine(context);
    this.element.append(this.doubts.element);
    this.exact.addEventListener("change", () =>
      context.store.update({ exact: this.exact.checked }),
    );
  }

  update(state: State): void {
    this.groups.update(state);
    this.doubts.update(state);
    const { dataset, notes, summarySize } = populationOf(state);
    const { kind } = dataset;
    const summarised = summarySize !== null && this.context.python !== null;
    const sentences = kind === "lognormal" ? [LOGNORMAL] : [...notes];
    if (summarised && !state.exact) {
      sentences.push(`Final results are solved on a summary of ${count(summarySize)} points.`);
    }
    const [preset, own] = [presetOnShow(state), state._presets[dataset.id]];
    // Built-in data keep their credit under a preset that suits any.
    if (own && own !== preset) sentences.unshift(own.caption);
    if (preset) sentences.splice(0, kind === "lognormal" ? 1 : 0, preset.caption);
    setText(this.text, sentences.join(" "));
    // A preset's caption goes when a slider makes it untrue, and must leave its room behind.
    const last = kind === "lognormal" ? state._presets[state._preset] : undefined;
    setAttribute(this.line, "data-longest", last?.caption ?? "");
    // It keeps its room wherever it may appear, so that the line never wraps in mid-drag.
    show(this.whatIf, kind !== "lognormal" && (!state.step || kind === "data"));
    setAttribute(this.whatIf, "data-on", isWhatIf(populationOf(state), sceneOf(state)));
    show(this.exactLabel, summarised);
    this.exact.checked = state.exact;
  }
}
