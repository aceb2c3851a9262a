import { interpolate, midpoints } from "../../engine/grid";
import { drawRampKey, markerRamp, raster } from "../keys";
import { drawCurve } from "../lines";
import type { Plot } from "../plot";
import { alphaCurve, shareAxes } from "./curves";

const STEPS = midpoints(96);

export const ilf: Plot = {
  title: "Inverse Lorenz Function",
  help: "The fraction of people below whose rank no more than these shares are held. The α-curves are its contours.",
  axes: shareAxes,
  inputs: ({ frame, alphas }) => [frame, String(alphas)],

  draw(painter, area, { frame, alphas, theme }) {
    const grid = frame.measures.ilf();
    const z1 = STEPS.map((t) => area.x.invert(area.left + t * area.width));
    const z2 = STEPS.map((t) => area.y.invert(area.bottom - t * area.height));
    const level = (i: number, j: number) =>
      z1[i] < grid.x[0] || z2[j] < grid.y[0] ? 0 : interpolate(grid, z1[i], z2[j]);
    const image = raster(STEPS.length, STEPS.length, (i, j) => markerRamp(theme)(level(i, j)));
    painter.image(image, area);
    const paint = { stroke: "#14161c", width: area.em / 12, opacity: 0.75 };
    const curves = alphas.map((alpha) => alphaCurve(area, frame.measures, alpha));
    painter.clipped(area, () => {
      for (const curve of curves) drawCurve(painter, area, curve, paint);
    });
    drawRampKey(painter, area, theme, markerRamp(theme), ["0", "1"]);
  },
};
