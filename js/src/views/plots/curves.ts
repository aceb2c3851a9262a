import { both, clamp, type Pair } from "../../engine/cloud";
import type { Measures } from "../../engine/frame";
import { equalityCorner, levelCurve } from "../../engine/measures/ilf";
import { type Curve, marginal } from "../../engine/measures/marginal";
import type { Population } from "../../state/datasets";
import { type Area, type Axis, covering, padded } from "../axes";
import { drawToken } from "../dots";
import { around, drawNames } from "../names";
import { type Box, circle, type Paint, type Painter, polyline, segment } from "../paint/painter";
import type { Plot } from "../plot";
import { focusAlpha, type View } from "../view";
import { labelCurves } from "./curve-labels";

/** Above this Gini of one resource alone, curves would run along a plain axis. */
const CROWDED = 0.7;

/** Judged as observed: a scale that changed with a slider would move the curve against it. */
function isCrowded({ dataset, points }: Population): boolean {
  if (dataset.kind !== "data" || !points) return false;
  return [points.x1, points.x2].some((values) => marginal(values, points.weight).gini(2) > CROWDED);
}

/** The unit square, and more where debts take shares outside it. */
export function shareAxes({ population, siblings, frame, pins }: View): Pair<Axis> {
  const stretched = [population, ...siblings(), ...pins.map((pinned) => pinned.population)].some(
    isCrowded,
  );
  return both((j) => {
    const axes = [frame.measures, ...pins.map(({ matched }) => matched)].map(
      (measures) => measures.ilf()[j ? "y" : "x"],
    );
    const label = `share of ${population.names[j]}${stretched ? " (√ scale)" : ""}`;
    return covering(
      { label, low: 0, high: 1, percent: true, stretched },
      axes.flatMap((axis) => [axis[0], axis[axis.length - 1]]),
    );
  });
}

/** Carried on to the plot's top and right side, as l no longer changes beyond its grid. */
export function alphaCurve({ axes }: Area, measures: Measures, alpha: number): Curve {
  const { x, y } = levelCurve(measures.ilf(), alpha);
  return {
    x: [x[0], ...Array.from(x), axes[0].high],
    y: [axes[1].high, ...Array.from(y), y[y.length - 1]],
  };
}

function equalityCurve({ axes }: Area, alpha: number): Curve {
  const z = equalityCorner(alpha);
  return { x: [z, z, axes[0].high], y: [axes[1].high, z, z] };
}

function shadeBetween(painter: Painter, area: Area, one: Curve, other: Curve, paint: Paint): void {
  const [x, y] = (["x", "y"] as const).map((axis) => [
    ...Array.from(one[axis]),
    ...Array.from(other[axis]).reverse(),
  ]);
  painter.shape(paint, (pen) => polyline(pen, { x, y }, area));
}

/** What the picture's labels cover, so that the marks drawn over it can keep clear. */
const labelled = new WeakMap<Area, Box[]>();

function drawCurves(painter: Painter, area: Area, view: View): void {
  const { alphas, theme, frame, pins, against } = view;
  const { em } = area;
  const focus = focusAlpha(view);
  const [own, equality] = [alphaCurve(area, frame.measures, focus), equalityCurve(area, focus)];
  const rival = against && alphaCurve(area, against.matched, focus);
  const others = alphas.filter((alpha) => alpha !== focus);
  const trace = (curve: Curve, paint: Paint) =>
    painter.shape(paint, (pen) => polyline(pen, curve, area));
  const faint = others.map((alpha) => alphaCurve(area, frame.measures, alpha));
  painter.clipped(padded(area), () => {
    const fill = against
      ? { fill: against.colour, opacity: 0.22 }
      : { fill: theme.ink, opacity: 0.1 };
    shadeBetween(painter, area, own, rival ?? equality, fill);
    trace(equality, { stroke: theme.muted, width: em / 11, dash: [0.35 * em, 0.3 * em] });
    const thin = { width: em / 11, opacity: against ? 0.28 : 0.6 };
    for (const curve of faint) trace(curve, { stroke: theme.accent, ...thin });
    if (against) {
      const paint = { stroke: against.colour, ...thin };
      for (const alpha of others) trace(alphaCurve(area, against.matched, alpha), paint);
    }
    for (const { pin, matched, colour } of pins) {
      const width = (pin === against?.pin ? 0.22 : 0.12) * em;
      trace(alphaCurve(area, matched, focus), { stroke: colour, width });
    }
    trace(own, { stroke: theme.accent, width: 0.24 * em });
  });

  const levels = others.map((alpha, k) => ({ alpha, curve: faint[k] }));
  labelled.set(area, labelCurves(painter, area, view, { own, equality, rival, levels }));
}

