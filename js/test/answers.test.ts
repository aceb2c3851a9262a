import assert from "node:assert/strict";
import { test } from "node:test";
import type { State } from "../src/state/state";
import { answered, isCorrect, typedNumber } from "../src/tour/answers";

const asking = (answer: number, within = 0) => ({ text: "", answer, within });

test("a typed answer takes decimal commas and percent signs", () => {
  for (const text of ["0.52", "0,52", ".52", "0,520", "52%", " 52,0 % ", "５２％"]) {
    assert.equal(typedNumber(text, asking(0.3)), 0.52, text);
  }
  assert.equal(typedNumber("−0,7%", asking(0.3)), -0.007);
  assert.equal(typedNumber("0.52%", asking(0.52)), 0.0052);
  assert.equal(typedNumber("0", asking(0.52)), 0);
  for (const text of ["", "%", "half", "0.5 0.6", "1/2", "Infinity"]) {
    assert.equal(typedNumber(text, asking(0.5)), undefined, text);
  }
});

test("a text with two readings gets the nearer", () => {
  assert.equal(typedNumber("1,250", asking(1200)), 1250);
  assert.equal(typedNumber("1,250", asking(1.2)), 1.25);
  assert.equal(typedNumber("25%", asking(25)), 25);
  assert.equal(typedNumber("150%", asking(1.5)), 1.5);
});

test("the tolerance includes its ends, and a vote has no right answer", () => {
  const judged = [0.5099, 0.51, 0.53, 0.5301].map((x) => isCorrect(asking(0.52, 0.01), x));
  assert.deepEqual(judged, [false, true, true, false]);
  assert.equal(isCorrect({ text: "", choices: [{ text: "a", explanation: "" }] }, "a"), null);
});

test("only what is answered before the reveal is handed in", () => {
  const open = { tour: [asking(2)], step: 1, _touring: {}, _answers: [] } as unknown as State;
  const handedIn = (...given: (number | null)[]) =>
    given.reduce(answered, open)._answers.map(({ answer }) => answer);
  assert.deepEqual([handedIn(1, 2), handedIn(null, 2)], [[1], []]);
});
