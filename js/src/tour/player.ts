/** The card that shows a tour's words, and the buttons and keys that turn its steps. */

import type { Context } from "../controls/context";
import {
  button,
  changeDetector,
  element,
  icon,
  setAttribute,
  setText,
  show,
  uniqueId,
} from "../dom";
import type { State, Step } from "../state/state";
import { atStep } from "./route";

/** A presenter's clicker sends the page keys. */
const TURNS: Record<string, number> = { ArrowRight: 1, ArrowLeft: -1, PageDown: 1, PageUp: -1 };
const USES_ARROWS = "input:not([type=checkbox]), select, textarea, [role=menu], .lp-sheet";

export class Player {
  readonly start: HTMLButtonElement;
  readonly element: HTMLElement;
  private readonly count = element("span", { class: "lp-tour-count" });
  private readonly words = element("div", {
    class: "lp-tour-words",
    id: uniqueId(),
    "aria-live": "polite",
  });
  private readonly progress = element("div", { class: "lp-tour-progress" });
  private readonly back: HTMLButtonElement;
  private readonly next: HTMLButtonElement;
  private readonly stepChanged = changeDetector();
  private revealed = false;

  constructor(
    private readonly context: Context,
    private readonly stopPlaying: () => void,
  ) {
    this.start = button(
      "Take the tour",
      "New here? A few short steps build this panel up from one resource.",
      () => this.go(1),
      {
        name: "tour",
        class: "lp-primary",
      },
    );
    this.back = button(
      "Back",
      "The step before. The left arrow key does the same.",
      () => this.turn(-1),
      { name: "back" },
    );
    this.next = button(
      "Next",
      "The next step. The right arrow key does the same.",
      () => this.turn(1),
      {
        name: "next",
        class: "lp-primary",
        "aria-describedby": this.words.id,
      },
    );
    const leave = button(
      icon("close"),
      "Leave the tour, and get the panel back as it was.",
      () => this.go(0),
      {
        class: "lp-quiet",
        "aria-label": "Leave the tour",
      },
    );
    this.element = element(
      "section",
      { class: "lp-tour", "aria-label": "Tour" },
      element("div", { class: "lp-tour-top" }, this.count, this.progress, leave),
      this.words,
      element("div", { class: "lp-tour-turns" }, this.back, this.next),
    );
    this.listenToKeys();
  }

  update({ tour, step, controls }: State): void {
    show(this.start, !step && tour.length > 0 && controls.includes("tour"));
    show(this.element, step > 0);
    const current = tour[step - 1];
    if (!this.stepChanged(step, JSON.stringify(current))) return;
    this.revealed = false;
    if (!current) return;
    setText(this.count, `${step} of ${tour.length}`);
    this.progress.style.setProperty("--done", String(step / tour.length));
    this.back.disabled = step === 1;
    setText(this.next, step === tour.length ? "Finish" : "Next");
    this.words.replaceChildren(...this.told(current));
    this.words.scrollTop = 0;
  }

  private told({ title, text, task, question, choices }: Step): HTMLElement[] {
    const paragraph = (className: string, words?: string) =>
      words ? [element("p", { class: className }, words)] : [];
    const todo = paragraph("lp-tour-task", task);
    const opening = [...paragraph("lp-tour-title", title), ...paragraph("lp-tour-text", text)];
    if (!choices) return [...opening, ...todo];

    const answer = element("p", { class: "lp-tour-answer", hidden: true });
    const judged = choices.some(({ correct }) => correct);
    const buttons = choices.map((choice, k) =>
      button(
        choice.text,
        "Commit to a prediction, then see the answer.",
        () => {
          buttons.forEach((node, other) => {
            setAttribute(node, "aria-pressed", other === k);
            setAttribute(node, "data-correct", choices[other].correct === true);
          });
          const mark = judged && element("b", {}, choice.correct ? "Yes. " : "Not quite. ");
          answer.replaceChildren(mark || "", choice.explanation);
          for (const node of [answer, ...todo]) show(node, true);
          this.reveal();
          this.words.scrollTop = this.words.scrollHeight;
        },
        { "aria-pressed": "false" },
      ),
    );
    // What there is to do would give the answer away.
    for (const node of todo) show(node, false);
    const group = element(
      "div",
      { class: "lp-tour-choices", role: "group", "aria-label": question ?? "Choices" },
      ...buttons,
    );
    return [...opening, ...paragraph("lp-tour-question", question), group, answer, ...todo];
  }

  private reveal(): void {
    const { store } = this.context;
    const { state } = store;
    if (!this.revealed && state.tour[state.step - 1].reveal)
      store.update(atStep(state, state.step, true));
    this.revealed = true;
  }

  private turn(by: number): void {
    const { step, tour } = this.context.store.state;
    if (step + by >= 1) this.go(step + by > tour.length ? 0 : step + by);
  }

  private go(number: number): void {
    const { store, notice, root } = this.context;
    const { state } = store;
    this.stopPlaying();
    notice.clearProblem();
    const ownWork = !number && this.hasOwnWork(state);
    store.update(atStep(state, number));
    if (ownWork) {
      notice.offerUndo("The panel is back as it was before the tour.", () =>
        store.update({ ...state, _datasets: store.state._datasets }),
      );
    }
    // The control that had the focus may be gone, and the keys must go on working.
    this.update(store.state);
    const target = number ? this.next : this.start.hidden ? root : this.start;
    if (!this.back.matches(":focus:enabled") || !number) target.focus({ preventScroll: true });
  }

  /** Whether leaving would take away people, data or pins that the reader brought. */
  private hasOwnWork(state: State): boolean {
    const work = ({ _dataset, people, _pins }: State) =>
      JSON.stringify([_dataset, people, _pins.length]);
    return work(state) !== work(atStep(state, state.step, this.revealed));
  }

  private listenToKeys(): void {
    const { root, store, python, signal } = this.context;
    const turn = (event: KeyboardEvent) => {
      const { key, target, altKey, ctrlKey, metaKey, shiftKey } = event;
      const modified = altKey || ctrlKey || metaKey || shiftKey;
      if (!TURNS[key] || !store.state.step || modified || event.defaultPrevented) return;
      const busy = (target as Element).closest(key.startsWith("Arrow") ? USES_ARROWS : ".lp-sheet");
      if (busy) return;
      event.preventDefault();
      event.stopPropagation();
      this.turn(TURNS[key]);
    };
    root.addEventListener("keydown", turn);
    // A page has nothing else for the keys to do, so there they work before any click.
    const unfocused = (event: KeyboardEvent) => {
      if (event.target === document.body && (!python || root.matches(":fullscreen"))) turn(event);
    };
    window.addEventListener("keydown", unfocused, { signal });
  }
}
