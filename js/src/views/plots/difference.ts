import { both } from "../../engine/cloud";
import { RANKS } from "../../engine/frame";
import { interpolate, midpoints } from "../../engine/grid";
import { unitAxes } from "../axes";
import { drawHint, drawKey, raster } from "../keys";
import type { Plot } from "../plot";

export const difference: Plot = {
  title: "Where the current one leads",
  help: "Each rank r is shaded by what those below it hold more of now than in the pinned allocation.",
  axes: ({ population }) => unitAxes("rank in", population.names),
  inputs: ({ against }) => [against?.comparison ?? against?.measures, against?.colour],

  draw(painter, area, { against, theme, population }) {
    if (!against) return drawHint(painter, area, theme, ["Pin an allocation", "to compare with"]);
    const { names } = population;
    const kinds = [
      { colour: theme.muted, label: "more now" },
      { colour: theme.corners[1], label: `more ${names[0]}, less ${names[1]}` },
      { colour: theme.corners[2], label: `less ${names[0]}, more ${names[1]}` },
      { colour: against.colour, label: "more in the pin" },
      { colour: theme.grid, label: "the same" },
    ];
    const [own, pinned] = against.measures.map((measures) => measures.shareGrid());
    // The verdict's own margin is that of the worst rank, and would hide all the others.
    const tolerance = Math.min(against.comparison?.tolerance ?? 1, against.final ? 0.001 : 0.005);
    const present = new Set<number>();
    const leads = both((r) => ({
      x: RANKS,
      y: RANKS,
      values: Float64Array.from(own[r], (share, k) => share - pinned[r][k]),
    }));
    const steps = midpoints(against.final ? 320 : 80);
    const image = raster(steps.length, steps.length, (i, j) => {
      const first = interpolate(leads[0], steps[i], steps[j]);
      const second = interpolate(leads[1], steps[i], steps[j]);
      const ahead = Math.max(first, second) > tolerance;
      const behind = Math.min(first, second) < -tolerance;
      const kind = ahead && behind ? (first > 0 ? 1 : 2) : ahead ? 0 : behind ? 3 : 4;
      present.add(kind);
      return kinds[kind].colour;
    });
    painter.image(image, area);
    const entries = kinds.filter((_, kind) => present.has(kind));
    drawKey(painter, area, theme, entries, "bottom left");
  },
};
