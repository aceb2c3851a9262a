/** The best frame to be had for a scene: Python's if it has come, else a preview. */

import { both, type Pair } from "../engine/cloud";
import type { Frame, Measures } from "../engine/frame";
import { type Comparison, compare } from "../engine/measures/compare";
import type { Marginal } from "../engine/measures/marginal";
import { type Preview, preview } from "../engine/preview";
import { originOf } from "../state/scenes";
import { MOST_PINS, type Scene, type State, sceneKey } from "../state/state";
import type { Final } from "./final";
import type { Finals } from "./finals";
import { Recent } from "./recent";

/** Two scenes measured by the same engine, so that its small errors cancel. */
export interface Contrast {
  measures: Pair<Measures>;
  comparison: Comparison;
  final: boolean;
}

export class Frames {
  private readonly previews = new Recent<Preview>(MOST_PINS + 2);
  private readonly finalFrames = new WeakMap<Final, Frame>();
  private readonly exactMarginals = new Recent<Marginal>(2 * MOST_PINS + 4);
  private readonly verdicts = new Recent<Comparison>(1);
  private last: { source: string; preview: Preview } | null = null;

  constructor(private readonly finals: Finals | null) {}

  best(state: State, scene: Scene): Frame {
    const final = this.finals?.get(scene);
    if (!final) return this.preview(state, scene);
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

  preview(state: State, scene: Scene): Preview {
    const key = sceneKey(scene);
    const held = this.previews.get(key);
    if (held) return held;
    const warm = this.last?.source === scene.source ? this.last.preview : undefined;
    const made = preview(
      originOf(state, scene).points,
      sigmas(scene),
      scene.rho,
      warm,
      taxes(scene),
    );
    // ρ changes neither resource alone, so the final figures for each must not flicker with it.
    made.marginals = both(
      (j) => this.exactMarginals.get(marginalKey(scene, j)) ?? made.marginals[j],
    );
    this.last = { source: scene.source, preview: made };
    return this.previews.set(key, made);
  }

  contrast(state: State, scene: Scene, other: Scene, mayBeFinal: boolean): Contrast {
    const [own, theirs] = [scene, other].map((each) => this.finals?.get(each)?.measures);
    const verdict = this.finals?.comparison(scene, other);
    if (mayBeFinal && own && theirs && verdict) {
      return { measures: [own, theirs], comparison: verdict, final: true };
    }
    const pinned = this.preview(state, other).measures;
    const measures = [this.preview(state, scene).measures, pinned] as const;
    const key = sceneKey(scene) + sceneKey(other);
    const comparison = this.verdicts.get(key) ?? this.verdicts.set(key, compare(...measures));
    return { measures, comparison, final: false };
  }

  private completed(state: State, scene: Scene, final: Final): Frame {
    const picture = final.picture ?? this.preview(state, scene).picture;
    if (state._sources[scene.source].kind !== "data") {
      // The preview's marginals are exact here.
      return { ...this.preview(state, scene), final: true, measures: final.measures };
    }
    if (!originOf(state, scene).points?.areRows) {
      both((j) => this.exactMarginals.set(marginalKey(scene, j), final.marginals[j]));
    }
    return { final: true, picture, measures: final.measures, marginals: final.marginals };
  }
}

function sigmas(scene: Scene): Pair {
  return [scene.sigma1, scene.sigma2];
}

function taxes({ tax1 = 0, tax2 = 0 }: Scene): Pair {
  return [tax1, tax2];
}

function marginalKey(scene: Scene, resource: 0 | 1): string {
  return `${resource} ${sigmas(scene)[resource]} ${taxes(scene)[resource]} ${scene.source}`;
}
