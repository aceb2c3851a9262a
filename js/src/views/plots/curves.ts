import { nice } from "d3-array";
import { both, cached, type Pair, remembered } from "../../engine/cloud";
import type { Measures } from "../../engine/frame";
import { equalityCorner, levelCurve } from "../../engine/measures/ilf";
import { type Curve, marginal } from "../../engine/measures/marginal";
import type { Population } from "../../state/datasets";
import { type Area, type Axis, covering, padded, placeOf } from "../axes";
import { drawMark, drawToken } from "../dots";
import { around, drawNames } from "../labels";
import { dashed, drawCurve } from "../lines";
import { type Box, circle, type Paint, type Painter, segment } from "../paint/painter";
import type { Plot } from "../plot";
import { focusAlpha, type View } from "../view";
import { labelCurves } from "./curve-labels";

/** Above this Gini of one resource alone, curves would run along a plain axis. */
const CROWDED = 0.7;

/** Judged as observed: a scale that changed with a slider would move the curve against it. */
const isCrowded = remembered(({ dataset, points }: Population): boolean => {
  if (dataset.kind !== "data" || !points) return false;
  return [points.x1, points.x2].some((values) => marginal(values, points.weight).gini(2) > CROWDED);
});

export function isStretched({ population, siblings, pins }: View): boolean {
  return [population, ...siblings(), ...pins.map((pinned) => pinned.population)].some(isCrowded);
}

const armOf = (resource: 0 | 1) => (curve: Curve) =>
  resource ? curve.y[curve.y.length - 1] : curve.x[0];

/** Where the axes end while the reader looks at a crossing that is too near 0 to be seen. */
export function zoomOf(view: View): Pair | null {
  const { against, boldAlpha } = view;
  if (!against || boldAlpha !== focusAlpha(view)) return null;
  const curves = against.measures.map((measures) => levelCurve(measures.ilf(), boldAlpha));
  const arms = both((j) => curves.map(armOf(j)));
  const ends = both((j) => nice(0, 2.5 * Math.max(...arms[j], 0.002), 4)[1]);
  return Math.max(...ends) < 0.7 && arms.flat().every((arm) => arm >= 0) ? ends : null;
}

/** The unit square, and more only where debts take something that is drawn outside it. */
export function shareAxes(view: View): Pair<Axis> {
  const { population, frame, pins, alphas, rank } = view;
  const zoom = zoomOf(view);
  const stretched = !zoom && isStretched(view);
  const drawn = [frame.measures, ...pins.map(({ matched }) => matched)].flatMap((measures) =>
    alphas.map((alpha) => levelCurve(measures.ilf(), alpha)),
  );
  const marked = rank && frame.measures.sharesAt(rank);
  return both((j) => {
    const name = population.names[j];
    const [label, short] = stretched
      ? [`share of ${name} (√ scale)`, `${name} (√)`]
      : [`share of ${name}`, name];
    const axis = { label, short, low: 0, high: 1, percent: true, stretched };
    if (zoom) return { ...axis, high: zoom[j] };
    return covering(axis, [...drawn.map(armOf(j)), ...(marked ? [marked[j]] : [])]);
  });
}

/** Carried on to the plot's top and right side, as l no longer changes beyond its grid. */
const alphaCurves = remembered(({ axes }: Area) =>
  remembered((measures: Measures) =>
    cached((alpha): Curve => {
      const { x, y } = levelCurve(measures.ilf(), alpha);
      return {
        x: [x[0], ...Array.from(x), Math.max(axes[0].high, 1)],
        y: [Math.max(axes[1].high, 1), ...Array.from(y), y[y.length - 1]],
      };
    }),
  ),
);

/** A pin's curves are the same objects on every frame, and so are placed only once. */
export function alphaCurve(area: Area, measures: Measures, alpha: number): Curve {
  return alphaCurves(area)(measures)(alpha);
}

function equalityCurve({ axes }: Area, alpha: number): Curve {
  const z = equalityCorner(alpha);
  return { x: [z, z, axes[0].high], y: [axes[1].high, z, z] };
}

/** What the picture's labels cover, so that the marks drawn over it can keep clear. */
const labelled = new WeakMap<Area, Box[]>();

