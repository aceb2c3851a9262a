import os
import subprocess
import sys

import pytest

from tests.browser.conftest import browser, page  # noqa: F401
from tests.conftest import ROOT


class Environment:
    """An empty virtual environment that takes the package itself from the checkout."""

    def __init__(self, folder):
        self.python = folder / "bin" / "python"
        path = os.pathsep.join([str(self.python.parent), os.environ["PATH"]])
        self.variables = os.environ | {"PYTHONPATH": str(ROOT), "PATH": path}
        self.run(sys.executable, "-m", "uv", "venv", "--python", sys.executable, folder)

    def pip(self, *arguments):
        return self.run(sys.executable, "-m", "uv", "pip", *arguments, "--python", self.python)

    def run(self, *command):
        done = subprocess.run(command, cwd=ROOT, env=self.variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-20_000:] + done.stderr[-5000:]
        return done.stdout

    def versions(self):
        return set(self.pip("freeze").split())


@pytest.fixture
def environment(tmp_path):
    return Environment(tmp_path / "venv")
