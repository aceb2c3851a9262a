import bz2
import gzip
import lzma
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyreadstat
import pytest
import rdata
import xarray as xr

from lorenz_widget import DataWarning, InputError, read_table
from lorenz_widget.data import ChoiceNeeded, load_table, propose
from lorenz_widget.data.files import limits
from tests.data.forms import write_sheets, write_zip

COLUMNS = {"a": [1.5, 3.0], "b": [2, 4]}
CSV = b"a,b\n1.5,2\n3,4\n"
WRITERS = {
    "csv": lambda frame, path: frame.to_csv(path, index=False),
    "gzip": lambda frame, path: frame.to_csv(path, index=False, compression="gzip"),
    "zip": lambda frame, path: write_zip(path, {"t.csv": frame.to_csv(index=False)}),
    "xlsx": lambda frame, path: write_sheets({"t": [list(frame), *frame.values]}, path),
    "parquet": lambda frame, path: frame.to_parquet(path),
    "stata": lambda frame, path: frame.to_stata(path, write_index=False),
    "spss": lambda frame, path: pyreadstat.write_sav(frame, str(path)),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "upload"


def write_rows(form, path, count=300):
    values = np.random.default_rng(0).random((count, 2))
    WRITERS[form](pd.DataFrame(values, columns=["a", "b"]), path)


@pytest.mark.parametrize(
    "make",
    [
        dict,
        pd.DataFrame,
        pl.DataFrame,
        pl.LazyFrame,
        pa.table,
        pa.record_batch,
        lambda columns: pd.DataFrame(columns).to_dict("records"),
        lambda columns: xr.Dataset({"a": ("b", columns["a"])}, {"b": columns["b"]}),
    ],
)
def test_tables_in_memory(make):
    assert read_table(make(COLUMNS)).to_dict("list") == COLUMNS


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ({"a": [1, 2], "b": [1]}, "'a' has 2, 'b' has 1"),
        (3, "type int"),
        (xr.Dataset({"a": ("row", [1, 2]), "prices": ("month", [1, 2, 3])}), "would be repeated"),
        ("no/such.csv", "such.csv: No such file"),
        (".", "directory"),
        ("http://127.0.0.1/table.csv", "Download the file"),
    ],
)
def test_sources_that_are_not_tables(source, message):
    with pytest.raises(InputError, match=message):
        read_table(source)


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_compressed_within_a_zip(compress, path):
    write_zip(path, {"t.csv.gz": compress(CSV)})
    assert read_table(path).to_dict("list") == COLUMNS


def test_endless_nesting_is_refused(path):
    path.write_bytes(gzip.compress(gzip.compress(gzip.compress(gzip.compress(CSV)))))
    with pytest.raises(InputError, match="archive of archives"):
        read_table(path)


def test_a_zip_of_several_tables_asks_which(path):
    write_zip(path, {"2019.csv": "x\n1\n", "data/2022.csv": CSV, "codebook.pdf": "%PDF-"})
    with pytest.raises(ChoiceNeeded, match=r"waves\.zip") as caught:
        load_table(path, name="waves.zip")
    assert list(caught.value.question.values) == ["2019.csv", "data/2022.csv"]
    table = load_table(path, member="2022.CSV")
    assert (table.frame.to_dict("list"), table.choices[0].chosen) == (COLUMNS, "data/2022.csv")
    with pytest.raises(ChoiceNeeded, match=r"no single file '2023\.csv'"):
        load_table(path, member="2023.csv")


@pytest.mark.parametrize("engine", ["openpyxl", "odf", "xlwt"])
def test_sheets(engine, path):
    sheets = {"About": [["Hello"]], "Old": [["a", "b"], [1, 2]], "2022": [["a", "b"], [3, 4]]}
    write_sheets(sheets, path, engine)
    with pytest.warns(DataWarning, match="Read the sheet 'Old'. There is also a table in '2022'"):
        assert read_table(path)["a"][0] == 1
    assert [read_table(path, sheet=sheet)["a"][0] for sheet in ("old ", 2, 2022)] == [1, 3, 3]
    assert list(load_table(path, sheet="2022").choices[0].values) == list(sheets)
    with pytest.raises(ChoiceNeeded, match="no sheet 'New'"):
        read_table(path, sheet="New")


