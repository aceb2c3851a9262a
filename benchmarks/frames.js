// Runs in the page. Records, for each input, the time until its frame has been painted,
// and for each release of the pointer, the time until the result is final.
(() => {
  const times = { frames: [], finals: [] };
  const root = document.querySelector(".lorenz-panel");
  const afterPaint = (start, list) =>
    requestAnimationFrame(() => {
      // A message posted during a frame is handled once that frame has been painted.
      const channel = new MessageChannel();
      channel.port1.onmessage = () => list.push(performance.now() - start);
      channel.port2.postMessage(null);
    });
  root.addEventListener("input", (event) => afterPaint(event.timeStamp, times.frames));
  root.addEventListener("pointermove", (event) => {
    if (event.target.matches(".lp-rank") && event.buttons) {
      afterPaint(performance.now(), times.frames);
    }
  });
  root.addEventListener("click", (event) => {
    if (event.target.matches(".lp-chip")) afterPaint(performance.now(), times.frames);
  });

  let released = null;
  root.addEventListener("pointerup", (event) => {
    released = event.timeStamp;
  });
  new MutationObserver(() => {
    if (released === null || root.dataset.state !== "final") return;
    times.finals.push(performance.now() - released);
    released = null;
  }).observe(root, { attributeFilter: ["data-state"] });
  window.takeTimes = (name) => times[name].splice(0);
})();
