/** For the tests in `tests/panel`: scenes in on standard input, the browser's numbers out. */

import { readFileSync } from "node:fs";
import type { Pair } from "../src/engine/cloud";
import type { Frame } from "../src/engine/frame";
import { addingUpTo } from "../src/engine/measures/decomposition";
import { levelCurve } from "../src/engine/measures/ilf";
import { COARSE, FINE, type Preview, preview } from "../src/engine/preview";
import type { Arrays } from "../src/host/python";
import { decodeFinal } from "../src/results/final";
import { answer } from "../src/results/refining/answers";
import { jobOf } from "../src/results/refining/job";
import { populationOf } from "../src/state/scenes";
import type { Scene, State } from "../src/state/state";
import { type TypedRows, typedDataset } from "../src/state/typed-rows";

interface Request {
  state: State;
  /** Datasets for the browser to describe by itself. */
  typed?: Record<string, TypedRows>;
  scenes: (Scene & { final?: Record<string, number[]>; against?: Scene; change?: number })[];
  /** A preview at full detail, unless told. */
  level?: "coarse" | "refined" | "parts";
  deltas: Pair[];
  ranks: Pair[];
  alpha: number;
}

const request: Request = JSON.parse(readFileSync(0, "utf8"));
const { state, scenes, level, deltas, ranks, alpha } = request;
for (const [id, rows] of Object.entries(request.typed ?? {}))
  state._datasets[id] = typedDataset(id, rows);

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
  const job = jobOf(state, scene, level === "refined");
  if (scene.against && level === "parts") {
    const found = answer({
      kind: "parts",
      job,
      other: jobOf(state, scene.against),
      deltas: deltas[2],
    });
    return addingUpTo(scene.change ?? 0, (found as { parts: number[] }).parts);
  }
  if (scene.against) {
    return answer({ kind: "compare", job, other: jobOf(state, scene.against) });
  }
  if (level === "refined") {
    const { arrays } = answer({ kind: "final", job, rank: ranks[0] }) as { arrays: Arrays };
    return numbers(decodeFinal(arrays));
  }
  const { rho, sigma1, sigma2 } = populationOf(state, scene).observed;
  const { recipe } = job;
  const detail = level ? COARSE : FINE;
  previous = preview(recipe.observed, recipe.sigma, recipe.rho, previous, recipe.taxes, detail);
  return { ...numbers(previous), observed: [rho, sigma1, sigma2] };
});
process.stdout.write(JSON.stringify(answers));
