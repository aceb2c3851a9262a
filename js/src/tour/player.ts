/** The card that shows a tour's words, and the buttons that start a tour and turn its steps. */

import type { Context } from "../controls/context";
import { button, changeDetector, element, iconButton, setText, show, uniqueId } from "../dom";
import { save } from "../download/saving";
import type { Answer, State, Step } from "../state/state";
import { answered, answersCsv, asks, firstAnswers, isAsking } from "./answers";
import { listenToClicker } from "./keys";
import { Question } from "./question";
import { atStep, builtInName, withTour } from "./route";

const INTRO_HELP = "New here? A few short steps build this panel up from one resource.";
const LECTURE_HELP = "A class of 50 minutes for a projector, with questions to vote on.";
const LEAVE_HELP = "Leave the tour, and get the panel back as it was.";
const PRACTICE = "For practice, not for exams: the right answers are in this page.";

export class Player {
  readonly element: HTMLElement;
  private readonly offers = [
    button("Take the tour", INTRO_HELP, () => this.begin("intro")),
    button("Lecture", LECTURE_HELP, () => this.begin("lecture")),
  ];
  private readonly count = element("span.lp-tour-count");
  private readonly words = element("div.lp-tour-words", { id: uniqueId(), "aria-live": "polite" });
  private readonly progress = element("div.lp-tour-progress");
  private readonly back = button("Back", "The step before.", () => this.turn(-1), { name: "back" });
  private readonly next = button(
    "Next",
    "The next step. A clicker or the right arrow key first reveals the answer to a question.",
    () => this.turn(1),
    { name: "next", class: "lp-primary", "aria-describedby": this.words.id },
  );
  private readonly answers = button(
    "Save answers",
    `Save your first answers as a file to hand in. Nothing is sent anywhere. ${PRACTICE}`,
    () => this.saveAnswers(),
    { name: "answers" },
  );
  private readonly stepChanged = changeDetector();
  private readonly answerChanged = changeDetector();
  private question: Question | null = null;
  private task: HTMLElement[] = [];
  /** What stands in the toolbar outside a tour. */
  readonly start = element("div.lp-tour-buttons.lp-row", ...this.offers);

  constructor(
    private readonly context: Context,
    private readonly stopPlaying: () => void,
  ) {
    const leave = iconButton("close", "Leave the tour", LEAVE_HELP, () => this.go(0));
    this.element = element(
      "section.lp-tour.lp-column",
      { "aria-label": "Tour" },
      element("div.lp-tour-top.lp-row.lp-muted", this.count, this.progress, leave),
      this.words,
      element("div.lp-tour-buttons.lp-row", this.back, this.next),
    );
    listenToClicker(context, (by) => this.clicked(by));
  }

  update(state: State): void {
    const { tour, step, controls, _touring, _answers } = state;
    const current = tour[step - 1];
    const [name, offered] = [builtInName(state), tour.length > 0 && controls.includes("tour")];
    const isNew = this.stepChanged(step, tour.length, JSON.stringify(current), name, offered);
    if (isNew) {
      show(this.element, step > 0);
      this.offer(name, offered && !step);
      if (current) this.tell(current, step, tour.length);
    }
    const given = _touring.chosen?.[step];
    if (!this.answerChanged(given, _answers) && !isNew) return;
    show(this.answers, firstAnswers(state).length > 0);
    show(this.start, !step && (offered || !this.answers.hidden));
    if (isNew) (step ? this.next : this.offers[0]).before(this.answers);
    if (!this.question || given === undefined) return;
    this.question.reveal(given);
    this.words.append(...this.task);
    this.words.scrollTop = this.words.scrollHeight;
  }

  /** A teacher's own tour is offered alone, under the first button. */
  private offer(name: string, offered: boolean): void {
    const [intro, lecture] = this.offers;
    const [own, other] = name === "lecture" ? [lecture, intro] : [intro, lecture];
    Object.assign(own, { name: "tour", className: "lp-primary", hidden: !offered });
    const otherName = other === intro ? "intro" : "lecture";
    Object.assign(other, { name: otherName, className: "", hidden: !(offered && name) });
  }

  private tell(step: Step, number: number, length: number): void {
    const paragraph = (part: "title" | "text" | "question" | "task") =>
      step[part] ? [element(`p.lp-tour-${part}`, step[part])] : [];
    setText(this.count, `${number} of ${length}`);
    this.progress.style.setProperty("--done", `${(100 * number) / length}%`);
    this.back.disabled = number === 1;
    setText(this.next, number === length ? "Finish" : "Next");
    this.question = asks(step) ? new Question(step, (answer) => this.answer(answer)) : null;
    this.task = paragraph("task");
    const opening = (["title", "text", "question"] as const).flatMap(paragraph);
    // What there is to do would give the answer away.
    this.words.replaceChildren(...opening, ...(this.question?.elements ?? this.task));
    this.words.scrollTop = 0;
  }

  private answer(answer: Answer | null): void {
    const { store } = this.context;
    if (isAsking(store.state)) this.stopPlaying();
    store.update(answered(store.state, answer));
  }

  private saveAnswers(): void {
    const { store, notice } = this.context;
    save("answers.csv", answersCsv(store.state));
    notice.tell(`Your first answers are in answers.csv, and were sent nowhere. ${PRACTICE}`);
  }

  private clicked(by: number): void {
    if (by > 0 && isAsking(this.context.store.state)) {
      this.answer(this.question?.typed ?? null);
      this.next.focus({ preventScroll: true });
    } else this.turn(by);
  }

  private begin(name: string): void {
    const { state } = this.context.store;
    this.go(1, withTour(state, builtInName(state) && name));
  }

  private turn(by: number): void {
    const { step, tour } = this.context.store.state;
    if (step + by >= 1) this.go(step + by > tour.length ? 0 : step + by);
  }

  private go(number: number, state = this.context.store.state): void {
    const { store, notice, root } = this.context;
    this.stopPlaying();
    notice.clearProblem();
    store.update(atStep(state, number));
    if (!number && hasOwnWork(state)) {
      notice.offerUndo("The panel is back as it was before the tour.", () => store.update(state));
    }
    // The control that had the focus may be gone, and the keys must go on working.
    this.update(store.state);
    const offer = this.offers.find(({ name, hidden }) => name === "tour" && !hidden);
    const target = number ? this.next : (offer ?? root);
    if (!this.back.matches(":focus:enabled") || !number) target.focus({ preventScroll: true });
  }
}

/** Whether leaving would take away people, data or pins that the reader brought. */
function hasOwnWork(state: State): boolean {
  const work = ({ _dataset, people, _pins }: State) =>
    JSON.stringify([_dataset, people, _pins.length]);
  return work(state) !== work(atStep(state, state.step));
}
