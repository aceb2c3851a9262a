/** The best frame to be had for a scene: the final one if it has come, else a preview. */

import { least, sum } from "d3-array";
import { both, type Pair, remembered } from "../engine/cloud";
import type { Frame, Measures } from "../engine/frame";
import {
  type Comparison,
  compare,
  isSwapped,
  type Side,
  transposed,
} from "../engine/measures/compare";
import type { Marginal } from "../engine/measures/marginal";
import { COARSE, type Detail, FINE, type Preview, preview } from "../engine/preview";
import type { Arrays } from "../host/python";
import { type Dataset, heldGroup, unpacked } from "../state/datasets";
import { PARAMETERS, pair, RESHAPING, type Shape } from "../state/parameters";
import {
  comparisonKey,
  datasetOf,
  isWhatIf,
  populationOf,
  sceneKey,
  sceneOf,
} from "../state/scenes";
import { MOST_PINS, type Scene, type State } from "../state/state";
import { withCarried } from "./carried";
import { decodeFinal, type Final, type Indices } from "./final";
import type { Finals } from "./finals";
import { Pace } from "./pace";
import { Recent } from "./recent";
import { jobOf } from "./refining/job";

/** Two scenes measured by the same engine, so that its small errors cancel. */
export interface Contrast {
  measures: Pair<Measures>;
  /** Null during a coarse drag, since it costs more than all the rest of a frame. */
  comparison: Comparison | null;
  final: boolean;
}

interface Made {
  scene: Scene;
  detail: Detail;
  preview: Preview;
}

export class Frames {
  readonly pace = new Pace();
  private readonly previews = new Recent<Made>(MOST_PINS + 16);
  private readonly finalFrames = new WeakMap<Final | Arrays, Frame>();
  private readonly exactMarginals = new Recent<Marginal>(2 * MOST_PINS + 4);
  private readonly verdicts = new Recent<Comparison>(1);
  private solves = 0;

  constructor(private readonly finals: Finals | null) {}

  /** To be called as each frame's work starts. `dragging` is whether a hand is moving the scene. */
  begin(dragging: boolean): void {
    this.pace.begin(dragging);
    if (!dragging) return;
    const [start, before] = [performance.now(), this.solves];
    // A timer that is set during a frame fires once that frame has been painted.
    setTimeout(() => this.solves > before && this.pace.took(performance.now() - start));
  }

  best(state: State, scene: Scene): Frame {
    const final = this.finals?.get(scene);
    if (!final) return this.carried(state, scene) ?? this.preview(state, scene);
    const frame = this.finalFrames.get(final) ?? this.completed(state, scene, final);
    this.finalFrames.set(final, frame);
    return frame;
  }

  /** One pin that cannot be drawn must not take the others with it. */
  ifSolvable(state: State, scene: Scene): Frame | null {
    try {
      return this.best(state, scene);
    } catch {
      return null;
    }
  }

  /** Pins stand still, so they keep their detail on any machine. */
  preview(
    state: State,
    scene: Scene,
    detail = state._pins.some((pin) => pin === scene) ? FINE : this.detail,
  ): Preview {
    const key = `${detail.points} ${sceneKey(scene)}`;
    const held = this.previews.get(key);
    if (held) return held.preview;
    const { observed, sigma, rho, taxes } = jobOf(state, scene).recipe;
    const made = preview(observed, sigma, rho, this.nearest(scene, detail), taxes, detail);
    this.solves++;
    // ρ changes neither resource alone, so the final figures for each must not flicker with it.
    made.marginals = both((j) => {
      const own = marginalKey(scene, j);
      const best = this.exactMarginals.get(own) ?? made.marginals[j];
      return observed ? best : this.exactMarginals.set(own, best);
    });
    return this.previews.set(key, { scene, detail, preview: made }).preview;
  }

  contrast(state: State, scene: Scene, other: Scene, mayBeFinal: boolean): Contrast {
    const jobs = [scene, other].map((each) => jobOf(state, each));
    const swapped = isSwapped(jobs[0].names, jobs[1].names);
    const matched = (measures: Measures) => (swapped ? transposed(measures) : measures);
    const [own, theirs] = [scene, other].map((each) => this.finals?.get(each)?.measures);
    const verdict = this.finals?.comparison(scene, other);
    if (mayBeFinal && own && theirs && verdict) {
      return { measures: [own, matched(theirs)], comparison: verdict, final: true };
    }
    const pinned = this.preview(state, other, this.detail);
    const previews = [this.preview(state, scene), pinned];
    const measures = [previews[0].measures, matched(pinned.measures)] as const;
    if (this.pace.coarse) return { measures, comparison: null, final: false };
    const sides = both((k): Side => {
      const areRows = jobs[k].recipe.observed?.areRows && !jobs[k].implicate;
      const points = areRows ? "rows" : "scattered";
      return { parts: [previews[k]], names: jobs[k].names, points };
    });
    const key = comparisonKey(scene, other);
    const comparison = this.verdicts.get(key) ?? this.verdicts.set(key, compare(...sides));
    return { measures, comparison, final: false };
  }

  /** The parts of the change from `other`, once they have come. */
  parts(scene: Scene, other: Scene, deltas: Pair): number[] | null {
    return this.finals?.parts(scene, other, deltas) ?? null;
  }

  /** The best indices to be had for a group of the dataset on show, as observed. */
  year(state: State, group: string): Indices | null {
    const held = heldGroup(datasetOf(state), group);
    return this.finals?.year({ ...sceneOf(state), group }) ?? (held ? indicesOf(held) : null);
  }

  private carried(state: State, scene: Scene): Frame | null {
    const population = populationOf(state, scene);
    const { final } = population;
    if (!final || isWhatIf(population, scene)) return null;
    const frame =
      this.finalFrames.get(final) ?? withCarried(this.preview(state, scene, FINE), final);
    this.finalFrames.set(final, frame);
    return frame;
  }

  private get detail(): Detail {
    return this.pace.coarse ? COARSE : FINE;
  }

  /** The best warm start, where several scenes move at once. The latest wins a tie. */
  private nearest(scene: Scene, detail: Detail): Preview | undefined {
    const distance = (other: Scene) =>
      Number(other.group !== scene.group) +
      sum(RESHAPING, (name) => Math.abs(scene[name] - other[name]));
    const alike = [...this.previews.values()].filter(
      (made) => made.detail === detail && made.scene.dataset === scene.dataset,
    );
    return least(alike.reverse(), (made) => distance(made.scene))?.preview;
  }

  private completed(state: State, scene: Scene, final: Final): Frame {
    const { recipe, implicate } = jobOf(state, scene);
    const { measures, marginals, partition } = final;
    if (recipe.observed?.areRows !== false && !implicate) {
      // The preview's marginals are exact here, and its picture knows whose cell is whose.
      return { ...this.preview(state, scene, FINE), final: true, measures };
    }
    both((j) => this.exactMarginals.set(marginalKey(scene, j), marginals[j]));
    const drawn = partition ?? this.preview(state, scene, FINE).partition;
    return { final: true, partition: drawn, measures, marginals };
  }
}

const indicesOf = remembered((held: Dataset["populations"][0]): Indices => {
  const { final, points, observed } = unpacked(held);
  return final ? decodeFinal(final) : preview(points, pair(observed, "sigma"), observed.rho);
});

function marginalKey(scene: Scene, resource: 0 | 1): string {
  const own = PARAMETERS.filter((each) => each.reshapes && each.resource === resource);
  const values = own.map(({ name }) => scene[name as keyof Shape]);
  return JSON.stringify([resource, scene.dataset, scene.group, values]);
}
