"""Python and the browser read a written number alike."""

import random
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lorenz_widget.data.files.grid import numerals
from lorenz_widget.data.files.grid.bulk import parse_in_bulk
from lorenz_widget.data.files.grid.numerals import parse_numeral

SEEDED = settings(derandomize=True, deadline=None, max_examples=300, database=None)
# Each text's value under a decimal point, and under a decimal comma.
NUMBERS = {
    "1,234": [1234, 1.234],
    "1.234.567": [None, 1234567],
    "0,123": [None, 0.123],
    "1234.567": [1234.567, None],
    ".5": [0.5, None],
    "1\u202f234,5": [None, 1234.5],
    "₹12,34,567.5": [1234567.5, None],
    "1,5E+3": [None, 1500],
    "１２円": [12, 12],
    "$1,234.50": [1234.5, None],
    "R$ 1.234.567": [None, 1234567],
    "CHF 1’000.–": [1000, None],
    "250,- kr.": [None, 250],
    "COP 26": [26, 26],
    "40 Euro": [40, 40],
    " $ -  ": [0, 0],
    "12%": [0.12, 0.12],
    "12.5 %": [0.125, None],
    "(2,5%)": [None, -0.025],
    "-5": [-5, -5],
    "−5": [-5, -5],
    "5-": [-5, -5],
    "(5)": [-5, -5],
    "$(5)": [-5, -5],
    "($5)": [-5, -5],
    "−R$ 5": [-5, -5],
    "(1\u202f234,50 €)": [None, -1234.5],
}
NO_NUMBERS = [
    *["", "$", "-", "%", "1,2,3", "1.2.3", "1,23,4", "1 234'567", "12 34", "1_000", "1e", "0x10"],
    *["31.01.2024", "2024-01", "10-20", "--5", "(5", "(-5)", "5%%", "$5€", "5k", "<5", "nan"],
    *["1200³", "12¹", "10₂", "½", "1½", "①", "TOP10", "COP26", "ALL5", "R2", "10TOP"],
]
CASES = NUMBERS | {text: [None, None] for text in NO_NUMBERS}


def in_python(texts):
    return [list((parse_numeral(text) or (None, None))[:2]) for text in texts]


@pytest.fixture(scope="module")
def in_browser(node_program):
    return node_program("amounts")


def test_both_parsers_give_the_right_values(in_browser):
    for parse in (in_python, in_browser):
        assert dict(zip(CASES, parse(list(CASES)), strict=True)) == CASES


def test_both_parsers_agree_on_any_text(in_browser):
    rng = random.Random(0)
    currencies = re.findall(r"[^\W\d]+|[$-₿](?<!\w)", numerals._CURRENCY)
    pieces = [*"0123456789" * 2, *".,.,' -−+()$€%³e１", "000", "123", ",456", ".789", "R ", "x"]
    texts = ["".join(rng.choices(pieces, k=rng.randrange(1, 8))) for _ in range(10_000)]
    texts += [form.format(sign) for sign in currencies for form in ("{}5", "{} 5", "5{}", "-5 {}")]
    ours, theirs = (np.array(parse(texts), dtype=float) for parse in (in_python, in_browser))
    assert np.isfinite(ours).any(axis=1).sum() > 3000
    np.testing.assert_array_equal(theirs, np.where(np.isinf(ours), np.nan, ours))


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
