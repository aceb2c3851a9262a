import { min } from "d3-array";
import { both } from "../../engine/cloud";
import { covering, drawCurve, padded } from "../axes";
import { drawKey } from "../keys";
import { segment } from "../paint/painter";
import type { Plot } from "../plot";

export const marginals: Plot = {
  title: "Each resource alone",
  help: "The classical Lorenz curves: the share that the poorest in one resource hold of it. ρ leaves them as they are.",
  axes: ({ frame }) => [
    { label: "poorest people", low: 0, high: 1, percent: true },
    covering(
      { label: "share held", low: 0, high: 1, percent: true },
      frame.marginals.map((marginal) => min(Array.from(marginal.lorenz().y)) ?? 0),
    ),
  ],
  inputs: ({ frame }) => [...frame.marginals],

  draw(painter, area, { frame, theme, population }) {
    const { em, x, y } = area;
    painter.shape({ stroke: theme.muted, width: em / 14, dash: [0.35 * em, 0.3 * em] }, (pen) =>
      segment(pen, x(0), y(0), x(1), y(1)),
    );
    // The first is the wider, so that both show where they coincide.
    const paints = both((j) => ({ stroke: theme.resources[j], width: (j ? 0.13 : 0.3) * em }));
    painter.clipped(padded(area), () =>
      both((j) => drawCurve(painter, area, frame.marginals[j].lorenz(), paints[j])),
    );
    const entries = both((j) => ({ colour: theme.resources[j], label: population.names[j] }));
    drawKey(painter, area, theme, [...entries]);
  },
};
