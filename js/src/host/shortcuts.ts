/** Keeps Jupyter's one-key shortcuts, such as the arrows and "d d", off the panel's controls. */

export function shieldFromShortcuts(root: HTMLElement, signal: AbortSignal): void {
  const mark = ({ target, ctrlKey, metaKey, shiftKey, key }: KeyboardEvent) => {
    if (!(target instanceof Element && root.contains(target))) return;
    const savesOrRuns = ctrlKey || metaKey || (shiftKey && key === "Enter");
    // Jupyter heeds this only on the focused element itself.
    target.toggleAttribute("data-lm-suppress-shortcuts", !savesOrRuns);
  };
  // On the window, to come before Jupyter's listener on the document.
  window.addEventListener("keydown", mark, { signal, capture: true });
}
