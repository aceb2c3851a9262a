/** A scene as plain data, from which a worker can solve it. */

import type { Recipe } from "../../engine/allocations/shape";
import type { Pair } from "../../engine/cloud";
import { originOf } from "../../state/scenes";
import { type Scene, type State, sceneKey } from "../../state/state";

export interface Subject {
  key: string;
  recipe: Recipe;
  names: Pair<string>;
  /** For each row, where a table has several. */
  implicate?: readonly number[];
}

export function subjectOf(state: State, scene: Scene): Subject {
  const { points: observed, source } = originOf(state, scene);
  const { rho, sigma1, sigma2, tax1 = 0, tax2 = 0 } = scene;
  return {
    key: sceneKey(scene),
    recipe: { observed, sigma: [sigma1, sigma2], rho, taxes: [tax1, tax2] },
    names: source.names,
    implicate: source.points?.implicate,
  };
}
