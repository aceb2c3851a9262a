/** The two palettes, and which of them suits the page around the panel. */

import type { Pair } from "../engine/cloud";
import { FONT } from "./paint/painter";

export interface Theme {
  name: "light" | "dark";
  background: string;
  ink: string;
  muted: string;
  grid: string;
  accent: string;
  resources: Pair<string>;
  pins: readonly string[];
  /** For those low in both resources, high in the first, high in the second, and high in both. */
  corners: readonly [string, string, string, string];
}

// Orange against blue, and the pins' hues, stay apart under the common kinds of colour blindness.
export const LIGHT: Theme = {
  name: "light",
  background: "#ffffff",
  ink: "#1b1e27",
  muted: "#596071",
  grid: "#e6e8ee",
  accent: "#5530a8",
  resources: ["#a84b00", "#0a69b5"],
  pins: ["#009e73", "#cc79a7", "#b08b00", "#3d9bd9", "#d55e00", "#6b7280"],
  corners: ["#dcdfe5", "#f59322", "#2fa0e8", "#34195f"],
};

export const DARK: Theme = {
  name: "dark",
  background: "#16181e",
  ink: "#eceef3",
  muted: "#a4abba",
  grid: "#2c303b",
  accent: "#c3a6ff",
  resources: ["#f7a349", "#62b8f5"],
  pins: ["#2cc9a0", "#ecd94a", "#e896c3", "#62b8f5", "#f47c38", "#9ca3af"],
  corners: ["#414755", "#e8831a", "#2491e0", "#fbf1e4"],
};

/** Hands the theme to the style sheets. */
export function applyTheme(root: HTMLElement, theme: Theme): void {
  const { background, ink, muted, grid, accent, resources } = theme;
  const [resource1, resource2] = resources;
  const values = { background, ink, muted, grid, accent, resource1, resource2, font: FONT };
  for (const [key, value] of Object.entries(values)) root.style.setProperty(`--lp-${key}`, value);
  root.dataset.theme = theme.name;
}

/** Calls back with the theme whenever the host may have changed it. */
export function watchTheme(
  root: HTMLElement,
  use: (theme: Theme) => void,
  signal: AbortSignal,
): void {
  let timer = 0;
  const look = () => use(isDarkAround(root) ? DARK : LIGHT);
  const lookTwice = () => {
    look();
    // Hosts announce a theme before its style sheet has loaded.
    clearTimeout(timer);
    timer = setTimeout(look, 700);
  };
  const observer = new MutationObserver(lookTwice);
  for (const node of [document.documentElement, document.body]) {
    observer.observe(node, { attributes: true });
  }
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", lookTwice, { signal });
  // A view is built before it is put on the page.
  const placed = new ResizeObserver(look);
  placed.observe(root);
  signal.addEventListener("abort", () => {
    observer.disconnect();
    placed.disconnect();
    clearTimeout(timer);
  });
}

function isDarkAround(root: HTMLElement): boolean {
  const jupyter = document.body.dataset.jpThemeLight;
  if (jupyter) return jupyter === "false";
  for (let node = outer(root); node; node = outer(node)) {
    const channels = /^rgba?\((.*)\)$/.exec(getComputedStyle(node).backgroundColor)?.[1];
    const [red, green, blue, opacity = 1] = (channels ?? "0,0,0,0").split(",").map(Number);
    if (opacity > 0.5) return 0.3 * red + 0.59 * green + 0.11 * blue < 128;
  }
  const schemes = getComputedStyle(document.documentElement).colorScheme;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches;
  return schemes.includes("dark") && (preferred || !schemes.includes("light"));
}

function outer(node: Element): Element | null {
  const parent = node.parentNode;
  return parent instanceof ShadowRoot ? parent.host : node.parentElement;
}
