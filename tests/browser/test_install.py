"""The package works outside the checkout, built and installed with no Node on the PATH."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile
from pathlib import Path

import pytest

from tests.browser import servers
from tests.browser.drivers import Notebook, Panel

ROOT = Path(__file__).parents[2]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def without_node(tmp_path_factory):
    tools = tmp_path_factory.mktemp("tools")
    for name in ("git", "sh", "env", "uname"):
        (tools / name).symlink_to(shutil.which(name))
    return os.environ | {"PATH": str(tools)}


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree, less what git ignores, as a repository of one commit."""
    copy = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).exists():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], [*author, "commit", "-m", "Copy"]):
        run("git", *arguments, cwd=copy)
    return copy


def installed(source, site, environment):
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-compile"]
    run(*pip, "--target", site, source, env=environment)
    files = (path for path in (site / "lorenz_widget").rglob("*") if path.is_file())
    return {path.relative_to(site).as_posix(): path.read_bytes() for path in files}


def test_the_command_opens_a_working_panel(repository, without_node, tmp_path, page):
    run(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", repository, env=without_node)
    (wheel,), (sdist,) = (list(tmp_path.glob(f"dist/*.{end}")) for end in ("whl", "tar.gz"))
    with tarfile.open(sdist) as archive:
        assert any(name.endswith("static/panel.js") for name in archive.getnames())
        assert max(member.size for member in archive) < 1e6
    site = tmp_path / "site"
    files = installed(wheel, site, without_node)
    # An install from git gives the same files, so one of the two is enough to run.
    from_git = installed(f"git+{repository.as_uri()}", tmp_path / "from-git", without_node)
    assert [name for name in files | from_git if files.get(name) != from_git.get(name)] == []
    assert (tmp_path / "from-git" / "bin" / "lorenz-widget").exists()

    # Dependencies come from this environment; the package itself comes first, from the install.
    environment = without_node | {
        "PYTHONPATH": os.pathsep.join([str(site), sysconfig.get_path("purelib")])
    }
    command = [site / "bin" / "lorenz-widget", *servers.QUIET_JUPYTER]
    with servers.serve(command, tmp_path / "home", environment) as server:
        notebook = Notebook(page, f"{server.url}/?token={servers.TOKEN}")
        notebook.command("notebook:run-all-cells")
        panel = Panel(page)
        panel.drag("rho", -1)
        assert panel.final() < 0.4
        assert Path(notebook.value("lw.__file__")).is_relative_to(site)
        assert notebook.value("lw.LorenzPanel(preset='world').gini") == pytest.approx(
            0.409, abs=1e-3
        )
        assert server.url in server.log.read_text()
    lessons = (tmp_path / "home" / "lorenz-lessons", ROOT / "notebooks")
    copied, own = ({path.name for path in folder.glob("*.ipynb")} for folder in lessons)
    assert copied == own
