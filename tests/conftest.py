import gc
import json
import subprocess
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from tests.reference import REFERENCE

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


def shared_file(name):
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"needs ../shared/{name}, which is not part of the repository")
    return path


@pytest.fixture(scope="session")
def reference():
    return REFERENCE


@pytest.fixture(scope="session")
def node_program(tmp_path_factory):
    """Bundles a program of js/test, and returns a function from its JSON input to its output."""

    def build(name):
        program = tmp_path_factory.mktemp("node") / f"{name}.cjs"
        options = [f"js/test/{name}.ts", "--bundle", "--platform=node", f"--outfile={program}"]
        subprocess.run([ROOT / "node_modules/.bin/esbuild", *options], cwd=ROOT, check=True)

        def run(request):
            text = json.dumps(request)
            done = subprocess.run(["node", program], input=text, text=True, capture_output=True)
            assert done.returncode == 0, done.stderr
            return json.loads(done.stdout)

        return run

    return build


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


def pytest_collection_finish():
    # All that was imported stays, and each full collection of garbage would look through it again.
    gc.freeze()