def test_labelled_codes_among_amounts_warn(path):
    frame = pd.DataFrame({"income": [10, 20, 30, 40, 50, -9, 99], "sex": [1, 2, 1, 2, 1, 2, 1]})
    labels = {"income": {-9: "refused"}, "sex": {1: "male", 2: "female"}}
    pyreadstat.write_sav(
        frame, str(path), variable_value_labels=labels, missing_ranges={"income": [99]}
    )
    with pytest.warns(DataWarning, match=r"-9 \(refused\) in 1 row of 'income'"):
        read = read_table(path)
    np.testing.assert_equal(read["income"].to_numpy(), [10, 20, 30, 40, 50, -9, np.nan])


def test_value_labels_name_the_groups(path):
    regions = pd.Categorical(["North", "South"] * 2, ["South", "North"])
    pd.DataFrame({"region": regions, "a": [1, 2, 3, 4]}).to_stata(path, write_index=False)
    frame = read_table(path)
    assert frame["region"].tolist() == [1, 0, 1, 0]
    pd.testing.assert_extension_array_equal(frame["region (label)"].array, regions)
    assert propose(frame).group == "region (label)"


def test_polars_columns_that_are_not_plain():
    level = pl.Series(["high", "low"], dtype=pl.Enum(["low", "high"]))
    frame = read_table(pl.DataFrame({**COLUMNS, "level": level, "place": [{"x": 1, "y": 2}] * 2}))
    assert frame[["a", "b"]].to_dict("list") == COLUMNS
    assert frame["level"].cat.codes.tolist() == [1, 0]


def new_sheet(*rows):
    sheet = openpyxl.Workbook().active
    for row in rows:
        sheet.append(row)
    return sheet


def test_a_merged_label_holds_for_its_rows_and_a_merged_amount_counts_once(path):
    sheet = new_sheet(["region", "money"], [None, "a", "b"], ["N", 1, 2], [None, 3], ["S", 5, 6])
    for cells in ("A1:A2", "B1:C1", "A3:A4", "C3:C4"):
        sheet.merge_cells(cells)
    sheet.parent.save(path)
    expected = pd.DataFrame({"region": ["N", "N", "S"], "a": [1, 3, 5], "b": [2, np.nan, 6]})
    pd.testing.assert_frame_equal(read_table(path), expected)


def test_a_csv_pasted_into_one_column(path):
    new_sheet(*([line] for line in CSV.decode().split())).parent.save(path)
    assert read_table(path).to_dict("list") == COLUMNS


def test_formulas_that_were_never_calculated_warn(path):
    new_sheet(["a", "b"], [1, "=2*A2"], [3, 4]).parent.save(path)
    with pytest.warns(DataWarning, match="never calculated"):
        assert read_table(path)["b"].isna().tolist() == [True, False]


def test_cells_that_are_only_formatted_do_not_count_against_the_limit(path):
    sheet = new_sheet(["a", "b"], [1.5, 2], [3, 4])
    sheet["XFD1000000"].number_format = "0.0"
    sheet.parent.save(path)
    assert read_table(path).to_dict("list") == COLUMNS


def test_a_parquet_index_becomes_a_column(path):
    pd.DataFrame(COLUMNS).set_index("b").to_parquet(path)
    assert read_table(path).to_dict("list") == COLUMNS


@pytest.mark.parametrize(
    ("form", "module"),
    [("xlsx", "python_calamine"), ("spss", "pyreadstat"), ("parquet", "pyarrow.parquet")],
)
def test_a_missing_reader_says_how_to_install_it(form, module, path, monkeypatch):
    write_rows(form, path)
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=r'pip install "\.\[files\]"'):
        read_table(path)


