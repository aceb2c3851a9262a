import io
import pickle

import numpy as np
import pandas as pd
import pytest

from lorenz_widget import DataWarning, InputError, read_table
from lorenz_widget.data import ChoiceNeeded, load_table, select_rows

NAN = np.nan
CLEAN = {"a": [1.5, 3], "b": [2, 40]}


def load(text, **options):
    return load_table(io.BytesIO(text if isinstance(text, bytes) else text.encode()), **options)


def assert_reads(text, expected, **options):
    frame = load(text, **options).frame
    pd.testing.assert_frame_equal(frame, pd.DataFrame(expected), check_dtype=False, rtol=1e-15)


@pytest.mark.parametrize(
    "text",
    [
        "a,b\n1.5,2\n3,40",
        "a, b\n1.5, 2\n3, 40\n",
        "a;b\n1,5;2\n3;40\n",
        "a b\n1.5 2\n3 40\n",
        "   a     b\n 1.5     2 \n   3    40\n",
        "# a b\n1.5 2\n3 40\n",
        "# a,b\n1.5,2\n3,40\n",
        "sep=:\na:b\n1.5:2\n3:40\n",
        "a,b\r\n1.5,2\n3,40\r\x1a",
        "a,b\n1.5,2,\n3,40,,,\n",
        "a,b\n1.5,2\n  \n,\n3,40\n,\n,\n",
        "Income, wealth, and more\na,b\n1.5,2\n3,40\n",
        "Source,Survey\nRows,2\n\na,b\n1.5,2\n3,40\n",
        "Money,Money\na,b\n1.5,2\n3,40\n",
        "a,b\nUSD,USD\n1.5,2\n3,40\n",
        "a,b\nYearly pay,All that is owned\n1.5,2\n3,40\n",
        "a,b\n1.5,2\n3,40\nSource: a survey, 2022\n",
        'a,b\n1.5,2\n3,40\n\n"A note\nof 2 lines, with a comma"\n',
        "a,b\n1.5,2\na,b\n3,40\n",
        " a | b \n---+---\n 1.5 | 2\n 3 | 40\n(2 rows)\n",
        '"a,b";;\n"1.5,""2""";;\n"3,40";;\n',
        "a,b\u20281.5,2\u20283,40",
        "a,b\nKSh 1.5,2 euros\nKSh 3,40 euros\n",
        "```csv\na,b\n1.5,2\n3,40\n```\n",
        "| a | b |\n|---|---|\n| 1.5 | 2 |\n| 3 | 40 |\n",
    ],
)
def test_dressed_files_give_the_clean_table(text):
    assert_reads(text, CLEAN)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a\n1,5\n2,25\n", {"a": [1.5, 2.25]}),
        ("a\n1,234.5\n20\n", {"a": [1234.5, 20]}),
        ("net income\n15\n20\n", {"net income": [15, 20]}),
        ("a,b\n1,2\n", {"a": [1], "b": [2]}),
        ("1,2\n", {"column 1": [1], "column 2": [2]}),
        ("1,5;2,5\n3;4\n", {"column 1": [1.5, 3], "column 2": [2.5, 4]}),
        ("Ann,2000\nBob,15\n", {"column 1": ["Ann", "Bob"], "column 2": [2000, 15]}),
        ("2000,1500\n30,40\n", {"column 1": [2000, 30], "column 2": [1500, 40]}),
        ("who,2019,2020\nAnn,5,6\n", {"who": ["Ann"], "2019": [5], "2020": [6]}),
        (",0,1\n0,5,6\n1,7,8\n", {"column 1": [0, 1], "0": [5, 7], "1": [6, 8]}),
        ('"a" "b"\n"1" 5 6\n"2" 7 8\n', {"row": [1, 2], "a": [5, 7], "b": [6, 8]}),
        ("a,a,\n1,2,3\n", {"a": [1], "a (2)": [2], "column 3": [3]}),
        ("a,b\nNA,NA\n1,2\nNA,NA\n", {"a": [NAN, 1, NAN], "b": [NAN, 2, NAN]}),
        ("who,a\nAnn,1\nBob,\n", {"who": ["Ann", "Bob"], "a": [1, NAN]}),
        ("who,a\nAnn,1\nZone: B,2\n", {"who": ["Ann", "Zone: B"], "a": [1, 2]}),
        ("a,b\n1,2\n3,4\nno,no\n", {"a": [1, 3, "no"], "b": [2, 4, "no"]}),
        ("a,b,c\n1,2,\n3,4,\n", {"a": [1, 3], "b": [2, 4], "c": [NAN, NAN]}),
        ("who,a,b\nAnn,1,2\nZone: B,3,\n", {"who": ["Ann", "Zone: B"], "a": [1, 3], "b": [2, NAN]}),
        ("a,b\nrefused,unknown\n1,(X)\n2,3\n", {"a": [NAN, 1, 2], "b": [NAN, NAN, 3]}),
        ("a,b\nCOP26,1\nR2,2\n", {"a": ["COP26", "R2"], "b": [1, 2]}),
        ("a,b\nper 1,2 kg\nper 3,4 kg\n", {"a": ["per 1", "per 3"], "b": ["2 kg", "4 kg"]}),
        ('"pay, net"\n"1,5"\n"2,5"\n', {"pay, net": [1.5, 2.5]}),
        ("a,b\nTRUE,1\nFALSE,2\n", {"a": [True, False], "b": [1, 2]}),
        ("a,b\n $ -   ,1\n$5,2\n", {"a": [0, 5], "b": [1, 2]}),
    ],
)
def test_layouts(text, expected):
    assert_reads(text, expected)


