// `views` lists the cell's last widget outputs: null for those that are not ours.
const VIEW = "application/vnd.jupyter.widget-view+json";
const here = document.currentScript;
const area = here?.closest(".jp-OutputArea");
const before = (root, selector) =>
  [...(root?.querySelectorAll(selector) ?? [])].filter(
    (node) => node.compareDocumentPosition(here) & Node.DOCUMENT_POSITION_FOLLOWING,
  );
const tags = before(here?.ownerDocument, `script[type="${VIEW}"]`);
const outputs = before(area, ":scope > * > .jp-OutputArea-output.lm-Panel");

for (const view of views.reverse()) {
  const output = outputs.pop();
  if (!view) continue;
  const tag = tags.findLastIndex((node) => node.textContent.includes(view.id));
  if (output) {
    // JupyterLab leaves bare text in an output whose widget is loading, or gone.
    const show = () => {
      if (output.firstElementChild || !output.textContent) return;
      output.innerHTML = `<div class="lorenz-still">${view.image}
        <p style="opacity: 0.7">Run the notebook to bring this picture to life.</p></div>`;
    };
    const failed = () => output.textContent.startsWith("Error") && show();
    new MutationObserver(failed).observe(output, { childList: true });
    failed();
    setTimeout(show, 1500);
  } else if (tag >= 0) {
    // An export's widget manager, if it loads, puts the view in an element before its tag.
    const [node] = tags.splice(tag, 1);
    node.insertAdjacentHTML("beforebegin", `<div>${view.image}</div>`);
    const still = node.previousElementSibling;
    const live = () => still.nextElementSibling?.firstElementChild && still.remove();
    new MutationObserver(live).observe(node.parentNode, { childList: true, subtree: true });
  } else if (view.box && here?.closest(".jp-OutputArea:not(.lm-Widget), .cell-output")) {
    here.insertAdjacentHTML("afterend", view.image);
  }
}
