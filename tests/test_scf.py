"""Every download here comes from a server on loopback."""

import io
import socket
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pandas as pd
import pytest

from lorenz_widget import Allocation, DataWarning, InputError, scf
from lorenz_widget.surveys import ReplicateWeights, by_group, estimate_gini
from tests.samples import gini_by_pairs


def extract(ids=("YY1", "Y1"), income=50.5):
    """A synthetic extract of two households."""
    rows = [
        (household, 10 * household + k, 100.5, 30 + household, race, income + k, 900, -7, 3)
        for household, race in ((1, 2), (12, 5))
        for k in range(1, 6)
    ]
    names = [*ids, "WGT", "AGE", "RACE", "INCOME", "ASSET", "NETWORTH", "EDCL"]
    return pd.DataFrame(rows, columns=names)


def zipped(frame, year):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(f"SCFP{year}.csv", frame.to_csv(index=False))
    return content.getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        status, body, length = self.server.files.get(self.path, (404, b"Not found", 9))
        self.send_response(status)
        if length is not None:
            self.send_header("Content-Length", str(length))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Board(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.files, self.requests = {}, []
        self.url = f"http://127.0.0.1:{self.server_port}/files"

    def publish(self, year, body):
        self.answer(year, 200, body, len(body))

    def answer(self, year, status, body, length):
        self.files[f"/files/scfp{year}excel.zip"] = status, body, length


@pytest.fixture
def cache(tmp_path):
    return tmp_path / "cache"


@pytest.fixture(autouse=True)
def board(cache, monkeypatch):
    with Board() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("LORENZ_WIDGET_SCF_URL", server.url)
        monkeypatch.setenv("LORENZ_WIDGET_CACHE", str(cache))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server
        server.shutdown()


@pytest.fixture
def dead_url():
    """A port that is ours, and on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"


@pytest.mark.slow
def test_the_published_extract(board, scf_zip, scf_frame):
    board.publish(2022, scf_zip.read_bytes())
    table = scf.load(2022)
    tidy = ["year", "household", "implicate", "weight", "income", "assets", "net_worth", "age"]
    assert list(table) == [*tidy, "race"]
    assert (table["year"] == 2022).all()
    assert (table.groupby("household")["implicate"].sum() == 15).sum() == 4595
    original = scf_frame[["implicate", "WGT", "INCOME", "ASSET", "NETWORTH", "AGE"]]
    assert table[tidy[2:]].to_numpy() == pytest.approx(original.to_numpy(), rel=1e-14)
    assert (table["race"].cat.codes + 1 == scf_frame["RACE"]).all()


def test_waves_are_fetched_once_and_stacked(board, cache, capsys):
    board.publish(1989, zipped(extract(("XX1", "X1")), 1989))
    board.publish(2019, zipped(extract(), 2019))
    assert scf.cached() == {}
    table = scf.load([2019, 1989], extra="edcl")
    assert "SCF 1989: 100%" in capsys.readouterr().err
    assert table["year"].tolist() == [2019] * 10 + [1989] * 10
    assert table["household"].tolist() == ([1] * 5 + [12] * 5) * 2
    assert table["implicate"].tolist() == [1, 2, 3, 4, 5] * 4
    assert table["race"].unique().tolist() == ["Black", "Other"]
    assert (table["edcl"] == 3).all()
    assert list(scf.cached().items()) == [(y, cache / f"scfp{y}excel.zip") for y in (1989, 2019)]
    pd.testing.assert_frame_equal(scf.load([2019, 1989], extra=["EDCL"]), table)
    assert len(board.requests) == 2


def test_arguments_win_over_the_environment(board, cache, tmp_path, dead_url, monkeypatch, capsys):
    monkeypatch.setenv("LORENZ_WIDGET_SCF_URL", dead_url)
    board.answer(2022, 200, zipped(extract(), 2022), None)
    path = scf.fetch(2022, cache=tmp_path / "own", base_url=board.url + "/", progress=False)
    assert scf.cached(tmp_path / "own") == {2022: path}
    assert not cache.exists()
    assert capsys.readouterr().err == ""


WHOLE = zipped(extract(), 2022)


@pytest.mark.parametrize(
    ("status", "body", "length", "cause"),
    [
        (404, b"", 0, "no such file"),
        (503, b"busy", 4, "error 503"),
        (200, WHOLE[:300], len(WHOLE), "cut off"),
        (200, WHOLE[:300], None, "cut short"),
        (200, b"<!DOCTYPE html><html>Page not found</html>", None, "a web page"),
        (200, b"", 0, "empty"),
        (200, zipped(extract().drop(columns="WGT"), 2022), None, "lacks 'WGT'"),
    ],
    ids=["404", "503", "cut", "cut with no length", "html", "empty", "another table"],
)
def test_a_failed_download_leaves_the_cache_as_it_was(board, cache, status, body, length, cause):
    board.answer(2022, status, body, length)
    with pytest.raises(scf.DownloadError, match=cause):
        scf.fetch(2022)
    assert list(cache.iterdir()) == []

    board.publish(2022, WHOLE)
    path = scf.fetch(2022)
    board.answer(2022, status, body, length)
    with pytest.raises(scf.DownloadError, match=cause):
        scf.fetch(2022, refresh=True)
    assert list(cache.iterdir()) == [path]
    assert path.read_bytes() == WHOLE


def test_a_reissued_wave_replaces_the_old_one_on_request(board):
    for income in (50.5, 60.5):
        board.publish(2022, zipped(extract(income=income), 2022))
        assert scf.load(2022)["income"][0] == 51.5
    scf.fetch(2022, refresh=True)
    assert scf.load(2022)["income"][0] == 61.5


def test_offline_says_which_file_to_get_and_where_to_put_it(cache, dead_url):
    with pytest.raises(scf.DownloadError, match="offline") as refusal:
        scf.load(2022, base_url=dead_url)
    target = cache / "scfp2022excel.zip"
    assert f"{dead_url}/scfp2022excel.zip" in str(refusal.value)
    assert str(refusal.value).endswith(str(target))

    target.write_text("<html>Sign in to use this network</html>")
    with pytest.raises(InputError, match=r"web page.*delete it"):
        scf.load(2022, base_url=dead_url)
    target.write_bytes(WHOLE)
    assert len(scf.load(2022, base_url=dead_url)) == 10


def test_a_file_that_the_browser_unpacked_counts_as_cached(board, cache):
    cache.mkdir()
    extract().to_csv(cache / "SCFP2016.csv", index=False)
    assert scf.load(2016)["year"].tolist() == [2016] * 10
    assert board.requests == []


@pytest.mark.parametrize("cut", ["in a row", "in a household", "between households"])
def test_a_half_copied_file_is_refused(cut, cache):
    cache.mkdir()
    wide = extract().assign(NOTE="x" * 2000 * (cut == "between households"))
    text = wide.to_csv(index=False)
    end = {"in a row": -12, "in a household": text.index("12,124")}.get(cut)
    (cache / "SCFP2016.csv").write_text(text[:end])
    with pytest.raises(InputError, match=r"cut short.*delete it"):
        scf.load(2016)


def test_the_unpacked_replicates_of_2001_count_as_cached(board, cache):
    table, file, _ = synthetic_wave(2001, 0)
    cache.mkdir()
    file.to_stata(cache / "scf2001rw1s.dta", write_index=False)
    assert scf.replicate_weights(table).replicates > 1 and board.requests == []


def test_a_cache_that_cannot_be_written(cache):
    cache.write_text("a file")
    with pytest.raises(scf.DownloadError, match="LORENZ_WIDGET_CACHE"):
        scf.fetch(2022)


@pytest.mark.parametrize("year", [1986, 2020, "2022", 2022.5, None, [], [2022, 2021]])
def test_years_that_are_no_wave(board, year):
    with pytest.raises(InputError, match="wave"):
        scf.load(year)
    assert board.requests == []


def test_a_wave_that_is_not_out():
    with pytest.raises(scf.DownloadError, match="not be out yet"):
        scf.fetch(2049)


def test_where_the_year_comes_from(tmp_path):
    (tmp_path / "renamed.zip").write_bytes(WHOLE)
    assert scf.read(tmp_path / "renamed.zip")["year"][0] == 2022
    extract().rename(columns=str.lower).to_stata(tmp_path / "rscfp2007.dta", write_index=False)
    assert scf.read(tmp_path / "rscfp2007.dta")["year"][0] == 2007
    assert scf.read(extract(), 2010)["year"][0] == 2010
    assert scf.read(extract().assign(YEAR=1995))["year"][0] == 1995
    with pytest.warns(DataWarning, match="Pass year"):
        assert scf.read(extract())["year"].isna().all()
    with pytest.warns(DataWarning, match="name says 2022"):
        assert scf.read(tmp_path / "renamed.zip", 2019)["year"][0] == 2019


def test_an_unknown_race_code_is_kept():
    assert scf.read(extract().assign(RACE=6), 2022)["race"].tolist() == ["6"] * 10


def test_other_tables_are_refused():
    with pytest.raises(InputError, match="Y1 or X1"):
        scf.read(extract().drop(columns="Y1"), 2022)
    with pytest.raises(InputError, match="no column 'DEBT'"):
        scf.read(extract(), 2022, extra=["DEBT"])


def test_progress_can_be_followed_and_cancelled(board, cache):
    class Cancelled(Exception):
        pass

    def cancel(done, total):
        raise Cancelled

    board.publish(2025, WHOLE)
    with pytest.raises(Cancelled):
        scf.fetch(scf.WAVES[-1], progress=cancel)
    assert list(cache.iterdir()) == []
    heard = []
    scf.fetch(2025, progress=lambda *sizes: heard.append(sizes))
    assert heard[-1] == (len(WHOLE), len(WHOLE))


def test_a_wave_later_than_this_release(board):
    year = scf.WAVES[-1] + 3
    board.publish(year, zipped(extract(), year))
    assert scf.load(year)["year"].tolist() == [year] * 10


def synthetic_wave(year, seed):
    """A tidy table, its replicate weights in the Board's layout, and their products."""
    rng = np.random.default_rng(seed)
    weight, household = rng.uniform(1, 9, 30), 3 * np.arange(1, 31)
    table = pd.DataFrame({"household": household, "weight": weight}).loc[np.arange(150) // 5]
    table = table.assign(year=year, implicate=np.arange(150) % 5 + 1, income=rng.random(150))
    counts = rng.poisson(1, (30, 12)).astype(float)
    weights = 5 * weight[:, None] * rng.uniform(0.9, 1.1, counts.shape)
    columns = {
        f"{stem}{k + 1}": np.where(counts[:, k] > 0, values[:, k], np.nan)
        for stem, values, order in (("MM", counts, range(11, -1, -1)), ("wt1b", weights, range(12)))
        for k in order
    }
    file = pd.DataFrame({"x1" if year == 1989 else "y1": 10 * household + 1, **columns})
    return table.reset_index(drop=True), file[::-1], weights * counts


def stata_zip(frame):
    stata, content = io.BytesIO(), io.BytesIO()
    frame.to_stata(stata, write_index=False)
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("p22_rw1.dta", stata.getvalue())
    return content.getvalue()


def test_replicate_weights_are_built_as_the_board_prescribes(board):
    waves = {1989: synthetic_wave(1989, 0), 2022: synthetic_wave(2022, 1)}
    for name, (_, file, _) in zip(("scf89rw1s", "scf2022rw1s"), waves.values(), strict=True):
        board.files[f"/files/{name}.zip"] = 200, stata_zip(file), None
    table = pd.concat([wave[0] for wave in waves.values()], ignore_index=True)
    table = table.sort_values("income")
    fetched = scf.replicate_weights(table, linearize=False, progress=False)
    linear = scf.replicate_weights(table, progress=False)
    assert len(board.requests) == 2
    results = by_group(
        table, ["income"], "year", "weight", "implicate", deltas=[2], resampling=fetched
    )

    for year, (wave, file, products) in waves.items():
        first = wave["income"].to_numpy()[::5]
        expected = np.var([gini_by_pairs(first, column) for column in products.T], ddof=1)
        rows = table[table["year"] == year]
        sample = Allocation.from_frame(rows, ["income"], "weight", "implicate")
        for design in (fetched, scf.replicate_weights(rows, file, linearize=False)):
            found = estimate_gini(sample, resampling=design)
            assert found.sampling_variance == pytest.approx(expected)
        assert results["gini_se"].sel(year=year) == pytest.approx(found.standard_error)
        alone = Allocation(first, wave["weight"].to_numpy()[::5])
        quick = estimate_gini(
            alone, resampling=ReplicateWeights(products, "bootstrap", linearize=True)
        )
        found = estimate_gini(sample, resampling=linear)
        assert found.sampling_variance == pytest.approx(quick.sampling_variance)


def test_replicate_weights_that_do_not_fit(board, cache):
    table, file, _ = synthetic_wave(2022, 0)
    for arguments, message in (
        ((extract(), file), "scf.load"),
        ((table, file.drop(columns="MM3")), "an MM column for each"),
        ((table, file[1:]), "lack 1 of the table's households"),
        ((table[table["implicate"] > 1], file), "implicate 1"),
        ((pd.concat([table, table.assign(year=2019)]), file), "dict of their files"),
    ):
        with pytest.raises(InputError, match=message):
            scf.replicate_weights(*arguments)
    board.files["/files/scf2022rw1s.zip"] = 200, WHOLE, None
    with pytest.raises(scf.DownloadError, match="not replicate weights"):
        scf.replicate_weights(table, progress=False)
    assert list(cache.iterdir()) == []
