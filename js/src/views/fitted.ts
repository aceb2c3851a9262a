/** Words that fit their room without being cut. */

import { shortened, type Type, textWidth } from "./paint/painter";

/** How far type may shrink before shorter words are tried, and how far for the shortest. */
const SHRINK = { usual: 0.86, most: 0.7 };

/** The first of `wordings` that fits, in smaller type if need be, or else the last one `cut`. */
export function fitted(wordings: string[], room: number, type: Type) {
  for (const [k, text] of wordings.entries()) {
    // In twentieths, so that few fonts are ever measured.
    const scale = Math.min(Math.floor((20 * room) / (textWidth(text, type) || 1)) / 20, 1);
    if (scale >= SHRINK[k < wordings.length - 1 ? "usual" : "most"]) {
      return { text, type: { ...type, size: scale * type.size }, cut: false };
    }
  }
  const small = { ...type, size: SHRINK.most * type.size };
  return { text: shortened(wordings.at(-1) ?? "", room, small), type: small, cut: true };
}
