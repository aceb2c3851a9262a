"""Whatever the input, the parsers give a table or an InputError."""

import contextlib
import io
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lorenz_widget import InputError
from lorenz_widget.data import load_table, propose, select_rows
from lorenz_widget.data.files.grid.bulk import parse_in_bulk
from lorenz_widget.data.files.grid.numerals import parse_numeral
from tests.data.forms import random_table, write_sheets, write_text

SEEDED = settings(derandomize=True, deadline=None, max_examples=600, database=None)
PIECES = [
    *",,,;;\t|  \n\n\n\n\r\"'.-()$%#:\0é€\x1f\x0c\u2028",
    *["1", "23", "1,234", "1.234", "0,5", "2020", "2021", "007", "1e999", "9" * 330, "inf", "NA"],
    *["a", "income", "Total", "TRUE", "sep=", "Source: x", "# ", '""', "\ufeff"],
    *['"a,b"', "a,b\n", "12.500", "900", "-999", '="1"', "R ", "All", "unknown", "---+"],
]


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("1,234", 1234, 1.234),
        ("1.234.567", None, 1234567),
        ("0,123", None, 0.123),
        ("1234.567", 1234.567, None),
        ("12,34,567.5", 1234567.5, None),
        ("(1\u202f234,50 €)", None, -1234.5),
        ("$(5)", -5, -5),
        ("−R$ 5", -5, -5),
        ("CHF 1’000.–", 1000, None),
        ("12,- kr", None, 12),
        ("１２", 12, 12),
        ("1,5E+3", None, 1500),
        ("12.5 %", 0.125, None),
        (".5", 0.5, None),
    ],
)
def test_numerals(text, point, comma):
    assert parse_numeral(text)[:2] == (point, comma)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "$",
        "1,2,3",
        "1.2.3",
        "31.01.2024",
        "2024-01",
        "10-20",
        "--5",
        "(5",
        "(-5)",
        "12 34",
        "1_000",
        "12¹",
        "½",
        "5k",
        "<5",
        "$5€",
        "1e",
        "nan",
        "0x10",
    ],
)
def test_what_is_not_a_number(text):
    assert parse_numeral(text) is None


@SEEDED
@given(st.floats(allow_nan=False))
def test_any_float_is_read_back(value):
    assert parse_numeral(repr(value)).point == value
    assert parse_numeral(f"{value:,}").point == value
    assert parse_numeral(repr(value).replace(".", ",")).comma == value


@SEEDED
@given(st.text("0123456789.,' -+()$€%eE", max_size=12) | st.text(max_size=6))
def test_a_numeral_agrees_with_python_wherever_both_read_it(text):
    numeral = parse_numeral(text)
    try:
        value = float(text)
    except ValueError:
        return
    assert numeral is None or numeral.point == value


def test_numerals_read_in_bulk_as_they_do_one_by_one():
    rng = random.Random(0)
    pieces = [*"0123456789" * 3, *".,.,' -()$€e１", "000", "123", ",456", ".789", "R ", "x"]
    texts = ["".join(rng.choices(pieces, k=rng.randrange(1, 12))) for _ in range(20_000)]
    values, _ = parse_in_bulk(texts)
    read = np.flatnonzero(~np.isnan(values).all(axis=1))
    assert len(read) > 3000
    expected = np.array([parse_numeral(texts[at])[:2] for at in read], dtype=float)
    np.testing.assert_array_equal(values[read], expected)


def use_as_the_panel_does(source):
    with contextlib.suppress(InputError):
        table = load_table(source)
        assert table.frame.columns.is_unique
        assert not table.frame.empty
        assert all(choice.chosen in choice.values for choice in table.choices)
        guess = propose(table.frame)
        report = select_rows(guess.frame, guess.columns, guess.weights, missing="drop").report
        assert report.used + sum(report.left_out.values()) == len(table.frame)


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


def test_scrambled_text():
    for seed in range(800):
        use_as_the_panel_does(io.BytesIO(scramble(seed).encode()))


def test_corrupted_files(tmp_path):
    for seed in range(300):
        use_as_the_panel_does(io.BytesIO(corrupt(seed, tmp_path / "file")))


def test_scattered_cells(tmp_path):
    for seed in range(300):
        use_as_the_panel_does(scatter(seed, tmp_path / "file"))


@pytest.mark.parametrize("piece", ["1", "1,", "1 ", "(", '"', "a", "\n", " ", "é", ",\n"])
def test_long_runs_of_one_thing(piece):
    use_as_the_panel_does(io.BytesIO(f"a,b\n1,2\n{piece * 300_000}x\n".encode()))
