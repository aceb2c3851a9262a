/** A button that opens a short list of actions. */

import { button, element, icon, onLeaving, show } from "../dom";

export function menu(label: string, help: string, items: HTMLElement[]): HTMLElement {
  const setOpen = (open: boolean) => {
    show(list, open);
    opener.setAttribute("aria-expanded", String(open));
  };
  const chosen = () => {
    opener.focus();
    setOpen(false);
  };
  for (const item of items) {
    item.setAttribute("role", "menuitem");
    item.tabIndex = -1;
    // Before the item's own action, which may move the focus on.
    item.addEventListener("click", chosen, { capture: true });
  }
  const list = element("div.lp-popup", { role: "menu", "aria-label": label }, ...items);
  const toggle = () => {
    setOpen(Boolean(list.hidden));
    (list.hidden ? opener : items[0]).focus();
  };
  const opener = button(label, help, toggle, { "aria-haspopup": "menu" });
  opener.append(icon("down"));
  const node = element("div.lp-menu", opener, list);
  onLeaving(node, () => setOpen(false));
  list.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") toggle();
    else if (step)
      items.at((items.indexOf(event.target as HTMLElement) + step) % items.length)?.focus();
    else return;
    event.preventDefault();
  });
  setOpen(false);
  return node;
}
