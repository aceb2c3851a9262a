// Runs in the page. Records, for each input, the time until its frame has been painted and
// the index then shown, and for each release of the pointer, the time until the result is final.
(() => {
  const times = { frames: [], finals: [], shown: [] };
  const root = document.querySelector(".lorenz-panel");
  const afterPaint = (start, then) =>
    requestAnimationFrame((frameStart) => {
      // A message posted during a frame is handled once that frame has been painted.
      const channel = new MessageChannel();
      channel.port1.onmessage = () => {
        // A pointer's input comes as a frame starts, but a key's waits idly for the next.
        times.frames.push(performance.now() - Math.max(start, frameStart));
        then?.();
      };
      channel.port2.postMessage(null);
    });
  root.addEventListener("input", ({ timeStamp, target }) => {
    const rho = target.name === "rho" ? target.valueAsNumber : null;
    afterPaint(timeStamp, () => {
      const index = root.querySelector("[name=s-gini]").textContent.replace("−", "-");
      if (rho === target.valueAsNumber) times.shown.push([rho, Number(index)]);
    });
  });
  root.addEventListener("pointermove", (event) => {
    if (event.target.matches(".lp-rank") && event.buttons) {
      afterPaint(performance.now());
    }
  });
  root.addEventListener("click", (event) => {
    if (event.target.matches(".lp-chip")) afterPaint(performance.now());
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
  window.take = (name) => times[name].splice(0);

  // Chromium's slowdown does not reach workers, so their answers are held back as long.
  let slowdown = 1;
  window.slowWorkers = (rate) => {
    slowdown = rate;
  };
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (...message) {
    const [asked, hear] = [performance.now(), this.onmessage];
    if (hear) {
      this.onmessage = (event) =>
        setTimeout(() => hear(event), (slowdown - 1) * (performance.now() - asked));
    }
    post.apply(this, message);
  };
})();
