"""The panel as a guest: among many, after its cell is run again, with no Python, and in a frame."""

import json
import re

import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from tests.browser.drivers import Notebook, Panel
from tests.conftest import ROOT

SECRET = """
def made(name):
    panel = lw.LorenzPanel({name: [1, 2, 9], "b": [0, 5, 30]}, [name, "b"], plots=["cells"])
    panels.append(weakref.ref(panel))
    return panel
"""
COMING_AND_GOING = """
import ipywidgets
from IPython.display import clear_output
for name in "xyz":
    clear_output()
    display(made(name))
display(box := ipywidgets.Box([out := ipywidgets.Output()]))
with out:
    display(made("w"))
"""
ALIVE = "[ref() is not None for ref in panels]"
SAVING = "@jupyter-widgets/jupyterlab-manager:saveWidgetState"


def saved_text(notebook, server):
    notebook.command("docmanager:save")
    return (server.folder / notebook.name).read_text("utf-8")


@pytest.fixture
def saving_lab(lab, lab_page):
    """`lab`, with Save Widget State Automatically turned on."""

    def toggle(on):
        ready = f"jupyterapp.commands.isToggled({json.dumps(SAVING)}) === {json.dumps(on)}"
        lab_page.evaluate("(name) => void jupyterapp.commands.execute(name)", SAVING)
        lab_page.wait_for_function(ready)

    def run(*cells):
        opened = lab(*cells)
        toggle(True)
        return opened

    yield run
    toggle(False)


def test_a_panel_goes_with_its_output_and_no_sooner(saving_lab, lab_server):
    notebook, panel = saving_lab(
        f"import weakref; panels = []; word = 'alim' + 'ony'\n{SECRET}",
        "made(word)",
        "kept = made('bri' + 'bes'); kept",
        "unseen = made('gamb' + 'ling')",
    )
    page = notebook.page
    expect(page.locator(".lorenz-panel")).to_have_count(2)
    assert "alimony" in saved_text(notebook, lab_server)

    panel.export("Page as HTML")
    expect(panel.root).to_contain_text("3 of your rows can be read back from the page")
    panel.button("Export").click()
    panel.root.get_by_role("menuitem", name="Page with rows pooled").click()
    expect(panel.root).to_contain_text("Cannot pool “Your data”: a point needs 5 rows")

    notebook.execute("word = 'pay'")
    page.locator(".jp-CodeCell .cm-content").nth(2).click()
    notebook.command("notebook:run-cell")
    notebook.wait_for(f"{ALIVE} == [False, True, True, True]")
    page.locator(".jp-CodeCell .cm-content").nth(3).click()
    notebook.command("notebook:clear-cell-output")
    notebook.wait_for("kept._presence == 'gone'")
    text = saved_text(notebook, lab_server)
    assert "pay" in text and not re.search("alimony|bribes|gambling", text)

    # The output outlives the notebook's tab, and so must the panel that only it refers to.
    path = notebook.name
    page.evaluate("jupyterapp.shell.currentWidget.dispose()")
    page.wait_for_timeout(1500)
    Notebook.open(page, path)
    Panel(page).set("rho", 0)
    notebook.wait_for("panels[3]().rho == 0")
    assert notebook.value(ALIVE) == [False, True, True, True]
    # Opening it has asked Python for the state of every widget.
    text = saved_text(notebook, lab_server)
    assert '"pay"' in text and not re.search("bribes|gambling", text)


def test_outputs_that_come_and_go_free_only_what_cannot_be_shown_again(lab):
    notebook, _ = lab(f"import weakref; panels = []\n{SECRET}", COMING_AND_GOING)
    shown = notebook.page.locator(".lorenz-panel")
    notebook.wait_for(f"{ALIVE} == [False, False, True, True]")
    notebook.execute("box.children = []")
    notebook.wait_for("panels[3]()._presence == 'gone'")
    expect(shown).to_have_count(1)
    notebook.execute("box.children = [out]")
    expect(shown).to_have_count(2)


def test_thirty_panels_show_and_share_what_is_the_same(saving_lab, lab_server):
    panel = "lw.LorenzPanel(preset='class', rho=k / 40, plots=['points'], controls=['readout'])"
    notebook, _ = saving_lab(f"for k in range(30): display({panel})")
    page = notebook.page
    expect(page.locator(".lorenz-panel")).to_have_count(30)
    notebook.wait_until_idle()
    saved = json.loads(saved_text(notebook, lab_server))
    assert len(saved["cells"][1]["outputs"]) == 31
    assert 300_000 < len(json.dumps(saved["metadata"])) < 1_200_000


def test_after_a_restart_panels_share_a_worker_and_an_upload_says_what_to_do(lab, tmp_path):
    notebook, panel = lab("display(lw.LorenzPanel(), lw.LorenzPanel(plots=['cells']))")
    panels = [panel, Panel(panel.page, 1)]
    assert [each.final() for each in panels] == [0.591, 0.591]
    notebook.kernel("restart")
    notebook.wait_until_idle()
    for each in panels:
        each.set("rho", 0)
    assert [each.final() for each in panels] == [0.52, 0.52]
    assert len(panel.page.workers) == 1
    (tmp_path / "rows.csv").write_text("a,b\n1,2\n3,4\n")
    panel.upload(tmp_path / "rows.csv")
    expect(panel.sheet.get_by_role("alert")).to_contain_text("run the panel's cell again")
    expect(panel.sheet.get_by_text("Uploading…")).to_be_hidden()


def test_the_manuals_frame_is_filled_in_the_sites_theme(page, tmp_path):
    lw.LorenzPanel().to_html(tmp_path / "panel.html")
    recipe = re.search(r"```html\n(.*?)```", (ROOT / "docs/hosts.md").read_text("utf-8"), re.S)[1]
    (tmp_path / "site.html").write_text(f"<!doctype html><h1>A course</h1>{recipe}")
    page.emulate_media(color_scheme="dark")
    page.goto((tmp_path / "site.html").as_uri())
    frame = page.locator("iframe").element_handle().content_frame()
    panel = Panel(frame)
    panel.final()
    expect(panel.root).to_have_attribute("data-theme", "light")
    assert "ignored" not in panel.root.text_content()
    expect(frame.locator("h1")).to_be_hidden()
    inner, outer = panel.root.bounding_box(), page.locator("iframe").bounding_box()
    assert inner == pytest.approx(outer, abs=2)
    assert frame.evaluate("document.documentElement.scrollHeight <= innerHeight")
    credit = frame.get_by_text("Fan, Henry, Pass and Rivero")
    expect(credit).to_be_hidden()
    frame.get_by_role("button", name="Credits").click()
    expect(credit).to_be_visible()

    page.emulate_media(color_scheme="light")
    frame.evaluate("location.hash = 'theme=dark'")
    expect(panel.root).to_have_attribute("data-theme", "dark")
    expect(frame.locator("h1")).to_be_visible()
