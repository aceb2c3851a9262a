/** The plots on show as one picture, with a line that says what they are of. */

import type { Pair } from "../engine/cloud";
import type { Frame } from "../engine/frame";
import { fixed, index } from "../format";
import { indexName } from "../readouts/readout";
import { type Area, areaIn, drawAxes } from "../views/axes";
import { drawLinks } from "../views/links";
import { CanvasPainter } from "../views/paint/canvas-painter";
import { type Painter, segment, shortened } from "../views/paint/painter";
import { SvgPainter } from "../views/paint/svg-painter";
import type { Plot } from "../views/plot";
import { PLOTS } from "../views/plots";
import type { View } from "../views/view";

const EM = 20;
const TILE = { width: 500, height: 510 };
const PAD = 20;
const LINE = 1.5 * EM;

export function slideSvg(plots: Plot[], view: View): Blob {
  const painter = drawn(plots, view, (width, height) => new SvgPainter(width, height));
  return new Blob([String(painter)], { type: "image/svg+xml" });
}

export async function slidePng(plots: Plot[], view: View): Promise<Blob> {
  const canvas = document.createElement("canvas");
  drawn(plots, view, (width, height) => new CanvasPainter(canvas, width, height, 2));
  const blob = await new Promise<Blob | null>((done) => canvas.toBlob(done));
  if (!blob) throw new Error("The browser made no picture.");
  return blob;
}

function drawn(plots: Plot[], view: View, sized: (width: number, height: number) => Painter) {
  const { theme, frame, deltas, pins } = view;
  const columns = plots.length === 4 ? 2 : Math.max(Math.min(plots.length, 3), 1);
  const footer = 1.6 * PAD + Math.ceil(plots.length / columns) * TILE.height;
  const width = columns * TILE.width + 2 * PAD;
  const height = footer + (2 + Math.ceil(pins.length / columns)) * LINE + PAD / 2;
  const painter = sized(width, height);
  painter.shape({ fill: theme.background }, (pen) => pen.rect(0, 0, width, height));
  const heading = { colour: theme.ink, size: EM, bold: true };
  const areas = new Map<Plot, Area>();
  plots.forEach((plot, k) => {
    const left = PAD + (k % columns) * TILE.width;
    const top = PAD + Math.floor(k / columns) * TILE.height;
    const box = { left, top: top + LINE, width: TILE.width, height: TILE.height - LINE };
    const area = areaIn(box, EM, plot.axes(view));
    areas.set(plot, area);
    painter.text(plot.titleOf?.(view) ?? plot.title, area.left, top + EM, heading);
    drawAxes(painter, area, theme);
    plot.draw(painter, area, view);
    plot.marks?.draw(painter, area, view);
  });
  const [points, cells] = [areas.get(PLOTS.points), areas.get(PLOTS.cells)];
  if (points && cells && view.population.dataset.kind === "class")
    drawLinks(painter, points, cells, view);

  const type = { colour: theme.ink, size: 0.9 * EM };
  const left = PAD + EM;
  const entry = (name: string, own: Frame, colour: string, [x, y]: Pair, room: number) => {
    const gini = `${indexName(deltas)} ${index(own.measures.gini(deltas))}`;
    const paint = { stroke: colour, width: 0.22 * EM };
    painter.shape(paint, (pen) => segment(pen, x, y, x + 1.3 * EM, y));
    painter.text(`${shortened(name, room - 10 * EM, type)}: ${gini}`, x + 1.8 * EM, y, type);
  };
  entry(view.name, frame, theme.ink, [left, footer + LINE / 2], width - 2 * PAD);
  pins.forEach(({ pin, frame, colour }, k) => {
    const x = left + (k % columns) * TILE.width;
    const y = footer + (1.5 + Math.floor(k / columns)) * LINE;
    entry(pin.name, frame, colour, [x, y], TILE.width);
  });
  const final = frame.final && pins.every((pinned) => pinned.frame.final);
  const [first, second] = deltas.map((delta) => fixed(delta, 1));
  const note = `δ = ${first === second ? first : `(${first}, ${second})`}${final ? "" : ". Preview"}`;
  painter.text(note, left, height - PAD / 2 - LINE / 2, { colour: theme.muted, size: 0.8 * EM });
  return painter;
}
