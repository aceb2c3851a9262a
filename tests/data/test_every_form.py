import random

import numpy as np
import pytest

from lorenz_widget.data import find_column, load_table
from tests.data.forms import NUMERIC, random_table, write

DRAWS = {"text": 300, "openpyxl": 40, "odf": 15, "xlwt": 40, "stata": 15, "spss": 15, "parquet": 10}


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
def test_one_table_reads_back_from_every_form(form, tmp_path):
    for seed in range(DRAWS[form]):
        check_round_trip(form, seed, tmp_path / "upload")