@pytest.mark.parametrize(
    "top",
    [
        "Household survey,2022 wave\nincome,wealth",
        "Year,2022\nincome,wealth",
        "Report,By Ann,Draft\nincome,wealth",
        "income,wealth\nWhat do you earn?,What do you own?",
        "income,wealth\ngross,net",
    ],
)
def test_names_are_told_from_a_title_as_wide_and_from_descriptions(top):
    assert_reads(f"{top}\n1,2\n3,4\n", {"income": [1, 3], "wealth": [2, 4]})


def test_thousands_that_first_appear_deep_in_a_sorted_file():
    with pytest.raises(ChoiceNeeded, match=r"'12\.500'"):
        load("a,b\n" + "900,0.5\n" * 900 + "12.500,0.5\n")


def test_labels_stay_text():
    expected = {"code": ["007", "12", NAN], "land": ["NA", "None", "=1+1"], "a": [1, NAN, 3]}
    assert_reads("code,land,a\n007,NA,1\n12, None ,NA\n,=1+1,3\n", expected)


def test_what_is_skipped_is_reported():
    text = "My survey\n\na,b\n1,2\n\nSource: me\n"
    assert read_table(io.StringIO(text)).attrs["notes"] == [
        "Skipped 1 row above the table: 'My survey'.",
        "Skipped 1 row below the table: 'Source: me'.",
    ]


def test_the_header_can_be_chosen():
    text = "1,2\n3,4\n5,6\n"
    (choice,) = load(text).choices
    assert (choice.option, choice.chosen) == ("header", "none")
    assert choice.values["1"] == "Row 2: '3, 4'"
    assert_reads(text, {"3": [5], "4": [6]}, header="1")
    assert_reads(text, {"1": [3, 5], "2": [4, 6]}, header=0)
    assert len(load("a,b\n1,2\n", header="none").frame) == 2
    with pytest.raises(InputError, match="header=9"):
        load(text, header=9)


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ('a,b\n"1,234",1\n20,2\n', 1234, 1.234),
        ("a;b\n1,234;1\n20;2\n", 1234, 1.234),
        ("a;b\n1.200;1\n20;2\n", 1.2, 1200),
        ("a\tb\n1,234 €\t1\n20\t2\n", 1234, 1.234),
        ("a,b\n$1.234,1\n20,2\n", 1.234, 1234),
        ("a,b\n1.200,1\n20,2\n", 1.2, 1200),
    ],
)
def test_an_ambiguous_number_is_a_question(text, point, comma):
    with pytest.raises(ChoiceNeeded, match=r"column 'a' is ambiguous") as caught:
        load(text)
    choice = pickle.loads(pickle.dumps(caught.value)).question
    assert (choice.option, list(choice.values), choice.chosen) == ("decimal", [".", ","], None)
    assert_reads(text, {"a": [point, 20], "b": [1, 2]}, decimal=".")
    assert_reads(text, {"a": [comma, 20], "b": [1, 2]}, decimal=",")