@pytest.mark.parametrize("form", [form for form in WRITERS if form != "csv"])
def test_a_file_cut_short_is_refused(form, path):
    write_rows(form, path)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(InputError, match="cut short"):
        read_table(path)


@pytest.mark.parametrize("form", WRITERS)
def test_limits(form, path, monkeypatch):
    write_rows(form, path)
    monkeypatch.setattr(limits, "MAX_ROWS", 300)
    assert len(read_table(path)) == 300
    monkeypatch.setattr(limits, "MAX_ROWS", 299)
    with pytest.raises(InputError, match="limit of 299 rows"):
        read_table(path)
    monkeypatch.setattr(limits, "MAX_BYTES", 4000)
    with pytest.raises(InputError, match=r"limit of 0\.004 MB"):
        read_table(path)


def test_too_many_rows_are_refused_before_the_end_is_unpacked(path):
    # The stream's end is cut off: reaching it would be reported as damage instead.
    path.write_bytes(gzip.compress(b"1,2\n" * 8_000_000, compresslevel=1)[:-100])
    with pytest.raises(InputError, match="limit of 5,000,000 rows"):
        read_table(path)


@pytest.mark.parametrize("cell", ["Z1048576", "CP1048576", "XFD400"])
@pytest.mark.parametrize("stale", [False, True])
def test_a_table_is_read_though_a_stray_cell_lies_far_from_it(cell, stale, path):
    sheet = new_sheet(["a", "b"], [1.5, 2], [3, 4])
    sheet[cell] = sheet.parent.create_sheet("Notes")[cell] = "x"
    sheet.parent.save(path)
    with zipfile.ZipFile(path) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    if stale:
        write_zip(path, {k: v.replace(f"A1:{cell}".encode(), b"A1:B2") for k, v in parts.items()})
    table = read_table(path)
    assert table.to_dict("list") == COLUMNS and cell in table.attrs["notes"][0]


def test_cells_that_are_strewn_over_a_sheet_are_refused(path):
    sheet = new_sheet()
    for at in range(1, 301):
        sheet.cell(40 * at, 40 * at, 1)
    sheet.parent.save(path)
    with pytest.raises(InputError, match=r"stray cell.*QSN12000"):
        read_table(path)


def test_a_stray_cell_in_an_ods_sheet(path):
    write_sheets({"t": [["a", "b"], [1.5, 2], [3, 4]]}, path, "odf")
    with zipfile.ZipFile(path) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    gap = '<table:table-cell table:number-columns-repeated="25"/>'
    rows = (
        f'<table:table-row table:number-rows-repeated="999996">{gap}</table:table-row>'
        f'<table:table-row>{gap}<table:table-cell office:value-type="string" '
        'office:string-value="x"/></table:table-row></table:table>'
    )
    write_zip(path, parts | {"content.xml": parts["content.xml"].replace("</table:table>", rows)})
    table = read_table(path)
    assert table.to_dict("list") == COLUMNS and "Z1000000" in table.attrs["notes"][0]


def test_repeated_text_in_parquet_counts_as_it_unpacks(path, monkeypatch):
    pd.DataFrame({"a": range(9000), "note": "x" * 1000}).to_parquet(path)
    assert len(read_table(path)) == 9000
    monkeypatch.setattr(limits, "MAX_BYTES", 1_000_000)
    with pytest.raises(InputError, match="limit of 1 MB unpacked"):
        read_table(path)


def test_the_texts_of_an_r_file_are_counted_before_it_is_parsed(path, monkeypatch):
    names = pd.Series(["Zoë", "Bo"] * 150, dtype=object)
    rdata.write_rds(path, pd.DataFrame({"a": np.arange(300.0), "name": names}))
    assert len(read_table(path)) == 300
    monkeypatch.setattr(limits, "MAX_R_TEXTS", 299)
    with pytest.raises(InputError, match="299 cells of text"):
        read_table(path)
