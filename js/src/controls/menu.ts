/** A button that opens a short list of actions. */

import { button, element, icon, show } from "../dom";

export interface Action {
  label: string;
  help: string;
  run(): void;
}

export function menu(label: string, help: string, actions: Action[]): HTMLElement {
  const setOpen = (open: boolean) => {
    show(list, open);
    opener.setAttribute("aria-expanded", String(open));
  };
  const items = actions.map((action) =>
    button(
      action.label,
      action.help,
      () => {
        opener.focus();
        setOpen(false);
        action.run();
      },
      { role: "menuitem", tabindex: -1 },
    ),
  );
  const list = element("div", { class: "lp-popup", role: "menu", "aria-label": label }, ...items);
  const toggle = () => {
    setOpen(Boolean(list.hidden));
    (list.hidden ? opener : items[0]).focus();
  };
  const opener = button(label, help, toggle, { "aria-haspopup": "menu" });
  opener.append(icon("down"));
  const node = element("div", { class: "lp-menu" }, opener, list);
  // Safari gives a clicked button no focus, which would close the list before the click lands.
  node.addEventListener("mousedown", (event) => event.preventDefault());
  node.addEventListener("focusout", ({ relatedTarget }) => {
    if (!node.contains(relatedTarget as Node | null)) setOpen(false);
  });
  list.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") toggle();
    else if (step)
      items.at((items.indexOf(event.target as HTMLButtonElement) + step) % items.length)?.focus();
    else return;
    event.preventDefault();
  });
  setOpen(false);
  return node;
}
