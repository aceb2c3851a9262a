"""The `lorenz-widget` command: JupyterLab on a writable copy of the lessons, or one page."""

import argparse
import importlib.util
import os
import sys
import webbrowser
from collections.abc import Sequence
from pathlib import Path

STARTER = "0-start.ipynb"
_PACKAGE = Path(__file__).parent


def copy_lessons(folder: Path) -> None:
    """Add the lessons that `folder` lacks. A file that is there is the user's, and stays."""
    # An editable install has them in the checkout, not in the package.
    lessons = next(p for p in (_PACKAGE / "notebooks", _PACKAGE.parent / "notebooks") if p.is_dir())
    folder.mkdir(parents=True, exist_ok=True)
    for lesson in lessons.glob("*.ipynb"):
        if not os.path.lexists(copy := folder / lesson.name):
            copy.write_bytes(lesson.read_bytes())


def write_page(path: Path) -> Path:
    from .panel import LorenzPanel

    path = path.expanduser().resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    LorenzPanel().to_html(path)
    return path


def lab_arguments(folder: Path, extra: Sequence[str]) -> list[str]:
    defaults = {
        "--ServerApp.root_dir": str(folder),
        "--LabApp.default_url": f"/lab/tree/{STARTER}",
    }
    given = {argument.partition("=")[0] for argument in extra}
    arguments = [f"{name}={value}" for name, value in defaults.items() if name not in given]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in given:
        arguments.append("--allow-root")
    if not _can_open_browser() and "--no-browser" not in given:
        arguments.append("--no-browser")
    return [*arguments, *extra]


def _can_open_browser() -> bool:
    # Without a display, `webbrowser` would take over the terminal with a text browser.
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    if sys.platform == "linux" and not any(map(os.environ.get, displays)):
        return False
    try:
        webbrowser.get()
    except webbrowser.Error:
        return False
    return True


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="lorenz-widget",
        description="Open the panel and its lessons in JupyterLab, and print the address.",
        epilog="Other options go to JupyterLab, such as --port=8899 or --no-browser.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--folder",
        type=Path,
        default=Path("lorenz-lessons"),
        help="where your copies of the lessons live (default: ./lorenz-lessons)",
    )
    parser.add_argument(
        "--page",
        type=Path,
        metavar="FILE",
        help="write the panel and its tour as one page that needs no Python, and exit",
    )
    options, extra = parser.parse_known_args(argv)
    if options.page is not None:
        if extra:
            parser.error(f"--page starts no JupyterLab, so it cannot take {' '.join(extra)}")
        try:
            print(f"The page is {write_page(options.page)}. Open it in any web browser.")
        except OSError as error:
            parser.exit(1, f"Cannot write {options.page}: {error.strerror}.\n")
        return
    if importlib.util.find_spec("jupyterlab") is None:
        parser.exit(1, 'JupyterLab is missing. In the checkout, run: pip install ".[lab]"\n')
    folder = options.folder.expanduser().resolve()
    try:
        copy_lessons(folder)
    except OSError as error:
        parser.exit(1, f"Cannot write to {folder}: {error.strerror}. Choose another --folder.\n")
    print(f"Your copies of the lessons are in {folder}", flush=True)

    from jupyterlab.labapp import main as launch

    launch(lab_arguments(folder, extra))
