import json
import zipfile
from pathlib import Path

import pandas as pd
import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared_file(name):
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"needs ../shared/{name}, which is not part of the repository")
    return path


@pytest.fixture(scope="session")
def reference():
    """Values from a separate implementation."""
    return json.loads(shared_file("reference.json").read_text())


@pytest.fixture(scope="session")
def scf_zip():
    return shared_file("data/scfp2022excel.zip")


@pytest.fixture(scope="session")
def scf_sample_csv():
    return shared_file("data/SCF_10pct.csv")


@pytest.fixture(scope="session")
def scf_csv(scf_zip, tmp_path_factory):
    with zipfile.ZipFile(scf_zip) as archive:
        return Path(archive.extract("SCFP2022.csv", tmp_path_factory.mktemp("scf")))


@pytest.fixture(scope="session")
def scf_frame(scf_csv):
    columns = ["Y1", "WGT", "INCOME", "ASSET", "NETWORTH", "AGE", "RACE"]
    frame = pd.read_csv(scf_csv, usecols=columns)
    return frame.assign(implicate=frame["Y1"] % 10)
