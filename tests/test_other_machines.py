"""Pyodide's 32-bit indices and lack of threads, and Windows' encodings and open files, imitated."""

import io
import sys
import threading
import warnings
from types import SimpleNamespace

import numpy as np
import pandas as pd
import psutil
import pytest

import lorenz_widget as lw
from lorenz_widget import launcher, scf, surveys
from lorenz_widget.allocations import synthetic_survey
from lorenz_widget.allocations.summary import parts_minding_the_poorest
from lorenz_widget.transport.plane.mesh import Mesh
from lorenz_widget.transport.points import merge_points
from lorenz_widget.transport.space.diagram import diagram


@pytest.fixture
def short_indices(monkeypatch):
    """NumPy gives indices of 32 bits, and refuses longer ones where it needs an index."""

    def short(result):
        if isinstance(result, tuple):
            return tuple(map(short, result))
        long = getattr(result, "dtype", None) == np.int64
        return result.astype(np.int32) if long else result

    def unique(values, *arguments, **options):
        found = np.unique(values, *arguments, **options)
        return (found[0], *short(found[1:])) if isinstance(found, tuple) else found

    def bincount(indices, *arguments, **options):
        assert np.max(indices, initial=0) < 2**31
        return short(np.bincount(indices, *arguments, **options))

    def ravel_multi_index(indices, shape):
        assert np.prod(shape, dtype=float) < 2**31
        return short(np.ravel_multi_index(indices, shape))

    own = {each.__name__: each for each in (unique, bincount, ravel_multi_index)}
    for name in ("arange", "argsort", "flatnonzero", "searchsorted", "cumsum"):
        own[name] = lambda *a, name=name, **k: short(getattr(np, name)(*a, **k))
    # Only in our modules: compiled libraries would crash.
    imitation = SimpleNamespace(**vars(np) | own | {"intp": np.int32})
    for name, module in list(sys.modules.items()):
        if name.startswith("lorenz_widget") and vars(module).get("np") is np:
            monkeypatch.setattr(module, "np", imitation)


def rows(count, resources=2):
    return np.random.default_rng(0).lognormal(size=(count, resources))


def test_distinct_rows_stay_apart(short_indices):
    points = rows(300_000)
    assert len(merge_points(points, np.ones(len(points)))[0]) == len(points)
    weights = np.full(len(points), 1 / len(points))
    apart = np.r_[points[:-40] * 1e-9 + 1, 10.0 ** np.arange(-40, 40).reshape(-1, 2)]
    assert parts_minding_the_poorest(apart, weights, 100).max() >= 10


def test_a_large_mesh_pairs_its_edges(short_indices):
    mesh = Mesh.of_columns(rows(70_000))
    triangles = mesh.origin[mesh.sides(np.unique(mesh.face, return_index=True)[1][:-1])].T
    for each in (mesh, Mesh.of_triangles(triangles.astype(np.int32))):
        inner = np.flatnonzero(each.face < each.face.max())
        assert (each.origin[each.following[inner]] == each.origin[inner ^ 1]).all()


def test_the_solvers_give_the_same_results(request):
    cases = [lw.Allocation(rows(400)), lw.Allocation(rows(40, 3))]
    expected = [lw.LorenzMap(each).gini() for each in cases]
    request.getfixturevalue("short_indices")
    assert [lw.LorenzMap(each).gini() for each in cases] == pytest.approx(expected, abs=1e-8)


@pytest.mark.slow
def test_many_solids_fill_the_cube(short_indices):
    points = np.random.default_rng(0).random((47_000, 3))
    assert diagram(points, (points**2).sum(axis=1) / 2).volumes.sum() == pytest.approx(1)


def test_many_strata_stay_apart(request):
    people = np.arange(100_000)
    allocation, design = lw.Allocation(rows(len(people), 1)), {"strata": people // 2}
    expected = surveys.estimate_gini(allocation, resampling=surveys.Linearization(**design))
    request.getfixturevalue("short_indices")
    found = surveys.estimate_gini(allocation, resampling=surveys.Linearization(**design))
    assert found.standard_error == pytest.approx(expected.standard_error)


def test_nothing_needs_a_thread(monkeypatch):
    def refuse(_thread):
        raise RuntimeError("can't start new thread")

    wave = synthetic_survey(50).rename(columns={"wealth": "assets"}).assign(implicate=1)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    monkeypatch.setattr("tqdm.std.tqdm.monitor", None)
    monkeypatch.setattr("tqdm.auto.tqdm.monitor", None)
    monkeypatch.setattr(scf, "load", lambda *_, **__: wave)
    with warnings.catch_warnings(action="error", category=RuntimeWarning):
        assert lw.sweep(lw.Allocation(rows(9)), rho=[0, 0.5]).gini.size == 2
    panel = lw.LorenzPanel()
    assert panel._responder.reply({"kind": "scf"}, [])[0].get("shown")
    assert panel.names == ("income", "assets")


def test_a_path_that_the_terminal_cannot_spell_is_no_error(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), "cp1252"))
    launcher.main(["--page", str(page := tmp_path / "Иван" / "p.html")])
    sys.stdout.flush()
    assert page.exists()
    assert b"p.html" in written.getvalue()


@pytest.mark.parametrize("writer", ["to_parquet", "to_stata", "to_excel"])
def test_a_damaged_file_is_closed(writer, tmp_path):
    path = tmp_path / "table.xlsx"
    getattr(pd.DataFrame(rows(500), columns=["a", "b"]), writer)(path)
    path.write_bytes(path.read_bytes()[:-2000])
    # While the error is held, so is whatever its traceback refers to.
    with pytest.raises(lw.InputError) as _held:
        lw.read_table(path)
    assert str(path) not in [file.path for file in psutil.Process().open_files()]
