/** Handing something to the user: as a file, or on the clipboard. */

import { element } from "../dom";

export function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  // VS Code saves only those links whose clicks reach the page's body.
  const link = element("a", { href, download: name, hidden: true });
  document.body.append(link);
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The cells are written as they are, so text must have been through `csvCell`. */
export function csvFile(lines: unknown[][]): Blob {
  // The byte-order mark tells Excel that ρ and σ are UTF-8.
  return new Blob(["\ufeff", ...lines.map((line) => `${line.join(",")}\r\n`)], {
    type: "text/csv",
  });
}

/** Whether the browser allowed it. */
export async function copied(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
