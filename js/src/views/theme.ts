/** The two palettes, and which of them suits the page around the panel. */

import type { Pair } from "../engine/cloud";
import { isDarkAround } from "../host/appearance";
import { FONT } from "./paint/painter";

/** Each colour has one meaning. Controls and the current allocation take no hue. */
export interface Theme {
  name: "light" | "dark";
  background: string;
  ink: string;
  muted: string;
  grid: string;
  /** The point z and the ranks that it picks out. */
  marker: string;
  resources: Pair<string>;
  /** By slot. They stay apart under deuteranopia. The last is for the allocation before tax. */
  pins: readonly string[];
  /** For those low in both resources, high in the first, high in the second, and high in both. */
  corners: readonly [string, string, string, string];
}

// Blue against orange stays apart under the common kinds of colour blindness.
export const LIGHT: Theme = {
  name: "light",
  background: "#ffffff",
  ink: "#1b1e27",
  muted: "#565d6d",
  grid: "#e6e8ee",
  marker: "#ffd52e",
  resources: ["#1665c1", "#b04e00"],
  pins: ["#00784c", "#d848cc", "#a08800", "#603084", "#90000c", "#006cfc", "#737b8c"],
  corners: ["#ced2db", "#3d9bf0", "#f7982b", "#4a2478"],
};

export const DARK: Theme = {
  name: "dark",
  background: "#16181e",
  ink: "#eceef3",
  muted: "#a4abba",
  grid: "#2c303b",
  marker: "#ffd52e",
  resources: ["#6cb8fa", "#f7a349"],
  pins: ["#3cd890", "#fc78fc", "#e4f078", "#487cfc", "#fc780c", "#98803c", "#8d95a6"],
  corners: ["#4a5060", "#2188e6", "#e8831a", "#dcc2ff"],
};

/** Hands the theme to the style sheets. */
export function applyTheme(root: HTMLElement, theme: Theme): void {
  const { background, ink, muted, grid, marker, resources, corners } = theme;
  const numbered = (name: string, colours: readonly string[]) =>
    Object.fromEntries(colours.map((colour, k) => [`${name}${k + 1}`, colour]));
  const values = {
    ...{ background, ink, muted, grid, marker, font: FONT },
    ...numbered("resource", resources),
    ...numbered("corner", corners),
  };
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
