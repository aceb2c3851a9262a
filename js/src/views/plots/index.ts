import type { PlotName } from "../../state/parameters";
import type { Plot } from "../plot";
import { aversion } from "./aversion";
import { cells, weights } from "./cells";
import { curves } from "./curves";
import { difference } from "./difference";
import { gains } from "./gains";
import { ilf } from "./ilf";
import { pinned, points } from "./points";
import { lorenz, marginals, queue } from "./queue";
import { shares } from "./shares";
import { years } from "./years";

export const PLOTS: Record<PlotName, Plot> = {
  points,
  cells,
  curves,
  ilf,
  marginals,
  aversion,
  weights,
  difference,
  queue,
  lorenz,
  shares,
  pinned,
  gains,
  years,
};
