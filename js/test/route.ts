/** For `tests/panel/test_tour.py`: a state in, and its state at each step of the tour out. */

import { readFileSync } from "node:fs";
import type { State } from "../src/state/state";
import { atStep } from "../src/tour/route";

let state: State = JSON.parse(readFileSync(0, "utf8"));
const states = [...state.tour.keys(), -1].map((k) => {
  const chosen = { [k + 1]: null };
  state = atStep({ ...state, _touring: { ...state._touring, chosen } }, k + 1);
  return { ...state, _datasets: null, _presets: null };
});
process.stdout.write(JSON.stringify(states));
