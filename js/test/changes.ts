/** For `tests/panel/test_changes.py`: a state and lists of actions in, the states they lead to out. */

import { readFileSync } from "node:fs";
import { addPin, applied, reset } from "../src/state/changes";
import type { Settings, State } from "../src/state/state";

type Action = Settings | "pin" | "reset";

function next(state: State, action: Action): State {
  if (action === "pin") return { ...state, ...addPin(state, "mine") };
  return action === "reset" ? reset(state) : applied(state, action);
}

const { state, cases }: { state: State; cases: Action[][] } = JSON.parse(readFileSync(0, "utf8"));
process.stdout.write(JSON.stringify(cases.map((actions) => actions.reduce(next, state))));
