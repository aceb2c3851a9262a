/** For a table that is a sample: the S-Gini's margin, and whether chance explains a verdict. */

import type { Context } from "../controls/context";
import { checkbox, element, messageOf, setAttribute, setText, show } from "../dom";
import { LostRequest } from "../host/python";
import { Recent } from "../results/recent";
import { isWhatIf, sceneKey, sceneOf } from "../state/scenes";
import type { State } from "../state/state";
import type { View } from "../views/view";
import { type Answered, type Chance, chanceWords, DESIGN, type Margin, marginWords } from "./words";

const HELP = "Tick this if the rows are a random sample, to see how much chance matters.";

/** `mark` goes with the table's caption, `margin` with the index, `chance` with the verdict. */
export class Sampling {
  private readonly box = checkbox("sample", "sample", HELP, (sample) => this.markAs(sample));
  private readonly design = element("span");
  readonly mark = element("div.lp-sample.lp-row", { hidden: true }, this.box, this.design);
  readonly margin = element("output.lp-margin", {
    name: "margin",
    "aria-label": "Margin of the S-Gini",
    "aria-live": "off",
    hidden: true,
  });
  readonly chance = element("span.lp-chance.lp-muted", { hidden: true });
  /** Python's answers, kept by question so that none is shown for another. */
  private readonly known = new Recent<object>(40);
  private busy = false;

  constructor(
    private readonly context: Context,
    private readonly redraw: () => void,
  ) {}

  /** The mark is the table's, so its pins keep it once another table is on show. */
  private markAs(sample: boolean): void {
    const { _pins, _dataset } = this.context.store.state;
    const marked = _pins.map((pin) => (pin.dataset === _dataset ? { ...pin, sample } : pin));
    this.context.store.update({ sample, _pins: marked });
  }

  /** Undefined until it is known. Asks, one question at a time, if `mayAsk`. */
  private answer<Answer>(kind: string, body: object, mayAsk: boolean) {
    const key = JSON.stringify([kind, body]);
    const answer = this.known.get(key);
    if (!answer && mayAsk && !this.busy) this.ask(key, kind, body);
    return answer as Answered<Answer> | undefined;
  }

  private async ask(key: string, kind: string, body: object): Promise<void> {
    this.busy = true;
    try {
      this.known.set(key, (await this.context.python?.ask(kind, body)) as object);
    } catch (error) {
      if (!(error instanceof LostRequest)) this.known.set(key, { failure: messageOf(error) });
    }
    this.busy = false;
    this.redraw();
  }

  update(state: State, { scene, population, frame, against, label }: View): void {
    const current = sceneKey(scene) === sceneKey(sceneOf(state));
    const table = this.context.python !== null && population.dataset.canBeSample;
    const offered = table && current && !isWhatIf(population, scene);
    const marked = offered && state.sample;
    const ownTable = against?.pin.dataset === scene.dataset;
    const judged =
      marked &&
      against?.population.dataset.canBeSample === true &&
      !isWhatIf(against.population, against.pin) &&
      (ownTable || against.pin.sample === true) &&
      !(ownTable && against.pin.group === scene.group);
    show(this.mark, table);
    // A what-if leaves their room empty, lest a drag move the plots or its own slider.
    for (const part of [this.mark, this.margin]) setAttribute(part, "data-offered", offered);
    this.box.input.checked = state.sample;
    show(this.margin, table && state.sample);
    show(this.design, state.sample);
    show(this.chance, judged);
    if (!marked) return;

    const atRest = frame.final && !this.context.rest.moving;
    const deltas = [state.delta1, state.delta2];
    const margin = this.answer<Margin>("margin", { scene, deltas }, atRest);
    const words = marginWords(margin);
    const tooSmall = margin && "tooSmall" in margin ? margin.tooSmall : null;
    setText(this.design, tooSmall ? "too small for this δ" : "of independent rows");
    setAttribute(this.design, "help", tooSmall ?? DESIGN);
    setAttribute(this.design, "data-warns", tooSmall !== null);
    setText(this.margin, words.text);
    setAttribute(this.margin, "help", words.help);
    if (!judged) return;
    const { name, slot, sample, ...other } = against.pin;
    const chance = this.answer<Chance>("chance", { scene, other }, atRest && against.final);
    const test = `A test of the two Lorenz maps, at the 5% level. ${DESIGN}`;
    setText(this.chance, chanceWords(chance, label, name));
    setAttribute(this.chance, "help", chance && "failure" in chance ? chance.failure : test);
  }
}
