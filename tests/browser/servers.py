"""Notebook servers on loopback, and a Chromium that can reach nothing else."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

SCREENSHOTS = Path(__file__).parents[2] / "screenshots"
TOKEN = "lorenz-widget-tests"
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
QUIET_JUPYTER = [
    "--ip=127.0.0.1",
    "--ServerApp.port_retries=0",
    f"--IdentityProvider.token={TOKEN}",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
    "--expose-app-in-browser",
]


@dataclass
class Server:
    url: str
    folder: Path
    process: subprocess.Popen
    log: Path


def launch_chromium(playwright):
    """$CHROMIUM, or one on the PATH, or Playwright's own."""
    # The shell has no toolbar, which costs a second of each new window.
    usual = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    names = (os.environ.get("CHROMIUM", ""), *usual)
    path = next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)


@contextmanager
def serve(command, folder, environment=None):
    """Runs `command` with a free --port, and settings of its own, until the block ends."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR", "XDG_CONFIG_HOME")
    own = {name: str(folder / ".settings" / name.lower()) for name in homes}
    own["MARIMO_SKIP_UPDATE_CHECK"] = "1"
    # JupyterLab's question about news would cover a corner of the panel.
    news = Path(own["JUPYTER_CONFIG_DIR"], "lab/user-settings/@jupyterlab/apputils-extension")
    news.mkdir(parents=True, exist_ok=True)
    (news / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    log = folder / ".server.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            [*map(str, command), f"--port={port}"],
            cwd=folder,
            env=(environment or dict(os.environ)) | own,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        _wait_for(port, process, log)
        yield Server(f"http://127.0.0.1:{port}", folder, process, log)
    finally:
        with suppress(psutil.NoSuchProcess):
            root = psutil.Process(process.pid)
            for started in [root, *root.children(recursive=True)]:
                with suppress(psutil.NoSuchProcess):
                    started.kill()
        process.wait()


def jupyter(app, folder):
    """`app` is "jupyterlab" or "notebook"."""
    command = [sys.executable, "-m", app, "--no-browser", "--allow-root", *QUIET_JUPYTER]
    return serve(command, folder)


def _wait_for(port, process, log):
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
            return
        time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")
