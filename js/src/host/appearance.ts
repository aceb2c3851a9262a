/** What the page around the panel looks like: light or dark, and how tall. */

export function isDarkAround(root: HTMLElement): boolean {
  const { body, documentElement: html } = document;
  if (body.dataset.jpThemeLight) return body.dataset.jpThemeLight === "false";
  // Before the hosts' own marks, since VS Code puts widgets on white even in a dark theme.
  for (let node = outer(root); node; node = outer(node)) {
    const channels = /^rgba?\((.*)\)$/.exec(getComputedStyle(node).backgroundColor)?.[1];
    const [red, green, blue, opacity = 1] = (channels ?? "0,0,0,0").split(",").map(Number);
    if (opacity > 0.5) return 0.3 * red + 0.59 * green + 0.11 * blue < 128;
  }
  const marked = html.getAttribute("theme") ?? body.dataset.vscodeThemeKind;
  if (marked) return /(dark|high-contrast)$/.test(marked);
  const schemes = getComputedStyle(html).colorScheme;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches;
  return schemes.includes("dark") && (preferred || !schemes.includes("light"));
}

/**
 * Colab and VS Code put outputs in a frame that grows with its content, so that `vh` there measures
 * the panel itself. `--lp-vh` stands in for it, and is a hundredth of a full window's height.
 */
export function measureScreen(root: HTMLElement): void {
  if (window.self === window.top) return;
  const toolbars = 120;
  root.style.setProperty("--lp-vh", `${Math.max(screen.availHeight - toolbars, 480) / 100}px`);
}

/** The keys of a page's address that are about the page, not the panel's state, and their values. */
export const LOOKS: Record<string, string[]> = {
  theme: ["light", "dark"],
  embed: ["true", "false"],
};

/** Marks them on the page's root, for its style sheet. */
export function followLook(): void {
  const follow = () => {
    const given = new URLSearchParams(location.hash.slice(1));
    for (const key in LOOKS) document.documentElement.dataset[key] = given.get(key) ?? "";
    const credits = document.querySelector("footer");
    if (credits) credits.popover = given.get("embed") === "true" ? "auto" : null;
  };
  follow();
  window.addEventListener("hashchange", follow);
}

function outer(node: Element): Element | null {
  const parent = node.parentNode;
  return parent instanceof ShadowRoot ? parent.host : node.parentElement;
}
