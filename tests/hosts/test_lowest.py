"""The quick tests pass on the lowest version of each dependency that pyproject.toml allows."""

import tomllib

from packaging.requirements import Requirement
from packaging.version import Version

from tests.conftest import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
# What the quick tests need beside the package. Any version that suits the rest will do.
TOOLS = (
    *("dask[distributed]", "h5netcdf", "h5py", "hypothesis", "ipykernel", "jupyterlab", "nbclient"),
    *("odfpy", "openpyxl", "polars", "psutil", "pytest", "pytest-xdist", "xlwt"),
)


def lowest(requirement):
    (bound,) = (part.version for part in requirement.specifier if part.operator == ">=")
    return f"{requirement.name}=={Version(bound)}"


def test_the_quick_tests_pass(environment):
    wanted = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["files"]]
    environment.pip("install", *(lowest(Requirement(text)) for text in wanted), *TOOLS)
    pytest = [environment.python, "-m", "pytest", "--ignore=tests/browser", "-q", "--tb=short"]
    environment.run(*pytest, "--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")
