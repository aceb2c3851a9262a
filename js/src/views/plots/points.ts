import { sort, sum } from "d3-array";
import { both, order, type Pair } from "../../engine/cloud";
import { percent, rough } from "../../format";
import type { Area } from "../axes";
import { centroids, colourOf, outline } from "../cell-style";
import { drawDots, drawToken, drawYou, holdingsOf, pointAt, radii } from "../dots";
import { drawHint, drawKey } from "../keys";
import { around, drawNames } from "../labels";
import { hasNames, initialOf, isSmallClass, nameOfRows, rowsByCell } from "../names";
import { circle, type Painter } from "../paint/painter";
import type { Plot } from "../plot";
import { NOW, type View } from "../view";
import { holdingsAxis } from "./holdings-axis";

/** In a large table, only the heaviest rows are named until the pointer asks. */
const MOST_NAMES = { class: 60, table: 6 };

function drawPeople(painter: Painter, area: Area, view: View): void {
  const colour = colourOf(view.frame.partition, view.theme);
  const radiusOf = radii(area, view);
  rowsByCell(view).forEach((rows, cell) => {
    const [x, y] = pointAt(area, view, cell);
    // They rise from the line of the first resource.
    const at = [x, area.bottom + (y - area.bottom) * view.progress] as const;
    drawToken(painter, at, radiusOf(cell), initialOf(view, rows), colour(cell));
  });
}

function nameDots(painter: Painter, area: Area, view: View, heaviestFirst: number[]): void {
  const { theme, population } = view;
  const [rows, radiusOf] = [rowsByCell(view), radii(area, view)];
  const type = { colour: theme.ink, size: 0.8 * area.em, halo: theme.background };
  const most = MOST_NAMES[population.dataset.kind === "class" ? "class" : "table"];
  const cells = heaviestFirst.slice(0, most);
  const discs = cells.map((cell) => {
    const [[x, y], radius] = [pointAt(area, view, cell), 0.8 * radiusOf(cell)];
    return { left: x - radius, top: y - radius, width: 2 * radius, height: 2 * radius };
  });
  const dots = (view.frame.coarse ? cells : heaviestFirst).map((cell) => pointAt(area, view, cell));
  const covered = ([x, y]: Pair, width: number) =>
    sum(dots, (dot) =>
      Number(Math.abs(dot[0] - x) < width / 2 && Math.abs(dot[1] - y) < 0.7 * type.size),
    );
  const names = cells.map((cell) => {
    const beside = around(pointAt(area, view, cell), radiusOf(cell) + 0.15 * area.em, type.size);
    const places = (width: number) => sort(beside(width), (place) => covered(place, width));
    return { text: nameOfRows(view, rows[cell]), places, type };
  });
  drawNames(painter, area, names, discs);
}

export const points: Plot = {
  title: "Who has what",
  titleOf: ({ label, scene }) => ([NOW, scene.group].includes(label) ? "Who has what" : label),
  help: "Each dot is a group of people, sized by their number and coloured like their cell.",
  rankHelp: "Ringed dots rank below r.",
  axes: (view) => both((j) => holdingsAxis(view, j)),
  inputs: ({ frame, population }) => [frame.partition, population],
  enters: isSmallClass,

  draw(painter, area, view) {
    const { partition } = view.frame;
    const heaviestFirst = order(partition.weight).reverse();
    if (isSmallClass(view)) drawPeople(painter, area, view);
    else drawDots(painter, area, view, heaviestFirst, colourOf(partition, view.theme));
    if (hasNames(view) && view.progress === 1) nameDots(painter, area, view, heaviestFirst);
  },

  marks: {
    // A slow machine is spared this whole layer until the hand rests.
    inputs: ({ frame, rank, hover, you }) => [
      frame.coarse || frame.partition,
      `${rank} ${you?.holdings}`,
      hover,
    ],
    draw(painter, area, view) {
      const { rank, hover, theme, frame, population } = view;
      if (view.progress < 1 || frame.coarse) return;
      const { r1, r2 } = centroids(frame.partition);
      const below: number[] = [];
      for (let cell = 0; rank && cell < r1.length; cell++) {
        if (r1[cell] <= rank[0] && r2[cell] <= rank[1]) below.push(cell);
      }
      const crowded = r1.length > 1000;
      const ring = { width: area.em / (crowded ? 28 : 15), opacity: crowded ? 0.5 : 0.8 };
      drawDots(painter, area, view, below, () => theme.ink, ring);
      drawYou(painter, area, theme, view.you?.holdings);
      if (hover === null) return;
      const [x, y] = pointAt(area, view, hover);
      const radius = radii(area, view)(hover) + 0.25 * area.em;
      outline(painter, theme, [0.4 * area.em, 0.18 * area.em], (pen) => circle(pen, x, y, radius));
      const holdings = holdingsOf(view, hover).map((value, j) => ({
        colour: theme.resources[j],
        label: `${rough(value)} ${population.names[j]}`,
      }));
      const colour = colourOf(frame.partition, theme)(hover);
      const name = hasNames(view) ? `${nameOfRows(view, rowsByCell(view)[hover])}: ` : "";
      const label = `${name}${percent(frame.partition.weight[hover])} of people`;
      const corner = x - area.left < area.bottom - y ? "bottom right" : "top left";
      drawKey(painter, area, theme, [{ colour, label }, ...holdings], corner);
    },
  },

  cellAt(area, view, [x, y]) {
    let found: number | null = null;
    for (let cell = 0, nearest = area.em; cell < view.frame.partition.weight.length; cell++) {
      const at = pointAt(area, view, cell);
      const distance = Math.hypot(at[0] - x, at[1] - y);
      if (distance < nearest) [nearest, found] = [distance, cell];
    }
    return found;
  },
};

function ofPin(view: View): View {
  const { population, frame } = view.against ?? view;
  return { ...view, population, frame, siblings: () => [], hover: null };
}

export const pinned: Plot = {
  title: "The pin",
  titleOf: ({ against }) => against?.pin.name ?? "The pin",
  help: "Who has what in the pinned allocation that the current one is compared with.",
  axes: (view) => points.axes(ofPin(view)),
  inputs: ({ against }) => [against?.frame.partition, against?.population],
  enters: (view) => Boolean(points.enters?.(ofPin(view))),

  draw(painter, area, view) {
    if (view.against) points.draw(painter, area, ofPin(view));
    else drawHint(painter, area, view.theme, ["Pin an allocation", "to compare with"]);
  },
};
