/** What the reader has done with the two tools. It belongs to one view, and to one scene. */

import { changeDetector } from "../dom";
import type { Pair } from "../engine/cloud";
import { sceneKey, sceneOf } from "../state/scenes";
import type { State } from "../state/state";
import type { Swaps, Trail } from "../views/view";

/** As many as can be told apart by a letter. */
const MOST_SWAPPERS = 26;
const TRAIL_GAP = 0.025;

export function canSwap({ _dataset, people }: State): boolean {
  return _dataset === "class" && people.length > 1 && people.length <= MOST_SWAPPERS;
}

export class Tools {
  swaps: Swaps | null = null;
  trail: Trail | null = null;
  private readonly taskChanged = changeDetector();

  constructor(private readonly redraw: () => void) {}

  follow(state: State): void {
    const { tool, share, step, alphas, people } = state;
    const scene = tool && sceneKey(sceneOf(state));
    if (!this.taskChanged(tool, scene, step, String(alphas), share === null)) return;
    const cellOwners = people.map((_, row) => row);
    this.swaps = tool === "swap" && canSwap(state) ? { cellOwners, picked: null } : null;
    this.trail = tool === "trail" && share ? { points: [], complete: false } : null;
  }

  /** The second person picked changes cells with the first. */
  pick(row: number): void {
    if (!this.swaps) return;
    const { picked } = this.swaps;
    const cellOwners = [...this.swaps.cellOwners];
    if (picked !== null)
      [cellOwners[row], cellOwners[picked]] = [cellOwners[picked], cellOwners[row]];
    this.swaps = { cellOwners, picked: picked === null ? row : null };
    this.redraw();
  }

  unswap(): void {
    this.swaps &&= { cellOwners: this.swaps.cellOwners.map((_, row) => row), picked: null };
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
