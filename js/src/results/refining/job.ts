/** A scene as plain data, from which a worker can solve it. */

import type { Recipe } from "../../engine/allocations/shape";
import type { Pair } from "../../engine/cloud";
import { pair } from "../../state/parameters";
import { populationOf, sceneKey } from "../../state/scenes";
import type { Scene, State } from "../../state/state";

export interface SolveJob {
  key: string;
  recipe: Recipe;
  names: Pair<string>;
  /** For each row, where a table has several. */
  implicate?: readonly number[];
}

export function jobOf(state: State, scene: Scene): SolveJob {
  const { points: observed, names, implicate } = populationOf(state, scene);
  const [sigma, taxes] = [pair(scene, "sigma"), pair(scene, "tax")];
  const recipe = { observed, sigma, rho: scene.rho, taxes };
  return { key: sceneKey(scene), recipe, names, implicate };
}
