import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lorenz_widget as lw
from lorenz_widget.data import MAX_BYTES
from lorenz_widget.panel.final import final_arrays
from tests.panel.strategies import damaged, junk

CSV = b"income,wealth,weight,year\n1,0,1,2020\n2,5,2,2020\n4,-1,1,2021\n9,30,1,2021\n,3,1,2021\n"
CHOICE = {"columns": ["income", "wealth"], "weights": "weight", "group": "year"}
SCENE = {"dataset": "class", "rho": 0, "sigma1": 1, "sigma2": 1, "people": [[1, 2], [3, 1], [5, 9]]}
CONVERSATION = [
    {"kind": "begin", "token": "t", "name": "people.csv", "size": len(CSV)},
    {"kind": "chunk", "token": "t", "offset": 0},
    {"kind": "read", "token": "t", "options": {"decimal": ".", "header": "0"}},
    {"kind": "check", "token": "t", "choice": CHOICE},
    {"kind": "solve", "token": "t", "choice": CHOICE | {"negative": "zero"}},
    {"kind": "load", "token": "t"},
    {"kind": "group", "dataset": "data-1", "group": "2021"},
    {"kind": "reopen", "token": "u", "dataset": "data-1"},
    {"kind": "final", "scene": SCENE, "rank": [0.5, 0.5]},
    {"kind": "compare", "scene": SCENE, "other": SCENE | {"rho": 1}},
    {"kind": "code"},
]


def ask(panel, request, *buffers):
    reply, sent = panel._responder.reply(request, buffers)
    json.dumps(reply, allow_nan=False)
    arrays = [np.frombuffer(buffer, "<f4") for buffer in sent]
    return reply | dict(zip(reply["arrays"], arrays, strict=True))


def upload(panel, content, name="people.csv"):
    ask(panel, {"kind": "begin", "token": "t", "name": name, "size": len(content)})
    for offset in range(0, len(content), 16):
        ask(panel, {"kind": "chunk", "token": "t", "offset": offset}, content[offset : offset + 16])
    return ask(panel, {"kind": "read", "token": "t", "options": {}})


def test_an_upload_changes_the_panel_only_when_loaded(panel):
    table = upload(panel, CSV)["table"]
    assert table["head"][1] == ["2", "5", "2", "2020"]
    assert table["guess"].items() >= CHOICE.items()
    check = ask(panel, CONVERSATION[3])
    assert (check["negatives"], check["notes"][1]) == (1, "4 of 5 rows used, weighted by “weight”.")
    assert "error" not in ask(panel, CONVERSATION[4])
    assert panel._dataset == "lognormal"
    assert "error" not in ask(panel, CONVERSATION[5])
    assert panel.allocation.values.tolist() == [[1, 0], [2, 5], [4, 0], [9, 30]]


def test_an_upload_stays_under_the_taxes_as_in_a_page_but_a_load_does_not():
    panel = lw.LorenzPanel(preset="tax", threshold1=1)
    for request in CONVERSATION[:6]:
        ask(panel, request, CSV)
    assert (panel._dataset, panel.tax1, panel.threshold1) == ("data-1", 0.3, 1)
    assert "tax" in panel.controls
    panel.load(lw.Allocation([[1, 2], [3, 5]]))
    assert (panel.tax1, "tax" in panel.controls) == (0, False)


def test_the_whole_conversation_is_answered(panel):
    assert [ask(panel, request, CSV).get("error") for request in CONVERSATION] == [None] * 11
    assert len(panel.allocation) == 2


def test_an_ambiguous_file_becomes_a_question(panel):
    reading = upload(panel, b"income;wealth\n1,234;2,500\n3,100;9,750\n")
    assert "decimal" in [choice["option"] for choice in reading["choices"]]
    for decimal, first in [(",", "1.234"), (".", "1234")]:
        again = ask(panel, {"kind": "read", "token": "t", "options": {"decimal": decimal}})
        assert again["table"]["head"][0][0] == first