@pytest.mark.parametrize(
    ("text", "a"),
    [
        ("a,b\n1.234,1\n", 1.234),
        ('a,b\n"1,234",0.5\n', 1234),
        ('a,b\n1.234,"0,5"\n', 1234),
        ("a;b\n1.234;0,5\n", 1234),
        ('a,b\n"$1,234",1\n', 1234),
        ("a,b\n1.234 €,1\n", 1234),
        ("a;b\n1,234;0,5\n", 1.234),
        ("a;b\n1,234;1\n1,000,000;2\n", 1234),
        ("a;b\n1,234;1\n0,125;2\n", 1.234),
    ],
)
def test_the_rest_of_the_file_settles_the_decimal_mark(text, a):
    assert load(text).frame["a"][0] == a


@pytest.mark.parametrize(
    ("start", "late", "value"),
    [
        ("7;0,5\n", "1.200;1\n", 1200),
        ("7;0.5\n", "1.201;1\n", 1.201),
        ("7.000;0.5\n", "1.200;1\n", 1.2),
        ("7;5\n", "1,5;1\n", 1.5),
        ("7.5;5\n", "($1,200.50);1\n", -1200.5),
        ("7;5\n", "missing;1\n", NAN),
    ],
)
def test_a_spelling_that_first_appears_deep_in_the_file(start, late, value):
    column = load("a;b\n" + start * 900 + late + start * 900).frame["a"]
    assert len(column) == 1801
    np.testing.assert_equal(column[900], value)


def test_stray_text_is_kept_to_be_named():
    frame = load('a,b\n"1,000.5",1\nabout 5,2\n7,3\n').frame
    assert frame["a"].tolist() == [1000.5, "about 5", 7]
    with pytest.raises(InputError, match=r"column 'a': 'about 5' in row 2"):
        select_rows(frame, ["a", "b"])


@pytest.mark.parametrize("rows_before", [0, 3, 1000])
@pytest.mark.parametrize("line", ["1,234,5", "1,234,,,5"])
def test_a_row_with_too_many_values_is_refused(rows_before, line):
    with pytest.raises(InputError, match=f"line {rows_before + 2:,} .*{line}"):
        load("a,b\n" + "1,2\n" * rows_before + f"{line}\n" + "3,4\n" * 5)


@pytest.mark.parametrize(
    ("encoding", "word"),
    [
        ("cp1252", "Café €"),
        ("cp1251", "Доход семьи за год"),
        ("cp932", "世帯の年間所得です"),
        ("utf-32", "Łódź"),
    ],
)
def test_encodings_are_recognised(encoding, word):
    assert_reads(f"{word},b\n1,2\n".encode(encoding), {word: [1], "b": [2]})


def test_a_code_page_can_be_chosen():
    text = "miasto,a\nŁódź,1\n".encode("cp1250")
    choice = load(text).choices[0]
    assert (choice.option, choice.chosen) == ("encoding", "cp1252")
    assert "Łódź" in choice.values["cp1250"]
    table = load(text, encoding="cp1250")
    assert (table.frame["miasto"][0], table.choices[0].chosen) == ("Łódź", "cp1250")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (b"who,a\nZo\xc3\xab,1\nJos\xe9,2\n", "UTF-8 but for a few"),
        (b"who,a\nJos\xe9,2\n", "read as cp1252"),
        ("a,b\n$5,1\n€6,2\n".encode(), "mixes currencies"),
        (b'who,a\n"Ann,1\nBob,2\nEve",3\nLi,4\n', "line 2 .* joins several lines"),
    ],
)
def test_doubtful_guesses_warn(text, warning):
    with pytest.warns(DataWarning, match=warning):
        read_table(io.BytesIO(text))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "is empty"),
        ("\n \n", {}, "no table"),
        ("a,b\n", {}, "no rows"),
        ('a,b\n1,2\n"3,4\n5,6\n', {}, "quotation mark opened in line 3"),
        ("<!DOCTYPE html><p>Not found", {}, "web page"),
        ('[{"a": 1}]', {}, "JSON"),
        ("%PDF-1.7", {}, "PDF"),
        (bytes(range(256)), {}, "neither text nor"),
        ("a\n1\n", {"decimal": ";"}, "decimal must be"),
        ("a\n1\n", {"encoding": "klingon"}, "'klingon' is unknown"),
        (b"a\n\xe9\n", {"encoding": "utf-8"}, "not valid utf-8"),
    ],
)
def test_refusals_name_the_cause(text, options, message):
    with pytest.raises(InputError, match=message):
        load(text, **options)


@pytest.mark.slow
def test_the_scf_reads_as_pandas_reads_it(scf_zip, scf_csv):
    pd.testing.assert_frame_equal(read_table(scf_zip), pd.read_csv(scf_csv))
