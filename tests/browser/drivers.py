"""A notebook and a panel, worked as a user would work them."""

import json
import re
import time
import uuid

import nbformat
from playwright.sync_api import expect

from .servers import TOKEN

PATIENCE_MS = 40_000
expect.set_options(timeout=PATIENCE_MS)

_SESSION = "window.jupyterapp.shell.currentWidget.sessionContext"
_EXECUTE = f"""async (code) => {{
  const future = {_SESSION}.session.kernel.requestExecute({{ code }});
  let printed = "";
  future.onIOPub = ({{ content }}) => {{ printed += content.text ?? ""; }};
  const {{ content }} = await future.done;
  if (content.status !== "ok") throw new Error(`${{content.ename}}: ${{content.evalue}}`);
  return printed;
}}"""

# An assertion looks ever more seldom, and describes the whole page each time that it fails.
_UNTIL_FINAL = f"""(root) => new Promise((done) => {{
  const look = () => root.dataset.state === "final" || !root.isConnected
    ? done() : setTimeout(look, 20);
  look();
  setTimeout(done, {PATIENCE_MS});
}})"""

_OPEN = """async (path) => {
  const opened = await window.jupyterapp.commands.execute("docmanager:open", { path });
  await opened.context.ready;
  await opened.sessionContext.ready;
}"""


def write_notebook(folder, *cells):
    name = f"{uuid.uuid4().hex[:8]}.ipynb"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = nbformat.v4.new_notebook(metadata={"kernelspec": kernel})
    notebook.cells = [nbformat.v4.new_code_cell(cell) for cell in cells]
    nbformat.write(notebook, folder / name)
    return name


class Notebook:
    """An open notebook in JupyterLab or Notebook 7."""

    def __init__(self, page, address=None):
        self.page = page
        page.set_default_timeout(PATIENCE_MS)
        if address:
            page.goto(address)
        self.wait_until_idle()

    @classmethod
    def run(cls, page, server, *cells, route="doc/tree"):
        """In the app that the page already shows, if it does, since loading one takes seconds."""
        name = write_notebook(server.folder, "import lorenz_widget as lw", *cells)
        if page.url.startswith(server.url):
            notebook = cls.open(page, name)
        else:
            notebook = cls(page, f"{server.url}/{route}/{name}?token={TOKEN}&reset")
        notebook.page.evaluate("window.jupyterapp.shell.collapseLeft?.()")
        notebook.command("notebook:run-all-cells")
        return notebook

    @classmethod
    def open(cls, page, name):
        page.evaluate(_OPEN, name)
        return cls(page)

    @property
    def name(self):
        return self.page.evaluate("jupyterapp.shell.currentWidget.context.path")

    def wait_until_idle(self):
        self.page.wait_for_function(
            """() => {
              const widget = window.jupyterapp?.shell.currentWidget;
              return widget?.isRevealed && widget.sessionContext?.kernelDisplayStatus === "idle";
            }"""
        )

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args); }",
            [name, arguments],
        )

    def kernel(self, method):
        self.page.evaluate(f"{_SESSION}.session.kernel.{method}()")

    def shut_down(self):
        self.page.evaluate(f"{_SESSION}.shutdown()")

    def close(self):
        self.shut_down()
        self.page.evaluate("window.jupyterapp.shell.currentWidget.dispose()")

    def execute(self, code):
        return self.page.evaluate(_EXECUTE, code)

    def start(self, code):
        """Runs `code` without waiting for it."""
        self.page.evaluate(f"(code) => {{ ({_EXECUTE})(code).catch(() => {{}}); }}", code)

    def value(self, expression):
        return json.loads(self.execute(f"import json; print(json.dumps({expression}))"))

    def wait_for(self, expression):
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not self.value(f"bool({expression})"):
            assert time.monotonic() < deadline, f"Never true: {expression}"
            time.sleep(0.1)


class Panel:
    def __init__(self, page, position=0):
        self.page = page
        self.root = page.locator(".lorenz-panel").nth(position)
        self.status = self.root.locator(".lp-status")
        self.notice = self.root.locator(".lp-notice")
        self.sheet = self.root.locator(".lp-sheet")
        self.index = self.named("s-gini")
        self.index.filter(has_text=re.compile(".")).wait_for(state="attached", timeout=PATIENCE_MS)

    def named(self, name):
        return self.root.locator(f'[name="{name}"]')

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def more(self):
        """Opens the drawer of further choices."""
        self.named("more").click()

    def plot(self, name):
        return self.root.locator(f'[data-plot="{name}"]')

    def painted(self, frames=2):
        wait = "async (frames) => { while (frames--) await new Promise(requestAnimationFrame); }"
        self.page.evaluate(wait, frames)

    def gini(self):
        self.painted()
        return float(self.index.text_content())

    def final(self):
        self.root.evaluate(_UNTIL_FINAL)
        expect(self.root).to_have_attribute("data-state", "final")
        return self.gini()

    def pixels(self, name, layer=0):
        self.painted()
        return self.plot(name).locator("canvas").nth(layer).evaluate("(c) => c.toDataURL()")

    def thumb(self, name, value=None):
        """Where a slider's thumb is, or would be at `value`."""
        return self.named(name).evaluate(
            """(input, value) => {
              const { left, width, top, height } = input.getBoundingClientRect();
              const thumb = 1.1 * Number.parseFloat(getComputedStyle(input).fontSize);
              const along = ((value ?? input.valueAsNumber) - input.min) / (input.max - input.min);
              return [left + thumb / 2 + along * (width - thumb), top + height / 2];
            }""",
            value,
        )

    def drag(self, name, value, *, steps=12, release=True):
        self.named(name).scroll_into_view_if_needed()
        self.page.mouse.move(*self.thumb(name))
        self.page.mouse.down()
        self.page.mouse.move(*self.thumb(name, value), steps=steps)
        if release:
            self.page.mouse.up()

    def set(self, name, value):
        self.named(name).fill(f"{value:g}")

    def choose(self, label):
        self.named("source").select_option(label=label)

    def pick(self, role, column):
        self.named(role).fill(column)
        self.named(role).press("Enter")

    def load(self):
        self.button("Load").click()
        expect(self.sheet).to_be_hidden()

    def upload(self, path):
        self.named("upload").set_input_files(path)

    def drop(self, path):
        """Through the browser's own drag and drop, as from a file manager."""
        box = self.plot("cells").bounding_box()
        data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
        devtools = self.page.context.new_cdp_session(self.page)
        for step in ("dragEnter", "dragOver", "drop"):
            event = {"type": step, "x": box["x"] + 90, "y": box["y"] + 90, "data": data}
            devtools.send("Input.dispatchDragEvent", event)

    def drag_by(self, handle, right, up):
        handle.hover()
        box = handle.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.down()
        self.page.mouse.move(x + right, y - up, steps=8)
        self.page.mouse.up()

    def export(self, label):
        self.button("Export").click()
        with self.page.expect_download() as download:
            self.root.get_by_role("menuitem", name=label).click()
        return download.value.path()
