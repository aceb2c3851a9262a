/** Keeps the notebook's one-key shortcuts, such as the arrows and "d d", off the panel's controls. */

export function shieldFromShortcuts(root: HTMLElement, signal: AbortSignal): void {
  const mark = (event: KeyboardEvent) => {
    const { target } = event;
    if (!(target instanceof Element && root.contains(target))) return;
    // Jupyter heeds this only on the focused element itself.
    target.toggleAttribute("data-lm-suppress-shortcuts", !isForHost(event));
  };
  // On the window, to come before Jupyter's listener on the document.
  window.addEventListener("keydown", mark, { signal, capture: true });
  // VS Code hands every key that reaches its frame's window to the notebook.
  const keep = (event: KeyboardEvent) => isForHost(event) || event.stopPropagation();
  root.addEventListener("keydown", keep, { signal });
}

/** Saving, running a cell and the like. */
function isForHost({ ctrlKey, metaKey, shiftKey, key }: KeyboardEvent): boolean {
  return ctrlKey || metaKey || (shiftKey && key === "Enter") || /^F\d/.test(key);
}
