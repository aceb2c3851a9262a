/** Building elements. Children that are strings become text, so users' words are never markup. */

/** An element, a part of the panel that has one, or text. */
type Child = Node | { element: Node } | string | null;
/** `help` is a control's sentence, for the help line and for screen readers. */
type Attributes = Record<string, string | number | boolean | null>;
type TagName = keyof HTMLElementTagNameMap;

/** `selector` is a tag and its classes, as in "div.lp-row". */
export function element<Tag extends TagName>(
  selector: Tag | `${Tag}.${string}`,
  ...parts: (Attributes | Child)[]
): HTMLElementTagNameMap[Tag] {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag as Tag);
  if (classes.length) node.className = classes.join(" ").trim();
  for (const part of parts) {
    if (typeof part === "string" || part instanceof Node) node.append(part);
    else if (part?.element instanceof Node) node.append(part.element);
    else if (part) setAttributes(node, part as Attributes);
  }
  return node;
}

function setAttributes(node: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== null && value !== false) setAttribute(node, name, value === true ? "" : value);
  }
}

export function button(
  label: Child,
  help: string,
  onClick: () => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const node = element("button", { type: "button", help, ...attributes }, label);
  node.addEventListener("click", onClick);
  return node;
}

/** A quiet button that shows only an icon, and has `label` for screen readers. */
export function iconButton(
  name: keyof typeof ICONS,
  label: string,
  help: string,
  onClick: () => void,
): HTMLButtonElement {
  return button(icon(name), help, onClick, { class: "lp-quiet", "aria-label": label });
}

/** Play, which `set` turns into Pause and back. */
export function playButton(help: string, onClick: () => void, attributes: Attributes = {}) {
  const node = button(null, help, onClick, { class: "lp-quiet", ...attributes });
  const set = (playing: boolean) => {
    setAttribute(node, "aria-pressed", playing);
    node.replaceChildren(icon(playing ? "pause" : "play"));
  };
  set(false);
  return { element: node, set };
}

/** A patch of a colour that explains it. */
export function swatch(className: string, colour: string): HTMLElement {
  const node = element(`span.${className}`);
  node.style.background = colour;
  return node;
}

export function checkbox(
  name: string,
  label: Child,
  help: string,
  onChange: (on: boolean) => void,
) {
  const input = element("input", { type: "checkbox", name, help });
  input.addEventListener("change", () => onChange(input.checked));
  return { input, element: element("label.lp-check.lp-row.lp-muted", input, label) };
}

/** A line that says how things stand, or what is wrong. */
export function report() {
  const node = element("p.lp-report", { role: "status" });
  const say = (text: string, isProblem = false) => {
    setText(node, text);
    node.classList.toggle("lp-problem", isProblem);
  };
  return { element: node, say };
}

/** A sentence that keeps the room of its `longest` form, so that a change moves nothing below. */
export function steady(...before: Child[]) {
  const text = element("span");
  const node = element("p.lp-steady", element("span", ...before, text));
  const say = (sentence: string, longest: string) => {
    setText(text, sentence);
    setAttribute(node, "data-longest", longest);
  };
  return { element: node, say };
}

/** Calls `close` when the focus leaves a pop-up and its opener, which `node` holds. */
export function onLeaving(node: HTMLElement, close: () => void): void {
  // Safari gives a clicked button no focus, which would close the pop-up before the click lands.
  node.addEventListener("mousedown", (event) => event.preventDefault());
  node.addEventListener("focusout", ({ relatedTarget }) => {
    if (!node.contains(relatedTarget as Node | null)) close();
  });
}

/** For a box of fixed size in a row or grid. Wrapped, a change of its text lays out nothing else. */
export function confined(box: HTMLElement): HTMLElement {
  return element("span.lp-confined", box);
}

const ICONS = {
  play: "M5 3.5v9l7.5-4.5z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  close: "M4 4l8 8M12 4l-8 8",
  expand: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  enlarge: "M9.5 3h3.5v3.5M13 3L9.2 6.8M6.5 13H3V9.5M3 13l3.8-3.8",
  shrink: "M13 6.5H9.5V3M9.5 6.5l4-4M3 9.5h3.5V13M6.5 9.5l-4 4",
  down: "M4 6.5l4 4 4-4",
};

export function icon(name: keyof typeof ICONS): SVGElement {
  const [svg, path] = ["svg", "path"].map((tag) =>
    document.createElementNS("http://www.w3.org/2000/svg", tag),
  );
  setAttributes(svg, {
    viewBox: "0 0 16 16",
    "aria-hidden": "true",
    class: `lp-icon lp-icon-${name}`,
  });
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

// Writing only what changed spares the browser a layout on most frames of a drag.

export function setText(node: Node, text: string): void {
  const own =
    node.firstChild instanceof Text && !node.firstChild.nextSibling ? node.firstChild : node;
  if (own.textContent !== text) own.textContent = text;
}

export function setAttribute(node: Element, name: string, value: string | number | boolean): void {
  const attribute = name === "help" ? "aria-description" : name;
  if (node.getAttribute(attribute) !== String(value)) node.setAttribute(attribute, String(value));
}

export function show(node: Element, visible: boolean): void {
  node.toggleAttribute("hidden", !visible);
}

/** Tells whether any of a list of values differs from the last time it was asked. */
export function changeDetector(): (...inputs: unknown[]) => boolean {
  let last: unknown[] | null = null;
  return (...inputs) => {
    const changed = last?.length !== inputs.length || last.some((old, k) => old !== inputs[k]);
    last = inputs;
    return changed;
  };
}

export function uniqueId(): string {
  return `lp-${Math.random().toString(36).slice(2)}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
