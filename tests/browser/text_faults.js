/** Run before a page loads. `textFaults()` then lists the panel's cut and overprinted words. */

const painted = new WeakMap();
const { fillText, clearRect, putImageData } = CanvasRenderingContext2D.prototype;
Object.assign(CanvasRenderingContext2D.prototype, {
  clearRect(...box) {
    painted.set(this.canvas, []);
    clearRect.apply(this, box);
  },
  putImageData(...image) {
    painted.set(this.canvas, []);
    putImageData.apply(this, image);
  },
  fillText(text, x, y) {
    const size = this.measureText(text);
    const corners = [
      [x - size.actualBoundingBoxLeft, y - size.actualBoundingBoxAscent],
      [x + size.actualBoundingBoxRight, y + size.actualBoundingBoxDescent],
    ].map((corner) => this.getTransform().transformPoint(new DOMPoint(...corner)));
    painted.get(this.canvas)?.push({ text, corners });
    fillText.call(this, text, x, y);
  },
});

function wordsOnCanvas(canvas) {
  const { left, top, width } = canvas.getBoundingClientRect();
  const scale = width / canvas.width;
  // A single letter names a person or a handle, which goes where the reader puts it.
  const words = (painted.get(canvas) ?? []).filter(({ text }) => text.length > 2);
  return words.map(({ text, corners: [a, b] }) => {
    const [x, y] = [left + a.x * scale, top + a.y * scale];
    const box = new DOMRect(x, y, (b.x - a.x) * scale, (b.y - a.y) * scale);
    return { text, box, holder: canvas };
  });
}

/** A line's box is taller than its letters, and neighbouring lines may share that room. */
function inked({ x, y, width, height }, turned) {
  return turned
    ? new DOMRect(x + 0.2 * width, y, 0.6 * width, height)
    : new DOMRect(x, y + 0.2 * height, width, 0.6 * height);
}

function wordsInElements(root) {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const found = [];
  while (walker.nextNode()) {
    const { data, parentElement: holder } = walker.currentNode;
    if (!data.trim() || !holder.checkVisibility({ visibilityProperty: true })) continue;
    const range = document.createRange();
    range.selectNode(walker.currentNode);
    for (const box of range.getClientRects()) {
      found.push({ text: data, box: inked(box, holder.hasAttribute("transform")), holder });
    }
  }
  return found;
}

function holds(outer, { left, right, top, bottom }) {
  const across = left >= outer.left - 1 && right <= outer.right + 1;
  return across && top >= outer.top - 1 && bottom <= outer.bottom + 1;
}

/** "scrolled" where a reader can bring it into sight. */
function fate({ box, holder }, root) {
  for (let node = holder; node !== root.parentElement; node = node.parentElement) {
    const { overflowY, contain } = getComputedStyle(node);
    const clips = node === root || overflowY !== "visible" || /strict|paint/.test(contain);
    if (clips && !holds(node.getBoundingClientRect(), box)) {
      return overflowY === "auto" ? "scrolled" : "clipped";
    }
  }
  return "shown";
}

function isCutInField(field) {
  if (field.tagName !== "SELECT") {
    return field.scrollWidth > field.clientWidth + 1 || field.scrollHeight > field.clientHeight + 2;
  }
  const { font, paddingLeft, paddingRight } = getComputedStyle(field);
  const ruler = Object.assign(new OffscreenCanvas(1, 1).getContext("2d"), { font });
  const room = field.clientWidth - Number.parseFloat(paddingLeft) - Number.parseFloat(paddingRight);
  return ruler.measureText(field.selectedOptions[0]?.text ?? "").width > room + 2;
}

function overlap(a, b) {
  const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  return across > 1.5 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1.5;
}

window.textFaults = () => {
  const root = document.querySelector(".lorenz-panel");
  const visible = (selector) =>
    [...root.querySelectorAll(selector)].filter((node) => node.checkVisibility());
  const words = [...wordsInElements(root), ...visible("canvas").flatMap(wordsOnCanvas)];
  const { shown = [], clipped = [] } = Object.groupBy(words, (word) => fate(word, root));
  return [
    ...clipped.map(({ text }) => `clipped: ${text}`),
    ...words
      .filter(({ text, holder }) => text.endsWith("…") && holder.closest("figure"))
      .map(({ text }) => `shortened: ${text}`),
    ...visible("select, textarea, input[type=text]")
      .filter(isCutInField)
      .map((field) => `cut: ${field.value}`),
    ...shown.flatMap((word, k) =>
      shown
        .slice(k + 1)
        .filter((other) => other.text !== word.text && overlap(word.box, other.box))
        .map((other) => `overprinted: ${word.text} and ${other.text}`),
    ),
  ];
};
