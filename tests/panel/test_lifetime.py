"""When a panel is freed. `tests/browser/test_guest.py` has the same in JupyterLab."""

import gc
import json
import weakref
from unittest.mock import Mock

import ipywidgets
from ipykernel.kernelbase import Kernel
from ipywidgets.embed import embed_data

import lorenz_widget as lw
from lorenz_widget.drawing.display import open_widgets


def hear(comm, *presences):
    for presence in presences:
        content = {"kind": "ping", "presence": presence}
        data = {"method": "custom", "content": content}
        comm.handle_msg({"content": {"data": data}, "buffers": []})


def displayed(panel):
    """A weak reference, the comm and the output."""
    return weakref.ref(panel), panel.comm, panel._repr_mimebundle_()[0]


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

    # Another window still has a view.
    hear(comm := shown().comm, "unshown", "shown", "gone")
    gc.collect()
    assert shown()
    hear(comm, "unshown", "gone")
    assert shown() is None


def test_a_panel_lives_while_an_output_could_show_it_again():
    held, comm, data = displayed(lw.LorenzPanel(preset="class"))
    output = ipywidgets.Output(outputs=[{"output_type": "display_data", "data": data}])
    hear(comm, "unshown", "gone")
    assert held() and open_widgets()[comm.comm_id].get_state()["people"] is None
    output.close()
    hear(displayed(lw.LorenzPanel(preset="class"))[1], "unshown", "gone")
    assert held() is None


def test_an_unshown_panel_works_on_and_keeps_its_data_from_the_browser():
    panel = lw.LorenzPanel({"alimony": [1, 2, 9], "bribes": [0, 5, 30]}, ["alimony", "bribes"])
    hear(panel.comm, "unshown", "gone")
    sent = []
    # ipywidgets 7 sends nothing through a comm that has no kernel.
    panel.comm.kernel = Mock(spec=Kernel)
    panel.comm.send = lambda data, **_: sent.append(data)
    panel.pin("Zelda")
    assert panel.gini > 0.3
    for state in (panel.get_state(), embed_data([panel])["manager_state"]["state"][panel.model_id]):
        assert "alimony" in json.dumps(state)
    # What a page gets when it is reloaded.
    sent.append(open_widgets()[panel.model_id].get_state(drop_defaults=False))
    assert not any(word in json.dumps(sent) for word in ("alimony", "Zelda"))
    panel._repr_mimebundle_()
    assert "Zelda" in json.dumps(sent)