def test_a_lost_chunk_and_an_oversized_file_are_refused(panel):
    ask(panel, CONVERSATION[0])
    assert "lost on the way" in ask(panel, CONVERSATION[1] | {"offset": 16}, CSV[16:])["error"]
    assert "Only part" in ask(panel, CONVERSATION[2])["error"]
    assert "the limit is" in ask(panel, CONVERSATION[0] | {"size": MAX_BYTES + 1})["error"]


@pytest.mark.parametrize("ending", ["cancel", "load", "close"])
def test_an_upload_leaves_no_file_behind(panel, ending, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    upload(panel, CSV, name="../people.csv")
    assert len(list(tmp_path.iterdir())) == 1
    ask(panel, CONVERSATION[4])
    if ending == "close":
        panel.close()
    else:
        ask(panel, {"kind": ending, "token": "t"})
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("failure", "message"),
    [(lw.SolveError("Stalled."), "Stalled."), (KeyboardInterrupt, "interrupted")],
)
def test_a_failed_solve_is_reported_and_loads_nothing(panel, monkeypatch, failure, message):
    def fail(*_, **__):
        raise failure

    upload(panel, CSV)
    monkeypatch.setattr("lorenz_widget.panel.catalog.LorenzMap", fail)
    assert message in ask(panel, CONVERSATION[4])["error"]
    assert "error" in ask(panel, CONVERSATION[5])
    assert (panel._dataset, panel._datasets) == ("lognormal", panel._built_in)


def test_final_shares_are_exact_at_the_rank(panel):
    final = ask(panel, {"kind": "final", "scene": panel._scene.to_json(), "rank": [0.333, 0.5]})
    shares = final["shares1"].reshape(len(final["r1"]), len(final["r2"]))
    at = np.abs(final["r1"] - 0.333).argmin(), 50
    assert shares[at] == pytest.approx(panel.lorenz_map((0.333, 0.5))[0], abs=1e-7)


def test_a_rank_within_rounding_of_the_grid_adds_no_line_to_it(panel):
    """The browser divides by the gaps between lines."""
    final = ask(panel, {"kind": "final", "scene": panel._scene.to_json(), "rank": [0.35, 0.57]})
    assert len(final["r1"]) == len(final["r2"]) == 101


def test_cells_are_sent_only_where_the_browser_will_draw_them(monkeypatch):
    solved = lw.LorenzMap(lw.Allocation([(1, 2), (3, 1), (4, 5)]))

    def sent(picture):
        return "offsets" in final_arrays(solved, (0.5, 0.5), with_cells=picture)

    assert sent(True) and not sent(False)
    monkeypatch.setattr("lorenz_widget.panel.final.MOST_DRAWN_CELLS", 2)
    assert not sent(True)


def test_a_comparison_puts_the_scene_first_and_the_other_second(panel):
    """A flat tax that is paid back in equal parts raises every share of independent resources."""
    other = {"dataset": "class", "rho": 0, "sigma1": 1, "sigma2": 1}
    other["people"] = [[1, 1], [1, 9], [9, 1], [9, 9]]
    scene = other | {"tax1": 0.5, "tax2": 0.5}
    verdict = ask(panel, {"kind": "compare", "scene": scene, "other": other})
    for order in ("ranks", "shares"):
        assert [place is not None for place in verdict[order]] == [True, False]


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.data())
@pytest.mark.slow
def test_a_damaged_request_gets_an_answer_or_a_clear_error(data):
    position = data.draw(st.integers(0, len(CONVERSATION) - 1))
    request = data.draw(damaged(CONVERSATION[position]) | junk)
    panel = lw.LorenzPanel()
    for earlier in CONVERSATION[: position if position < 8 else 0]:
        ask(panel, earlier, CSV)
    reply, _ = panel._responder.reply(request, [CSV])
    panel.close()
    assert "unexpectedly" not in reply.get("error", "")
