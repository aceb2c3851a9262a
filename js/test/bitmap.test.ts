import assert from "node:assert/strict";
import { test } from "node:test";
import { preview } from "../src/engine/preview";
import { cornersOf } from "../src/views/lines";
import { Bitmap, pixelOf } from "../src/views/paint/bitmap";
import { assertClose } from "./support";

Object.assign(globalThis, {
  ImageData: class {
    data: Uint8ClampedArray;
    constructor(width: number, height: number) {
      this.data = new Uint8ClampedArray(4 * width * height);
    }
  },
});

const ink = ({ pixels }: Bitmap) => pixels.reduce((sum, pixel) => sum + (pixel >>> 24) / 255, 0);

test("cells cover every pixel, each in proportion to its area", () => {
  const { u1, u2, offsets, areas } = preview(null, [1, 2], -0.7).cells;
  const bitmap = new Bitmap(500, 500);
  const [x, y] = [Array.from(u1, (u) => 500 * u), Array.from(u2, (u) => 500 - 500 * u)];
  for (let cell = 0; cell < areas.length; cell++) {
    bitmap.polygon(x, y, offsets[cell], offsets[cell + 1], cell + 1);
  }
  const counts = new Array(areas.length + 1).fill(0);
  for (const pixel of bitmap.pixels) counts[pixel]++;
  assert.equal(counts.shift(), 0);
  counts.forEach((count, cell) => {
    // Counting the pixel centres in a convex shape errs by at most its width plus its height.
    const extents = [x, y].map((all) => all.slice(offsets[cell], offsets[cell + 1]));
    const slack = extents.reduce((sum, own) => sum + Math.max(...own) - Math.min(...own), 1);
    assertClose(count, areas[cell] * 500 ** 2, slack);
  });
});

test("discs, rings and lines hold as much ink as their area, in their own colour", () => {
  const [disc, ring, line] = [0, 1, 2].map(() => new Bitmap(40, 40));
  const pixel = pixelOf("#ff8010");
  disc.disc(20.3, 19.6, 9, 0, pixel, 1);
  ring.disc(20.3, 19.6, 9, 8, pixel, 0.5);
  line.line(5, 7.2, 35, 20, pixel, 1);
  assertClose(ink(disc), Math.PI * 81, 1.5);
  assertClose(ink(ring), (Math.PI * 17) / 2, 1);
  assertClose(ink(line), 30, 0.2);
  assert.equal(disc.pixels[20 * 40 + 20], pixel);
});

test("a polyline drops what is straight, and follows a closed curve to a fraction of a pixel", () => {
  const same = Object.assign((value: number) => value, { invert: Number });
  const drawn = (x: number[], y: number[]) => cornersOf({ x: same, y: same })({ x, y });
  assert.deepEqual(drawn([0, 0, 0, 5, 9], [9, 4, 0, 0, 0]).flat(), [0, 9, 0, 0, 9, 0]);
  const angles = Array.from({ length: 1001 }, (_, k) => ((k % 1000) * Math.PI) / 500);
  const [x, y] = [Math.cos, Math.sin].map((f) => angles.map((angle) => 100 * f(angle)));
  const ring = drawn(x, y);
  assert.ok(ring.length > 50 && ring.length < 200);
  ring.slice(1).forEach(([a, b], k) => {
    assertClose(Math.hypot(a + ring[k][0], b + ring[k][1]) / 2, 100, 0.11);
  });
});
