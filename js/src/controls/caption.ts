/** The line that says what is on show, with the choices of a group and of solving every row. */

import { GroupPicker } from "../activities/groups";
import { checkbox, element, setAttribute, show, steady } from "../dom";
import { count } from "../format";
import { isWhatIf, populationOf, presetOnShow, sceneOf } from "../state/scenes";
import type { State } from "../state/state";
import { DoubtLine } from "../upload/doubts";
import type { Context } from "./context";

const LOGNORMAL = "A model society, in which many people have little and a few have much.";
const EXACT_HELP = "Solve on all the rows rather than on a summary. This can take minutes.";
const WHAT_IF_HELP = "The sliders have reshaped the data. Reset returns to what was observed.";

export class Caption {
  private readonly line = steady();
  private readonly exact = checkbox("exact", "solve every row", EXACT_HELP, (exact) =>
    this.context.store.update({ exact }),
  );
  readonly whatIf = element("span.lp-what-if", { help: WHAT_IF_HELP }, "What-if");
  readonly groups = new GroupPicker(this.context);
  private readonly doubts = new DoubtLine(this.context);
  readonly element = element("div.lp-caption", this.groups, this.line, this.exact, this.doubts);

  constructor(private readonly context: Context) {}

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
    // A preset's caption goes when a slider makes it untrue, and must leave its room behind.
    const last = kind === "lognormal" ? state._presets[state._preset] : undefined;
    this.line.say(sentences.join(" "), last?.caption ?? "");
    // It keeps its room wherever it may appear, so that the line never wraps in mid-drag.
    show(this.whatIf, kind !== "lognormal" && (!state.step || kind === "data"));
    setAttribute(this.whatIf, "data-on", isWhatIf(populationOf(state), sceneOf(state)));
    show(this.exact.element, summarised);
    this.exact.input.checked = state.exact;
  }
}
