/** Colour fields, and the keys that explain colours inside a plot. */

import { scaleLinear } from "d3-scale";
import { interpolateGreys } from "d3-scale-chromatic";
import { clamp, type Pair, remembered } from "../engine/cloud";
import type { Area } from "./axes";
import { fitted } from "./fitted";
import { Bitmap, pixelOf } from "./paint/bitmap";
import { type Painter, textWidth } from "./paint/painter";
import type { Theme } from "./theme";

/** The colour of a level from 0 to 1. */
type Ramp = (level: number) => string;

/** From nothing to the most, for the weight that an index gives. */
export const inkRamp = remembered((theme: Theme) =>
  ramp((level) =>
    interpolateGreys(theme.name === "dark" ? 0.85 - 0.8 * level : 0.15 + 0.85 * level),
  ),
);
/** For the ILF, in the colour of the ranks whose area it is. */
export const markerRamp = remembered((theme: Theme) =>
  ramp(scaleLinear([theme.background, theme.marker])),
);

function ramp(interpolator: Ramp): Ramp {
  const colours = Array.from({ length: 128 }, (_, k) => interpolator(k / 127));
  return (level) => colours[Math.round(clamp(level, 0, 1) * 127)];
}

/** An image whose pixel i from the left and j from the bottom has `colour(i, j)`. */
export function raster(columns: number, rows: number, colour: (i: number, j: number) => string) {
  const { image, pixels } = new Bitmap(columns, rows);
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) pixels[(rows - 1 - j) * columns + i] = pixelOf(colour(i, j));
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/** A colour bar in the top right corner, between two labels. */
export function drawRampKey(
  painter: Painter,
  { right, top, em, width: side }: Area,
  theme: Theme,
  colours: Ramp,
  [low, high]: Pair<string>,
): void {
  const type = { colour: theme.ink, size: 0.84 * em };
  const bar = Math.min(4.5 * em, side / 3);
  const barLeft = right - 1.1 * em - textWidth(high, type) - bar;
  const left = barLeft - 0.7 * em - textWidth(low, type);
  painter.shape({ fill: theme.background, opacity: 0.92 }, (pen) =>
    pen.rect(left, top + 0.4 * em, right - 0.4 * em - left, 1.4 * em),
  );
  const image = raster(64, 1, (i) => colours(i / 63));
  painter.image(image, { left: barLeft, top: top + 0.8 * em, width: bar, height: 0.6 * em });
  painter.text(low, barLeft - 0.3 * em, top + 1.12 * em, { ...type, align: "end" });
  painter.text(high, barLeft + bar + 0.3 * em, top + 1.12 * em, type);
}

/** Swatches and their labels, in a corner. */
export function drawKey(
  painter: Painter,
  area: Area,
  theme: Theme,
  entries: { colour: string; label: string }[],
  corner: "top left" | "top right" | "bottom left" | "bottom right" = "top left",
): void {
  const { em } = area;
  const type = { colour: theme.ink, size: 0.84 * em };
  const labels = entries.map(({ label }) => fitted([label], area.width - 2.4 * em, type));
  const width = Math.max(...labels.map((label) => textWidth(label.text, label.type))) + 1.9 * em;
  const height = (1.1 * entries.length + 0.4) * em;
  const left = corner.endsWith("left") ? area.left + 0.4 * em : area.right - 0.4 * em - width;
  const top = corner.startsWith("top") ? area.top + 0.4 * em : area.bottom - 0.4 * em - height;
  painter.shape({ fill: theme.background, opacity: 0.88 }, (pen) =>
    pen.rect(left, top, width, height),
  );
  entries.forEach(({ colour }, k) => {
    const middle = top + (0.75 + 1.1 * k) * em;
    painter.shape({ fill: colour }, (pen) =>
      pen.rect(left + 0.4 * em, middle - 0.35 * em, 0.7 * em, 0.7 * em),
    );
    painter.text(labels[k].text, left + 1.45 * em, middle, labels[k].type);
  });
}

/** A few words in the middle of a plot that has nothing to show yet. */
export function drawHint(painter: Painter, area: Area, theme: Theme, lines: Pair<string>): void {
  const type = { colour: theme.muted, size: 0.9 * area.em, halo: theme.background };
  lines.forEach((line, k) => {
    const y = area.top + area.height / 2 + (k - 0.5) * 1.2 * area.em;
    painter.text(line, area.left + area.width / 2, y, { ...type, align: "middle" });
  });
}
