/** A step's question: its choices or its box for a number, and what the reader is told after. */

import { button, element, setAttribute, show } from "../dom";
import type { Answer, Step } from "../state/state";
import { isCorrect, typedNumber } from "./answers";

const HELP = "Commit to a prediction, then see the answer.";

export class Question {
  private readonly buttons: HTMLButtonElement[];
  private readonly reply = element("p.lp-tour-answer", { hidden: true });
  private readonly box = element("input", {
    type: "text",
    name: "answer",
    autocomplete: "off",
    placeholder: "Type a number",
    "aria-label": "Your answer",
    help: HELP,
  });
  readonly elements: HTMLElement[];

  constructor(
    private readonly step: Step,
    private readonly onAnswer: (answer: Answer) => void,
  ) {
    const { choices = [], question = "Choices" } = step;
    this.buttons = choices.map(({ text }) => button(text, HELP, () => onAnswer(text)));
    this.box.addEventListener("keydown", ({ key }) => key === "Enter" && this.check());
    this.box.addEventListener("input", () => this.box.setCustomValidity(""));
    const typing = [element("span.lp-field", this.box), button("Check", HELP, () => this.check())];
    const group = { class: "lp-tour-choices lp-flow", role: "group", "aria-label": question };
    this.elements = [element("div", group, ...(step.choices ? this.buttons : typing)), this.reply];
  }

  /** The number in the box, if there is one. */
  get typed(): number | undefined {
    return typedNumber(this.box.value, this.step);
  }

  /** `given` is null where the answer was revealed to a reader who gave none. */
  reveal(given: Answer | null): void {
    const { choices = [], answer, explanation = "" } = this.step;
    choices.forEach(({ text, correct }, k) => {
      setAttribute(this.buttons[k], "aria-pressed", text === given);
      setAttribute(this.buttons[k], "data-correct", correct === true);
    });
    if (typeof given === "number" && given !== this.typed) this.box.value = String(given);
    const correct = given === null ? null : isCorrect(this.step, given);
    const right = choices.filter((choice) => choice.correct);
    const meant = given === null ? right : choices.filter(({ text }) => text === given);
    const reasons = new Set((meant.length ? meant : choices).map((choice) => choice.explanation));
    const mark = correct === null ? "" : correct ? "Yes. " : "Not quite. ";
    const number = answer === undefined ? "" : `The answer is ${answer}. `.replace("-", "−");
    const lead = mark + number && element("b", mark + number);
    this.reply.replaceChildren(lead, explanation + [...reasons].join("\n"));
    show(this.reply, true);
  }

  private check(): void {
    const { typed, box } = this;
    box.setCustomValidity(typed === undefined ? "Type one number, in digits." : "");
    if (typed === undefined) box.reportValidity();
    else this.onAnswer(typed);
  }
}
