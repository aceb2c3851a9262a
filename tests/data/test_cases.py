"""The files in ../shared/cases give their right Ginis, by upload and from Python."""

import json

import pytest

import lorenz_widget as lw
from lorenz_widget.panel.tables.chosen_table import ColumnChoice
from lorenz_widget.panel.tables.loading import read_file
from tests.conftest import shared_file


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Many rows sit|The weight is")
def test_the_first_remedy_gives_the_right_result():
    listed = shared_file("cases/expected.json")
    for name, expected in json.loads(listed.read_text(encoding="utf-8")).items():
        pending, sheet = read_file(path := listed.with_name(name), name, {})
        choice = sheet["table"]["guess"]
        for doubt in pending.choose(ColumnChoice.from_json(choice)).doubts():
            choice |= doubt["remedy"]
        chosen, period = pending.choose(ColumnChoice.from_json(choice)), choice.get("show")
        assert chosen.doubts(period) == [], name

        table = lw.read_table(path)
        table = table[table[choice["group"]].astype(str) == period] if period else table
        keys = ("columns", "weights", "size", "brackets", "totals", "na_values")
        options = {key: choice[key] for key in keys if key in choice}
        in_python = lw.Allocation.from_frame(table, missing="drop", **options)
        for allocation in (chosen.allocation(period)[0], in_python):
            assert (allocation.weights > 0).sum() == expected["rows"], name
            assert lw.LorenzMap(allocation).gini() == pytest.approx(expected["gini"], abs=1e-5), (
                name
            )
