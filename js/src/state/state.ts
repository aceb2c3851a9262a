/** The traits shared with `LorenzPanel`. */

import type { Pair } from "../engine/cloud";
import type { Dataset, Names } from "./datasets";
import {
  type ControlName,
  PARAMETERS,
  type ParameterName,
  type PlotName,
  type Shape,
} from "./parameters";

export const MOST_PINS = 6;

/** A dataset at given slider values, which is all that a solved map depends on. */
export interface Scene extends Shape {
  dataset: string;
  group: string | null;
  /** Set for the class alone. */
  people: readonly Pair[] | null;
  exact: boolean;
  names: Names;
}

export interface Pin extends Scene {
  name: string;
  /** Which colour it has. */
  slot: number;
  preset?: boolean;
  sample?: boolean;
}

/** What a preset, Reset or a step of a tour changes: public traits, and these. */
export type Settings = Partial<Omit<State, `_${string}` | "tour" | "step">> & {
  /** A preset's name, or "" to leave the one on show. */
  preset?: string;
  /** A dataset's id. */
  source?: string;
  group?: string | null;
  /** What to call the resources of the dataset on show. */
  names?: Names;
  /** These replace the pins. Each is what its own settings would show. */
  pins?: (Settings & { name: string })[];
};

export interface StepChoice {
  text: string;
  explanation: string;
  correct?: boolean;
}

/** The text of a choice, or a number. */
export type Answer = string | number;

export type Step = Settings & {
  /** What the plots and the legend call the allocation on show. */
  name?: string;
  title?: string;
  text: string;
  task?: string;
  question?: string;
  choices?: StepChoice[];
  answer?: number;
  within?: number;
  /** Of the `answer`. Choices have their own. */
  explanation?: string;
  /** What changes once the reader has answered. */
  reveal?: Settings;
};

export interface Preset {
  label: string;
  caption: string;
  /** Whether the caption stays true of any data, wherever the sliders go. */
  anyData?: boolean;
  settings: Settings;
}

export interface State extends Record<ParameterName, number> {
  alphas: readonly number[];
  rank: Pair;
  share: Pair | null;
  tool: "swap" | "trail" | null;
  people: readonly Pair[];
  labels: readonly string[];
  exact: boolean;
  sample: boolean;
  tour: readonly Step[];
  step: number;
  plots: readonly PlotName[];
  controls: readonly ControlName[];
  _dataset: string;
  _group: string | null;
  _datasets: Record<string, Dataset>;
  /** The names given to resources, by dataset. */
  _names: Record<string, Names>;
  /** The step whose settings are on show, the state before the tour, and by step the latest answer. */
  _touring: { step?: number; before?: Partial<State>; chosen?: Record<number, Answer | null> };
  _tours: Record<string, readonly Step[]>;
  /** The reader's first answers, which outlast the tour. */
  _answers: readonly { step: number; question: string; answer: Answer; correct: boolean | null }[];
  _pins: readonly Pin[];
  _preset: string;
  _presets: Record<string, Preset>;
  /** What Reset returns to, and what is left when a preset goes. */
  _start: Pick<State, "people" | "alphas" | "plots" | "controls">;
}

/** Each trait that is no parameter, and whether it lasts through a tour or is given back after it. */
const LASTS: Record<Exclude<keyof State, ParameterName>, boolean> = {
  ...{ alphas: false, rank: false, share: false, tool: false, people: false, labels: false },
  ...{ exact: false, sample: false, plots: false, controls: false, _dataset: false, _group: false },
  ...{ _names: false, _pins: false, _preset: false },
  ...{ _tours: true, _answers: true },
  ...{ tour: true, step: true, _touring: true, _datasets: true, _presets: true, _start: true },
};

export const TRAITS = [
  ...PARAMETERS.map(({ name }) => name),
  ...(Object.keys(LASTS) as (keyof typeof LASTS)[]),
];
export const GIVEN_BACK = TRAITS.filter((name) => !LASTS[name as keyof typeof LASTS]);