function drawCurves(painter: Painter, area: Area, view: View): void {
  const { alphas, theme, frame, pins, against } = view;
  const { em } = area;
  const focus = focusAlpha(view);
  const trace = (curve: Curve, paint: Paint) => drawCurve(painter, area, curve, paint);
  const levels = alphas.map((alpha) => ({
    alpha,
    own: alphaCurve(area, frame.measures, alpha),
    rival: against && alphaCurve(area, against.matched, alpha),
    // Beside a pin's curves of several levels, equality's would be a third set of lines.
    equality: against && alphas.length > 1 ? null : equalityCurve(area, alpha),
  }));
  const bold = levels[alphas.indexOf(focus)];
  painter.clipped(padded(area), () => {
    for (const level of levels) {
      const { own, rival, equality } = level;
      const isBold = level === bold;
      if (against && rival) {
        if (isBold) drawCurve(painter, area, own, { fill: against.colour, opacity: 0.2 }, rival);
        else trace(rival, { stroke: against.colour, width: em / 11, opacity: 0.45 });
      } else if (equality && isBold) {
        drawCurve(painter, area, own, { fill: theme.ink, opacity: 0.09 }, equality);
      }
      const opacity = isBold ? 1 : 0.5;
      if (equality) trace(equality, { ...dashed(theme.ink, em), opacity });
      if (!isBold) trace(own, { stroke: theme.ink, width: em / (against ? 11 : 7), opacity });
    }
    for (const { pin, matched, colour } of pins) {
      const isRival = pin === against?.pin;
      const curve = (isRival && bold.rival) || alphaCurve(area, matched, focus);
      trace(curve, { stroke: colour, width: (isRival ? 0.22 : 0.14) * em });
    }
    trace(bold.own, { stroke: theme.ink, width: 0.24 * em });
  });
  labelled.set(area, labelCurves(painter, area, view, levels, bold));
}

function drawFound(painter: Painter, area: Area, view: View): void {
  const found = alphaCurve(area, view.frame.measures, focusAlpha(view));
  drawCurve(painter, area, found, { stroke: view.theme.ink, width: 0.24 * area.em });
}

function drawRank(painter: Painter, area: Area, { rank, frame, theme }: View): void {
  const { em } = area;
  const shares = rank && frame.measures.sharesAt(rank);
  if (shares?.every((share, j) => share <= area.axes[j].high + 1e-3)) {
    const at = placeOf(area, shares);
    drawMark(painter, area, theme, at);
    const type = { colour: theme.ink, size: 0.84 * em, bold: true, halo: theme.background };
    const name = { text: "L(r)", places: around(at, 0.45 * em, type.size), type };
    drawNames(painter, area, [name], [...(labelled.get(area) ?? [])]);
  }
}

function drawShare(painter: Painter, area: Area, { share, trail, theme }: View): void {
  if (!share) return;
  const { em } = area;
  const [x, y] = placeOf(area, share);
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

/** While z leaves a trail, the curve is for the reader to find. */
function showsCurves({ alphas, trail }: View): boolean {
  return alphas.length > 0 && (trail?.complete ?? true);
}

export const curves: Plot = {
  title: "α-Lorenz curves",
  titleOf(view) {
    if (!showsCurves(view)) return "Shares";
    if (!view.against && !view.trail) return "α-Lorenz curves";
    return `α-curves, ${view.alphas.length > 1 ? "bold " : ""}α = ${focusAlpha(view)}`;
  },
  help: "On the curve for α, a fraction α of all ranks hold no more than these shares below them. Nearer the bottom left is more unequal.",
  axes: shareAxes,
  inputs(view) {
    const { frame, alphas, boldAlpha, trail, label, against, pins } = view;
    const own = [frame, String(alphas), boldAlpha, showsCurves(view), !trail, label];
    const pinned = pins.flatMap(({ matched, colour }) => [matched, colour]);
    return [...own, against?.pin.slot, against?.pin.name, ...pinned];
  },

  draw(painter, area, view) {
    labelled.delete(area);
    if (showsCurves(view)) (view.trail ? drawFound : drawCurves)(painter, area, view);
    // A slow machine is spared a second layer, where both would change with every frame.
    if (view.frame.coarse) drawRank(painter, area, view);
  },

  marks: {
    inputs: ({ frame, rank, share, trail }) => [frame.coarse || frame, `${rank} ${share}`, trail],
    draw(painter, area, view) {
      if (!view.frame.coarse) drawRank(painter, area, view);
      drawShare(painter, area, view);
    },
  },
};
