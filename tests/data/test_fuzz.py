"""Whatever the input, the parsers give a table or an InputError."""

import io
import random
from collections import Counter

import pytest

from lorenz_widget import InputError
from lorenz_widget.data import load_table, propose, select_rows
from tests.data.forms import random_table, write_sheets, write_text

PIECES = [
    *",,,;;\t|  \n\n\n\n\r\"'.-()$%#:\0é€\x1f\x0c\u2028",
    *["1", "23", "1,234", "1.234", "0,5", "2020", "2021", "007", "1e999", "9" * 330, "inf", "NA"],
    *["a", "income", "Total", "TRUE", "sep=", "Source: x", "# ", '""', "\ufeff"],
    *['"a,b"', "a,b\n", "12.500", "900", "-999", '="1"', "R ", "All", "unknown", "---+"],
]


def use_as_the_panel_does(file):
    """How far the file gets: it is "refused", "read", or read and its rows "used"."""
    try:
        table = load_table(file)
    except InputError:
        return "refused"
    assert table.frame.columns.is_unique
    assert not table.frame.empty
    assert all(choice.chosen in choice.values for choice in table.choices)
    guess = propose(table)
    try:
        chosen = select_rows(guess.table, guess.columns, guess.weights, missing="drop")
    except InputError:
        return "read"
    assert chosen.report.used + sum(chosen.report.left_out.values()) == len(table.frame)
    assert all(doubt.seen for doubt in chosen.doubts())
    return "used"


def scramble(seed):
    rng = random.Random(seed)
    return "".join(rng.choices([*rng.sample(PIECES, 8), "\n"], k=rng.randrange(1, 60)))


def corrupt(seed, path):
    rng = random.Random(seed)
    write_text(random_table(rng).head(8), path, rng)
    data = bytearray(path.read_bytes())
    for _ in range(rng.randrange(1, 6)):
        at = rng.randrange(len(data) + 1)
        data[at : at + rng.randrange(4)] = rng.choice(
            [rng.randbytes(1), rng.choice(PIECES).encode()]
        )
    return bytes(data)


def scatter(seed, path):
    rng = random.Random(seed)
    cells = ["", "", " ", 1, 2.5, 2020, True, "a", "NA", "1,234", "Total", "Source: x", "007"]
    cells, width = [*cells, "a,b", "1,2", "$1,234"], rng.choice([1, 3, 3])
    rows = [rng.choices(cells, k=width) for _ in range(rng.randrange(6))]
    write_sheets({"s": rows}, path, "xlwt")
    return path


@pytest.mark.slow
def test_scrambled_text():
    ends = Counter(use_as_the_panel_does(io.BytesIO(scramble(k).encode())) for k in range(400))
    assert ends["used"] > 50 and ends["refused"] < 200


@pytest.mark.slow
def test_corrupted_files(tmp_path):
    files = (io.BytesIO(corrupt(seed, tmp_path / "file")) for seed in range(150))
    ends = Counter(map(use_as_the_panel_does, files))
    assert ends["used"] > 25 and ends["refused"] < 65


@pytest.mark.slow
def test_scattered_cells(tmp_path):
    ends = Counter(use_as_the_panel_does(scatter(seed, tmp_path / "file")) for seed in range(150))
    assert ends["used"] > 35 and ends["refused"] < 80


@pytest.mark.parametrize("piece", ["1", "1,", "1 ", "(", '"', "a", "\n", " ", "é", ",\n"])
def test_long_runs_of_one_thing(piece):
    end = use_as_the_panel_does(io.BytesIO(f"a,b\n1,2\n{piece * 300_000}x\n".encode()))
    # Only a blank run leaves a table. Any other makes one cell or row that is far too long.
    assert (end == "used") == (not piece.strip(", \n"))
