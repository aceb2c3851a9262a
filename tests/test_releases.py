"""What each release stored opens today, with the numbers that the release gave.

Only public names are used. `tests/browser/test_releases.py` has the addresses and the CSV.
"""

import json
import pickle

import pytest
import xarray as xr

import lorenz_widget as lw
from lorenz_widget import figures
from tests.panel.stored import samples

RELEASES = sorted(samples.FOLDER.glob("release-*"))
# The second release made the lognormal's grid and the ILF more accurate, in the fourth decimal.
TOLERANCES = {"release-1": 2e-4, "release-2": 1e-6}
SETTINGS = [
    pytest.param(sample, TOLERANCES[release.name], id=f"{release.name}: {name}")
    for release in RELEASES
    for name, sample in json.loads((release / "settings.json").read_text("utf-8")).items()
]


def assert_gives(panel, stored, tolerance):
    found = samples.numbers(panel, stored["traits"])
    assert (found["resources"], list(found["pins"])) == (stored["resources"], list(stored["pins"]))
    for name, value in stored["traits"].items():
        expected = pytest.approx(value, abs=1e-9) if isinstance(value, float) else value
        assert found["traits"][name] == expected, name
    assert [found["gini"], *found["map"]] == pytest.approx(
        [stored["gini"], *stored["map"]], abs=tolerance
    )
    for name, values in stored["pins"].items():
        assert found["pins"][name] == pytest.approx(values, abs=tolerance), name


@pytest.mark.parametrize(("sample", "tolerance"), SETTINGS)
def test_settings_open_with_the_same_numbers(sample, tolerance):
    data = [samples.DATA[name]() for name in sample["data"]]
    panel = lw.LorenzPanel.from_settings(sample["settings"], *data)
    assert_gives(panel, sample["numbers"], tolerance)
    if "after the tour" in sample:
        panel.step = 0
        assert_gives(panel, sample["after the tour"], tolerance)


@pytest.fixture(scope="module")
def todays():
    with (
        pytest.warns(lw.DataWarning, match="pool 2 imputations"),
        pytest.warns(lw.DataWarning, match="too small for δ = 5"),
    ):
        return {name.replace(" ", "_"): found for name, found in samples.datasets(len(RELEASES))}


@pytest.mark.parametrize(
    "path",
    sorted(samples.FOLDER.glob("release-*/*.nc")),
    ids=lambda path: f"{path.parent.name}: {path.stem}",
)
def test_a_dataset_is_part_of_todays_and_can_be_drawn(path, todays):
    stored, today = xr.load_dataset(path), todays[path.stem]
    for name, variable in stored.variables.items():
        xr.testing.assert_allclose(
            variable, today.variables[name], atol=TOLERANCES[path.parent.name]
        )
    assert stored.attrs["format_version"] <= today.attrs["format_version"]
    drawn = figures.lines(stored.gini.isel(delta=0)) if "rho" in stored else figures.indices(stored)
    assert drawn.marks


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_pickled_maps_open_and_their_allocations_can_be_changed(release):
    for solved, gini, described in pickle.loads((release / "maps.pickle").read_bytes()):
        assert (solved.gini(), repr(solved.allocation)) == (pytest.approx(gini), described)
        halved = lw.LorenzMap(solved.allocation.taxed(0.5))
        assert halved.marginal_gini() == pytest.approx(solved.marginal_gini() / 2)
