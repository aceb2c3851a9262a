"""When a panel is freed. `tests/browser/test_guest.py` has the same in JupyterLab."""

import gc
import json
import weakref

import ipywidgets
from ipywidgets.embed import embed_data

import lorenz_widget as lw

UNSHOWN = {"content": {"data": {"method": "custom", "content": {"kind": "unshown"}}}, "buffers": []}


def test_a_panel_lives_while_it_is_shown_or_referred_to():
    makers = [lw.LorenzPanel() for _ in range(4)]
    unused, shown, boxed, kept = map(weakref.ref, makers)
    panel, box = makers[3], ipywidgets.Box([makers[2]])
    makers[1]._repr_mimebundle_()
    del makers
    gc.collect()
    assert unused() is None
    assert shown().comm and boxed() is box.children[0] and kept() is panel
    assert ipywidgets.Widget.get_manager_state()["state"][panel.model_id]["state"]["rho"] == 0.6

    comm = shown().comm
    comm.handle_msg(UNSHOWN)
    assert shown() is None


def test_an_unshown_panel_works_on_and_keeps_its_data_from_the_browser():
    panel = lw.LorenzPanel({"alimony": [1, 2, 9], "bribes": [0, 5, 30]}, ["alimony", "bribes"])
    panel.comm.handle_msg(UNSHOWN)
    panel.pin("Zelda")
    assert panel.gini > 0.3
    assert not any(word in json.dumps(panel.get_state()) for word in ("alimony", "Zelda"))
    assert "alimony" in json.dumps(embed_data([panel])["manager_state"]["state"][panel.model_id])
    panel.comm.handle_msg(UNSHOWN)
    panel._repr_mimebundle_()
    assert "Zelda" in json.dumps(panel.get_state())
