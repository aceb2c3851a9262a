/** A native range input with its label, its value, a mark for the observed value, and Play. */

import { changeDetector, element, playButton, setAttribute, setText, show } from "../dom";
import { clamp } from "../engine/cloud";
import { amount, fixed } from "../format";
import type { Parameter } from "../state/parameters";
import { dataKey } from "../state/scenes";
import type { Context } from "./context";

const SWEEP_MS = 5000;

export interface SliderState extends Pick<Parameter, "symbol" | "label" | "resource"> {
  value: number;
  max: number;
  /** The most that can be typed, which may be beyond the track. */
  limit: number;
  observed: number | null;
  /** Why it cannot move, if it cannot. */
  stuck?: string | null;
}

export class Slider {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly label = element("span");
  private readonly symbol = element("b.lp-symbol");
  private readonly value = element("input", { type: "text", size: 1 });
  private readonly mark = element("span.lp-observed");
  private readonly trackChanged = changeDetector();
  private observed: number | null = null;
  private limit = 0;
  private text = "";
  private sweep = 0;
  private readonly play = playButton("Sweep this slider back and forth.", () => this.toggle());

  constructor(
    private readonly context: Context,
    private readonly spec: Parameter,
    private readonly onInput: (value: number) => void,
  ) {
    const { name, help, min, digits } = spec;
    // A phone's pad for decimals may have no minus sign.
    if (min >= 0) this.value.inputMode = "decimal";
    const step = 10 ** -digits;
    this.input = element("input", { type: "range", name, min, step: step.toFixed(digits) });
    this.input.addEventListener("input", () => {
      this.stop();
      const { observed } = this;
      const value = this.input.valueAsNumber;
      // The step nearest to the observed value stands for it, so the data can be found again.
      onInput(observed !== null && Math.abs(value - observed) <= step / 2 ? observed : value);
    });
    this.input.addEventListener("pointerdown", () => this.stop());
    this.value.addEventListener("change", () => this.takeTyped());
    this.value.addEventListener("focus", () => this.value.select());
    context.signal.addEventListener("abort", () => cancelAnimationFrame(this.sweep));
    this.element = element(
      "div.lp-slider",
      { help },
      element("span.lp-slider-name", this.symbol, " ", this.label),
      element("span.lp-track", element("span.lp-fixed", this.mark, this.input)),
      element(
        "span.lp-slider-value",
        { help: "Type an exact value." },
        element("span.lp-fixed", this.value),
      ),
      this.play,
    );
  }

  update(shown: SliderState): void {
    const { value, max, limit, symbol, label, resource, observed, stuck = null } = shown;
    const { input, spec } = this;
    // The track never shrinks under the hand.
    const top = this.context.rest.held ? Math.max(max, Number(input.max)) : max;
    [this.observed, this.limit] = [observed, limit];
    if (this.trackChanged(top, symbol, label, observed, stuck)) {
      input.max = String(top);
      input.disabled = this.value.disabled = this.play.element.disabled = stuck !== null;
      input.setAttribute("aria-label", `${symbol}, ${label}`);
      this.value.setAttribute("aria-label", `Exact ${symbol}`);
      this.play.element.setAttribute("aria-label", `Play ${symbol}`);
      const colour = resource === null ? "ink" : `resource${resource + 1}`;
      this.element.style.setProperty("--thumb", `var(--lp-${colour})`);
      setText(this.symbol, symbol);
      const marked = observed === null ? "" : " The tick marks the data's own.";
      for (const node of [input, this.element])
        setAttribute(node, "help", stuck ?? spec.help + marked);
      const [word] = label.split(" ");
      this.label.replaceChildren(word, element("span", label.slice(word.length)));
      show(this.mark, observed !== null);
      this.mark.style.setProperty("--at", String(((observed ?? 0) - spec.min) / (top - spec.min)));
      if (stuck) this.stop();
    }
    if (input.valueAsNumber !== value) input.value = String(value);
    // A typed value keeps its third decimal.
    const typed = [spec.digits, 2, 3].find((digits) => Number(value.toFixed(digits)) === value);
    const text = fixed(value, typed ?? spec.digits);
    if (text !== this.text) this.value.value = this.text = text;
  }

  private takeTyped(): void {
    const [symbol, { min }] = [this.symbol.textContent, this.spec];
    const typed = this.value.value.trim();
    const plain = typed.replace("−", "-").replace(",", ".");
    const value = plain.endsWith("%") ? Number.parseFloat(plain) / 100 : Number(plain || "none");
    this.value.value = this.text;
    this.stop();
    if (value >= min && value <= this.limit) {
      this.context.notice.clearProblem();
      this.onInput(value);
    } else {
      const range = `${amount(min)} to ${amount(this.limit)}`;
      this.context.notice.problem(`${symbol} takes a number from ${range}, not “${typed}”.`);
    }
  }

  stop(): void {
    if (this.sweep) this.toggle();
  }

  private toggle(): void {
    const starting = !this.sweep;
    this.play.set(starting);
    cancelAnimationFrame(this.sweep);
    this.sweep = 0;
    if (starting) this.start();
    else this.context.rest.release(this);
  }

  private start(): void {
    const { min, digits } = this.spec;
    const span = Number(this.input.max) - min;
    let phase = (this.input.valueAsNumber - min) / span;
    let last = performance.now();
    const { store } = this.context;
    const data = dataKey(store.state);
    const step = () => {
      if (dataKey(store.state) !== data) return this.stop();
      const now = performance.now();
      // Capped, so that a hidden tab resumes where it was.
      phase = (phase + clamp(now - last, 0, 100) / SWEEP_MS) % 2;
      last = now;
      this.sweep = requestAnimationFrame(step);
      const value = Number((min + span * (1 - Math.abs(1 - phase))).toFixed(digits));
      if (value !== this.input.valueAsNumber) this.onInput(value);
    };
    this.context.rest.hold(this);
    this.sweep = requestAnimationFrame(step);
  }
}
