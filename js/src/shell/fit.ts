/** Tells the style sheet how much height everything but the plots takes, so that they fit the rest. */

export function shareHeight(
  { body, middle, stage, plots }: Record<"body" | "middle" | "stage" | "plots", HTMLElement>,
  others: Element[],
  signal: AbortSignal,
): void {
  const measure = () => {
    const around = body.offsetHeight - middle.offsetHeight;
    const beside = stage.offsetHeight - plots.offsetHeight;
    middle.style.setProperty("--lp-around", `${around + 2}px`);
    middle.style.setProperty("--lp-beside", `${beside}px`);
  };
  // A frame later, as browsers report an error when an observer resizes what others observe.
  const observer = new ResizeObserver(() => requestAnimationFrame(measure));
  for (const node of others) observer.observe(node);
  signal.addEventListener("abort", () => observer.disconnect());
}
