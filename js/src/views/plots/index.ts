import type { PlotName } from "../../state/state";
import type { Plot } from "../plot";
import { aversion } from "./aversion";
import { cells } from "./cells";
import { curves } from "./curves";
import { difference } from "./difference";
import { ilf } from "./ilf";
import { marginals } from "./marginals";
import { points } from "./points";
import { weights } from "./weights";

export const PLOTS: Record<PlotName, Plot> = {
  points,
  cells,
  curves,
  ilf,
  marginals,
  aversion,
  weights,
  difference,
  queue: marginals,
  lorenz: marginals,
  shares: marginals,
  pinned: points,
  gains: points,
};
