/** The bundle's two entrances: anywidget's, and the exported page's. */

import { type Model, pageModel } from "./host/model";
import { Panel } from "./shell/panel";
import type { State } from "./state/state";

export default {
  render({ model, el }: { model: Model; el: HTMLElement }): () => void {
    const closing = new AbortController();
    el.append(new Panel(model, true, closing.signal).root);
    return () => closing.abort();
  },
};

export function showPage(el: HTMLElement, state: State): void {
  el.append(new Panel(pageModel(state), false, new AbortController().signal).root);
}
