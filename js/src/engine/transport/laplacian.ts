/**
 * Solves with a diagram's graph Laplacian, by Cholesky factors in skyline storage.
 *
 * A direct solve takes the same time however badly heavy tails scale the matrix.
 */

import type { Edges } from "../measures/edges";
import type { Diagram } from "./cells";
import { WALL } from "./ring";

/** The x with Σⱼ cᵢⱼ (xᵢ − xⱼ) = loadᵢ and x = 0 at `ground`, for conductances c on the edges. */
export function solveLaplacian(
  cells: Diagram,
  { count, left, right }: Edges,
  conductance: Float64Array,
  load: Float64Array,
  ground: number,
): Float64Array {
  const size = load.length;
  const rowOf = rowsFarthestFirst(cells, ground);
  const firstColumn = new Int32Array(size);
  for (let row = 0; row < size; row++) firstColumn[row] = row;
  for (let e = 0; e < count; e++) {
    if (right[e] === WALL) continue;
    const row = Math.max(rowOf[left[e]], rowOf[right[e]]);
    firstColumn[row] = Math.min(firstColumn[row], rowOf[left[e]], rowOf[right[e]]);
  }
  // Entry (row, column) is at base[row] + column.
  const base = new Int32Array(size);
  let stored = 0;
  for (let row = 0; row < size; row++) {
    base[row] = stored - firstColumn[row];
    stored += row - firstColumn[row] + 1;
  }
  const factor = new Float64Array(stored);
  for (let e = 0; e < count; e++) {
    if (right[e] === WALL) continue;
    const a = rowOf[left[e]];
    const b = rowOf[right[e]];
    factor[base[a] + a] += conductance[e];
    factor[base[b] + b] += conductance[e];
    factor[base[Math.max(a, b)] + Math.min(a, b)] -= conductance[e];
  }

  // The last row is the ground's, and is left out.
  const x = new Float64Array(size);
  for (let i = 0; i < size; i++) x[rowOf[i]] = i === ground ? 0 : load[i];
  for (let row = 0; row < size - 1; row++) {
    const own = base[row];
    const first = firstColumn[row];
    let pivot = factor[own + row];
    for (let column = first; column < row; column++) {
      const other = base[column];
      let entry = factor[own + column];
      for (let k = Math.max(first, firstColumn[column]); k < column; k++) {
        entry -= factor[own + k] * factor[other + k];
      }
      entry /= factor[other + column];
      factor[own + column] = entry;
      pivot -= entry * entry;
      x[row] -= entry * x[column];
    }
    factor[own + row] = Math.sqrt(Math.max(pivot, 1e-15 * factor[own + row], 1e-300));
    x[row] /= factor[own + row];
  }
  for (let row = size - 2; row >= 0; row--) {
    x[row] /= factor[base[row] + row];
    for (let k = firstColumn[row]; k < row; k++) x[k] -= factor[base[row] + k] * x[row];
  }
  return load.map((_, i) => x[rowOf[i]]);
}

/** Reverse breadth-first order, which keeps neighbours' rows close and so the skyline low. */
function rowsFarthestFirst({ across, offsets, areas }: Diagram, root: number): Int32Array {
  const size = areas.length;
  const rowOf = new Int32Array(size).fill(-1);
  const queue: number[] = [];
  const visit = (cell: number) => {
    rowOf[cell] = size - queue.push(cell);
  };
  visit(root);
  for (let head = 0; queue.length < size; head++) {
    if (head === queue.length) visit(rowOf.indexOf(-1));
    for (let k = offsets[queue[head]]; k < offsets[queue[head] + 1]; k++) {
      if (across[k] !== WALL && rowOf[across[k]] < 0) visit(across[k]);
    }
  }
  return rowOf;
}
