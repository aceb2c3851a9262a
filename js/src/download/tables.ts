/** The curves and the indices as CSV, for the current allocation and each pin. */

import type { Frame } from "../engine/frame";
import { levelCurve } from "../engine/measures/ilf";
import type { Population } from "../state/datasets";
import { isAlone } from "../state/one-resource";
import { NO_POLICY, type Policy } from "../state/parameters";
import type { Scene } from "../state/state";
import type { View } from "../views/view";
import { csvFile } from "./saving";

/** The version of these files' columns. */
const FORMAT = 3;
const POLICY = Object.keys(NO_POLICY) as (keyof Policy)[];

type Cell = string | number;

interface Entry {
  name: string;
  scene: Scene;
  population: Population;
  frame: Frame;
}

function entries(view: View): Entry[] {
  return [
    view,
    ...view.pins.map(({ pin, population, frame }) => ({
      name: pin.name,
      scene: pin,
      population,
      frame,
    })),
  ];
}

function lead({ name, population, frame }: Entry): Cell[] {
  return [name, frame.final ? "final" : "preview", population.names[0], population.names[1] ?? ""];
}

const LEAD = ["allocation", "result", "resource1", "resource2"];

/** New columns go last, so that each column of an earlier format keeps its place. */
function tail({ scene }: Entry): Cell[] {
  return [FORMAT, ...POLICY.map((name) => scene[name])];
}

const TAIL = ["format", ...POLICY];

export function curvesCsv(view: View): Blob {
  if (isAlone(view.scene)) {
    const rows = entries(view).flatMap((entry) => {
      const { x, y } = entry.frame.marginals[0].lorenz();
      return Array.from(x, (fraction, k) => [...lead(entry), fraction, y[k], ...tail(entry)]);
    });
    return csv(view, [...LEAD, "fraction", "share1"], rows);
  }
  const rows = entries(view).flatMap((entry) =>
    view.alphas.flatMap((alpha) => {
      const { x, y } = levelCurve(entry.frame.measures.ilf(), alpha);
      return Array.from(x, (share, k) => [...lead(entry), alpha, share, y[k], ...tail(entry)]);
    }),
  );
  return csv(view, [...LEAD, "alpha", "share1", "share2"], rows);
}

export function indicesCsv(view: View): Blob {
  const { deltas, rank } = view;
  const rows = entries(view).map((entry) => {
    const { scene, frame } = entry;
    return [
      ...[...lead(entry), scene.rho, scene.sigma1, scene.sigma2, ...deltas],
      ...[frame.measures.gini(deltas), ...frame.marginals.map((own, j) => own.gini(deltas[j]))],
      ...(rank ? [...rank, ...frame.measures.sharesAt(rank)] : ["", "", "", ""]),
      ...tail(entry),
    ];
  });
  const settings = ["rho", "sigma1", "sigma2", "delta1", "delta2"];
  const results = ["s_gini", "s_gini1", "s_gini2", "rank1", "rank2", "share1", "share2"];
  return csv(view, [...LEAD, ...settings, ...results], rows);
}

function csv({ scene }: View, own: string[], rows: Cell[][]): Blob {
  const header = [...own, ...TAIL];
  const isEmpty = header.map((name) => isAlone(scene) && /^rho$|2$/.test(name));
  const lines = [header, ...rows.map((row) => row.map((cell, k) => (isEmpty[k] ? "" : cell)))];
  return csvFile(lines.map((line) => line.map(csvCell)));
}

export function csvCell(cell: Cell): string {
  if (typeof cell === "number") return String(Number(cell.toPrecision(6)));
  // A spreadsheet would run such text as a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
