/** What a reader's answer is worth, and the file of first answers to hand in. */

import { least } from "d3-array";
import { amountWith, MARKS } from "../activities/amounts";
import { csvFile } from "../download/saving";
import { csvCell } from "../download/tables";
import type { Answer, State, Step } from "../state/state";
import { atStep } from "./route";

/** The version of the file's columns. `panel/tour/route.py` has the same table. */
const FORMAT = 1;

export function asks(step: Step | undefined): boolean {
  return step?.choices !== undefined || step?.answer !== undefined;
}

/** Whether the step on show has a question whose answer is still hidden. */
export function isAsking({ tour, step, _touring }: State): boolean {
  return asks(tour[step - 1]) && _touring.chosen?.[step] === undefined;
}

/** Where a text can be read in several ways, as "1,250" can, the reader gets the best of them. */
export function typedNumber(text: string, { answer = 0 }: Step): number | undefined {
  // An answer such as 25 may itself be a percentage.
  const texts = Math.abs(answer) > 1 ? [text, text.replace(/%\s*$/, "")] : [text];
  const values = texts.flatMap((each) => MARKS.flatMap((mark) => amountWith(each, mark) ?? []));
  const best = least(values, (value) => Math.abs(value - answer));
  return best && Number(best.toPrecision(15));
}

/** Null for a vote, in which no choice is marked as right. */
export function isCorrect(step: Step, given: Answer): boolean | null {
  const { choices, answer = 0, within = 0 } = step;
  // For binary fractions: 0.53 − 0.52 comes out above 0.01.
  const slack = 1e-12 * (within + Math.abs(answer));
  if (!choices) return Math.abs(Number(given) - answer) <= within + slack;
  const right = choices.filter(({ correct }) => correct);
  return right.length ? right.some(({ text }) => text === given) : null;
}

/** The state once the reader has answered, or with null has only asked to see the answer. */
export function answered(state: State, answer: Answer | null): State {
  const { step, _touring, _answers } = state;
  const asked = state.tour[step - 1];
  const chosen = { ..._touring.chosen, [step]: answer };
  const next = { ...state, _touring: { ..._touring, chosen } };
  // What is chosen with the answer on show is no answer to hand in.
  if (!isAsking(state)) return next;
  if (answer !== null && !firstAnswers(state).some((first) => first.step === step)) {
    const [question, correct] = [questionOf(asked), isCorrect(asked, answer)];
    next._answers = [..._answers, { step, question, answer, correct }];
  }
  return asked.reveal ? atStep(next, step) : next;
}

/** The state also holds those to the other built-in tour, which stay out. */
export function firstAnswers({ _answers, tour }: State): State["_answers"] {
  return _answers
    .filter(({ step, question }) => tour[step - 1] && questionOf(tour[step - 1]) === question)
    .sort((a, b) => a.step - b.step);
}

export function answersCsv(state: State): Blob {
  const rows = firstAnswers(state).map(({ step, question, answer, correct }) => [
    ...[step, csvCell(question), typeof answer === "number" ? answer : csvCell(answer)],
    ...[correct ?? "", FORMAT],
  ]);
  return csvFile([["step", "question", "answer", "correct", "format"], ...rows]);
}

function questionOf({ question, text }: Step): string {
  return question ?? text;
}
