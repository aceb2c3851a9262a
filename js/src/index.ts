/** The bundle's two entrances: anywidget's, and the exported page's. */

import { followLook } from "./host/appearance";
import { type Model, pageModel } from "./host/model";
import { showInNotebook } from "./shell/notebook-view";
import { Panel } from "./shell/panel";
import type { State } from "./state/state";

/** anywidget imports the bundle anew for each model. `panel/loader.js` does not, and has its own. */
const openViews = new Set<Element>();

export default {
  render: ({ model, el }: { model: Model; el: HTMLElement }, views = openViews): (() => void) =>
    showInNotebook(model, el, views),
};

export function showPage(el: HTMLElement, state: State): void {
  followLook();
  el.append(new Panel(pageModel(state), "page", new AbortController().signal).root);
}