function drawShare(painter: Painter, area: Area, { share, trail, theme }: View): void {
  if (!share) return;
  const { em } = area;
  const [x, y] = sharePlace(area, share);
  painter.shape({ stroke: theme.ink, width: em / 12, dash: [0.15 * em, 0.2 * em] }, (pen) => {
    segment(pen, area.left, y, x, y);
    pen.lineTo(x, area.bottom);
  });
  for (const [z1, z2] of trail?.points ?? []) {
    painter.shape({ fill: theme.marker, stroke: theme.ink, width: em / 16 }, (pen) =>
      circle(pen, area.x(z1), area.y(z2), 0.22 * em),
    );
  }
  drawToken(painter, [x, y], 0.66 * em, "z", theme.marker, theme.ink);
}

export function sharePlace(area: Area, [z1, z2]: Pair): Pair {
  return [clamp(area.x(z1), area.left, area.right), clamp(area.y(z2), area.top, area.bottom)];
}

/** While z leaves a trail, the curve is for the reader to find. */
function showsCurves({ alphas, trail }: View): boolean {
  return alphas.length > 0 && (trail?.complete ?? true);
}

export const curves: Plot = {
  title: "α-Lorenz curves",
  titleOf(view) {
    if (!showsCurves(view)) return "Shares";
    const levelIsNamed = !view.against && !view.trail;
    return levelIsNamed
      ? "α-Lorenz curves"
      : `α-curves, ${view.alphas.length > 1 ? "bold " : ""}α = ${focusAlpha(view)}`;
  },
  help: "On the curve for α, a fraction α of all ranks hold no more than these shares below them. Nearer the bottom left is more unequal.",
  axes: shareAxes,
  inputs: (view) => [
    ...[view.frame, String(view.alphas), showsCurves(view), !view.trail, view.label],
    ...[view.against?.pin.slot, view.against?.pin.name],
    ...view.pins.flatMap((pinned) => [pinned.matched, pinned.colour]),
  ],

  draw(painter, area, view) {
    labelled.delete(area);
    if (!showsCurves(view)) return;
    if (!view.trail) return drawCurves(painter, area, view);
    const found = alphaCurve(area, view.frame.measures, focusAlpha(view));
    painter.shape({ stroke: view.theme.accent, width: 0.24 * area.em }, (pen) =>
      polyline(pen, found, area),
    );
  },

  marks: {
    inputs: ({ frame, rank, share, trail }) => [frame, String(rank), String(share), trail],
    draw(painter, area, view) {
      const { rank, frame, theme } = view;
      const { em } = area;
      if (rank) {
        const at = sharePlace(area, frame.measures.sharesAt(rank));
        painter.shape({ fill: theme.ink, stroke: theme.background, width: 0.12 * em }, (pen) =>
          circle(pen, ...at, 0.33 * em),
        );
        const type = { colour: theme.ink, size: 0.84 * em, bold: true, halo: theme.background };
        const name = { text: "L(r)", places: around(at, 0.45 * em, type.size), type };
        drawNames(painter, area, [name], [...(labelled.get(area) ?? [])]);
      }
      drawShare(painter, area, view);
    },
  },
};
