import random

import numpy as np
import polars as pl
import pyarrow as pa
import pytest

from lorenz_widget.data import find_column, load_table, read_table, select_rows
from tests.data.forms import NUMERIC, random_table, write

DRAWS = {"text": 150, "openpyxl": 30, "odf": 15, "xlwt": 40, "stata": 15, "spss": 15, "parquet": 10}


def check_round_trip(form, seed, path):
    rng = random.Random(seed)
    table = random_table(rng)
    has_header = write(form, table, path, rng)
    frame = load_table(path).frame
    assert frame.shape == table.shape, seed
    for position, name in enumerate(table):
        column = frame[find_column(frame, name)] if has_header else frame.iloc[:, position]
        if name in NUMERIC:
            np.testing.assert_allclose(column, table[name], rtol=1e-15, err_msg=f"seed {seed}")
        else:
            assert column.tolist() == table[name].tolist(), seed


@pytest.mark.parametrize("form", DRAWS)
@pytest.mark.slow
def test_one_table_reads_back_from_every_form(form, tmp_path):
    for seed in range(DRAWS[form]):
        check_round_trip(form, seed, tmp_path / "upload")


@pytest.mark.parametrize(
    "convert", [pl.from_pandas, pa.table, lambda t: t.to_dict("list"), lambda t: t.to_xarray()]
)
def test_one_table_gives_the_same_rows_from_every_library(convert):
    for seed in range(20):
        table = random_table(random.Random(seed))
        chosen = select_rows(read_table(convert(table)), NUMERIC, missing="drop")
        np.testing.assert_equal(chosen.values, table[NUMERIC].dropna().to_numpy())
