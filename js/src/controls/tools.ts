/** What the reader has done with the two tools. It belongs to one view, and to one scene. */

import { changeDetector } from "../dom";
import type { Pair } from "../engine/cloud";
import { type State, sceneKey, sceneOf } from "../state/state";
import type { Seating, Trail } from "../views/view";

/** As many as can be told apart by a letter. */
const MOST_SWAPPERS = 26;
const TRAIL_GAP = 0.025;

export function canSwap({ _source, people }: State): boolean {
  return _source === "class" && people.length > 1 && people.length <= MOST_SWAPPERS;
}

export class Tools {
  seating: Seating | null = null;
  trail: Trail | null = null;
  private readonly subjectChanged = changeDetector();

  constructor(private readonly redraw: () => void) {}

  follow(state: State): void {
    const { tool, share, step, alphas, people } = state;
    const scene = tool && sceneKey(sceneOf(state));
    if (!this.subjectChanged(tool, scene, step, String(alphas), share === null)) return;
    const seats = people.map((_, row) => row);
    this.seating = tool === "swap" && canSwap(state) ? { seats, picked: null } : null;
    this.trail = tool === "trail" && share ? { points: [], complete: false } : null;
  }

  /** The second person picked changes cells with the first. */
  pick(row: number): void {
    if (!this.seating) return;
    const { picked } = this.seating;
    const seats = [...this.seating.seats];
    if (picked !== null) [seats[row], seats[picked]] = [seats[picked], seats[row]];
    this.seating = { seats, picked: picked === null ? row : null };
    this.redraw();
  }

  unswap(): void {
    this.seating &&= { seats: this.seating.seats.map((_, row) => row), picked: null };
    this.redraw();
  }

  leaveTrail(z: Pair): void {
    if (!this.trail) return;
    const { points } = this.trail;
    if (points.some(([x, y]) => Math.hypot(x - z[0], y - z[1]) < TRAIL_GAP)) return;
    const all = [...points, z];
    const complete = [0, 1].every((j) => all.some((point) => point[j] > 0.85));
    this.trail = { points: all, complete };
  }
}
