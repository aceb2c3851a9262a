/**
 * Cells and dots, written straight into pixels.
 *
 * Without a graphics card, a canvas takes most of a frame to fill hundreds of small paths.
 */

import { rgb } from "d3-color";
import { cached, type Numbers } from "../../engine/cloud";

/** An opaque colour as a little-endian pixel holds it. */
export const pixelOf = cached((colour: string) => {
  const { r, g, b } = rgb(colour);
  return (255 << 24) | (b << 16) | (g << 8) | r;
}, 4000);

/** Positions are in its own pixels. */
export class Bitmap {
  readonly image: ImageData;
  readonly pixels: Int32Array;
  private readonly lefts: Float64Array;
  private readonly rights: Float64Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.image = new ImageData(width, height);
    this.pixels = new Int32Array(this.image.data.buffer);
    this.lefts = new Float64Array(height);
    this.rights = new Float64Array(height);
  }

  /** The pixels whose centres are in the convex ring from `first` to `end`, counter-clockwise. */
  polygon(x: Numbers, y: Numbers, first: number, end: number, pixel: number): void {
    const { lefts, rights, pixels, width } = this;
    let top = this.height;
    let bottom = 0;
    for (let k = first, last = end - 1; k < end; last = k++) {
      const falling = y[k] > y[last];
      const upper = falling ? last : k;
      const lower = falling ? k : last;
      const side = falling ? lefts : rights;
      const slope = (x[lower] - x[upper]) / (y[lower] - y[upper]);
      const from = Math.round(y[upper]);
      const to = Math.round(y[lower]);
      for (let row = from; row < to; row++) side[row] = x[upper] + slope * (row + 0.5 - y[upper]);
      top = Math.min(top, from);
      bottom = Math.max(bottom, to);
    }
    for (let row = top; row < bottom; row++) {
      // Truncating is much quicker than Math.round.
      const start = row * width + ((lefts[row] + 0.5) | 0);
      const stop = row * width + ((rights[row] + 0.5) | 0);
      if (stop - start > 24) pixels.fill(pixel, start, stop);
      else for (let at = start; at < stop; at++) pixels[at] = pixel;
    }
  }

  /** A smooth line one pixel wide (Wu's algorithm). */
  line(x1: number, y1: number, x2: number, y2: number, pixel: number, opacity: number): void {
    const steep = Math.abs(y2 - y1) > Math.abs(x2 - x1);
    const along1 = steep ? y1 : x1;
    const along2 = steep ? y2 : x2;
    const across1 = steep ? x1 : y1;
    const slope = ((steep ? x2 : y2) - across1) / (along2 - along1);
    const stride = steep ? this.width : 1;
    const beside = steep ? 1 : this.width;
    const stop = Math.round(Math.max(along1, along2));
    for (let along = Math.round(Math.min(along1, along2)); along < stop; along++) {
      const across = across1 + slope * (along + 0.5 - along1) - 0.5;
      const near = Math.floor(across);
      const at = along * stride + near * beside;
      this.blend(at, pixel, opacity * (1 - across + near));
      this.blend(at + beside, pixel, opacity * (across - near));
    }
  }

  /** A smooth disc, or a ring if `inner` is above 0. */
  disc(x: number, y: number, outer: number, inner: number, pixel: number, opacity: number): void {
    const left = Math.max(Math.floor(x - outer), 0);
    const right = Math.min(Math.ceil(x + outer), this.width);
    const bottom = Math.min(Math.ceil(y + outer), this.height);
    for (let row = Math.max(Math.floor(y - outer), 0); row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const distance = Math.sqrt((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2);
        const hole = inner > 0 ? Math.max(inner - distance, -0.5) : -0.5;
        const cover = Math.min(outer - distance, 0.5) - hole;
        if (cover * opacity === 1) this.pixels[row * this.width + column] = pixel;
        else if (cover > 0) this.blend(row * this.width + column, pixel, cover * opacity);
      }
    }
  }

  private blend(at: number, pixel: number, opacity: number): void {
    const under = this.pixels[at];
    const total = 255 * opacity + (under >>> 24) * (1 - opacity);
    // Red and blue are mixed in one multiplication, and green in another.
    const own = ((65280 * opacity) / total) | 0;
    const outer = Math.imul(pixel & 0xff00ff, own) + Math.imul(under & 0xff00ff, 256 - own);
    const middle = (pixel & 0xff00) * own + (under & 0xff00) * (256 - own);
    this.pixels[at] =
      ((total + 0.5) << 24) | ((outer >>> 8) & 0xff00ff) | ((middle >>> 8) & 0xff00);
  }
}
