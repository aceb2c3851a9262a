/** For `tests/panel/test_preview.py`: scenes in on standard input, the browser's numbers out. */

import { readFileSync } from "node:fs";
import type { Pair } from "../src/engine/cloud";
import type { Frame } from "../src/engine/frame";
import { levelCurve } from "../src/engine/measures/ilf";
import { type Preview, preview } from "../src/engine/preview";
import { decodeFinal } from "../src/results/final";
import { originOf } from "../src/state/scenes";
import type { Scene, State } from "../src/state/state";

interface Request {
  state: State;
  scenes: (Scene & { final?: Record<string, number[]> })[];
  deltas: Pair[];
  ranks: Pair[];
  alpha: number;
}

const { state, scenes, deltas, ranks, alpha }: Request = JSON.parse(readFileSync(0, "utf8"));

function numbers({ measures, marginals }: Pick<Frame, "measures" | "marginals">) {
  const { x, y } = levelCurve(measures.ilf(), alpha);
  return {
    ginis: deltas.map((pair) => measures.gini(pair)),
    marginals: deltas.map((pair) => marginals.map((own, j) => own.gini(pair[j]))),
    shares: ranks.map((rank) => measures.sharesAt(rank)),
    ends: [x[0], y[y.length - 1]],
  };
}

let previous: Preview | undefined;
const answers = scenes.map((scene) => {
  if (scene.final) {
    const arrays = Object.entries(scene.final).map(([name, v]) => [name, Float32Array.from(v)]);
    return numbers(decodeFinal(Object.fromEntries(arrays)));
  }
  const { points, rho, sigma } = originOf(state, scene);
  previous = preview(points, [scene.sigma1, scene.sigma2], scene.rho, previous, [
    scene.tax1 ?? 0,
    scene.tax2 ?? 0,
  ]);
  return { ...numbers(previous), observed: [rho, ...sigma] };
});
process.stdout.write(JSON.stringify(answers));
