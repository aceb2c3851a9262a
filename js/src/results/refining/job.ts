/** A scene as plain data, from which a worker can solve it. */

import type { Recipe } from "../../engine/allocations/shape";
import { pair } from "../../state/parameters";
import { populationOf, sceneKey, taxesOf } from "../../state/scenes";
import type { Scene, State } from "../../state/state";

export interface SolveJob {
  key: string;
  recipe: Recipe;
  names: readonly string[];
  /** For each row, where a table has several. */
  implicate?: readonly number[];
}

/** A `final` job takes all the rows that the browser has, and any other the preview's points. */
export function jobOf(state: State, scene: Scene, final = false): SolveJob {
  const { points, allRows, names, implicate } = populationOf(state, scene);
  const observed = (final && allRows) || points;
  const recipe = { observed, sigma: pair(scene, "sigma"), rho: scene.rho, taxes: taxesOf(scene) };
  return { key: sceneKey(scene), recipe, names, implicate };
}
