/** The curves and the indices as CSV, for the current allocation and each pin. */

import { levelCurve } from "../engine/measures/ilf";
import type { Curve } from "../engine/measures/marginal";
import { isAlone } from "../state/one-resource";
import { NO_POLICY, type Policy } from "../state/parameters";
import type { View } from "../views/view";
import { csvFile } from "./saving";

/** The version of these files' columns. */
const FORMAT = 3;
const POLICY = Object.keys(NO_POLICY) as (keyof Policy)[];

type Cell = string | number;
type Entry = Pick<View, "name" | "scene" | "population" | "frame">;

export function curvesCsv(view: View): Blob {
  if (isAlone(view.scene)) {
    return csv(view, ["fraction", "share1"], ({ frame }) => rowsOf(frame.marginals[0].lorenz()));
  }
  return csv(view, ["alpha", "share1", "share2"], ({ frame }) =>
    view.alphas.flatMap((alpha) => rowsOf(levelCurve(frame.measures.ilf(), alpha), alpha)),
  );
}

function rowsOf({ x, y }: Curve, ...before: Cell[]): Cell[][] {
  return Array.from(x, (value, k) => [...before, value, y[k]]);
}

export function indicesCsv(view: View): Blob {
  const { deltas, rank } = view;
  const settings = ["rho", "sigma1", "sigma2", "delta1", "delta2"];
  const results = ["s_gini", "s_gini1", "s_gini2", "rank1", "rank2", "share1", "share2"];
  return csv(view, [...settings, ...results], ({ scene, frame: { measures, marginals } }) => {
    const ginis = [measures.gini(deltas), ...marginals.map((own, j) => own.gini(deltas[j]))];
    const shares = rank ? [...rank, ...measures.sharesAt(rank)] : ["", "", "", ""];
    return [[scene.rho, scene.sigma1, scene.sigma2, ...deltas, ...ginis, ...shares]];
  });
}

/** Each entry's `rows` under `columns`, between the columns that every file has. */
function csv(view: View, columns: string[], rows: (entry: Entry) => Cell[][]): Blob {
  // New columns go last, so that each column of an earlier format keeps its place.
  const leading = ["allocation", "result", "resource1", "resource2"];
  const header = [...leading, ...columns, "format", ...POLICY];
  const isEmpty = header.map((name) => isAlone(view.scene) && /^rho$|2$/.test(name));
  const pins = view.pins.map((pinned) => ({ ...pinned, name: pinned.pin.name, scene: pinned.pin }));
  const lines = [view, ...pins].flatMap((entry) => {
    const [first, second = ""] = entry.population.names;
    const lead = [entry.name, entry.frame.final ? "final" : "preview", first, second];
    const tail = [FORMAT, ...POLICY.map((name) => entry.scene[name])];
    return rows(entry).map((row) => [...lead, ...row, ...tail]);
  });
  const cells = lines.map((line) => line.map((cell, k) => (isEmpty[k] ? "" : csvCell(cell))));
  return csvFile([header, ...cells]);
}

export function csvCell(cell: Cell): string {
  if (typeof cell === "number") return String(Number(cell.toPrecision(6)));
  // A spreadsheet would run such text as a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
