"""The `lorenz-widget` command: JupyterLab on a writable copy of the lessons, or one page."""

import argparse
import importlib.util
import io
import json
import os
import sys
import tempfile
import webbrowser
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .errors import InputError

STARTER = "0-start.ipynb"
_PACKAGE = Path(__file__).parent
_TOURS = _PACKAGE / "panel" / "tour"
_CONFIG_PATH = "JUPYTER_CONFIG_PATH"


def copy_lessons(folder: Path) -> Path:
    """Add the lessons that `folder` lacks, and return the folder that they are in.

    A file that is there is the user's, and stays. Lessons link to one another by name, so beside
    those of another edition the whole set goes in a folder of its own.
    """
    # An editable install has them in the checkout, not in the package.
    own = next(p for p in (_PACKAGE / "notebooks", _PACKAGE.parent / "notebooks") if p.is_dir())
    lessons, edition = list(own.glob("*.ipynb")), _edition(own / STARTER)
    apart = folder / f"edition-{edition}"
    found = {_edition(folder / lesson.name) for lesson in lessons}
    if apart.is_dir() or (found - {None} and edition not in found):
        folder = apart
    folder.mkdir(parents=True, exist_ok=True)
    for lesson in lessons:
        if not os.path.lexists(copy := folder / lesson.name):
            copy.write_bytes(lesson.read_bytes())
    return folder


def _edition(path: Path) -> int | None:
    """None if `path` is no notebook. The first edition's carry no mark."""
    try:
        return int(json.loads(path.read_bytes())["metadata"].get("lorenz_lessons_edition", 1))
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None


def write_page(path: Path, tour: str | None = None) -> Path:
    from .panel import LorenzPanel

    panel = LorenzPanel() if tour is None else LorenzPanel(tour=tour)
    path = path.expanduser().resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    panel.to_html(path)
    return path


def copy_tour(name: str) -> Path:
    """Into the working folder. A file that is there is the user's, and stays."""
    copy = Path(name).absolute()
    with copy.open("xb") as file:
        file.write((_TOURS / name).read_bytes())
    return copy


def lab_arguments(folder: Path, extra: Sequence[str], starter: str = STARTER) -> list[str]:
    defaults = [f"--ServerApp.root_dir={folder}", f"--LabApp.default_url=/lab/tree/{starter}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        defaults.append("--allow-root")
    if not _can_open_browser():
        defaults.append("--no-browser")
    given = {argument.partition("=")[0] for argument in extra}
    return [*(own for own in defaults if own.partition("=")[0] not in given), *extra]


@contextmanager
def _without_news_prompt() -> Iterator[None]:
    """The prompt would cover the panel. This changes a default, so the user's own answer wins."""
    defaults = {"@jupyterlab/apputils-extension:notification": {"fetchNews": "false"}}
    own = os.environ.get(_CONFIG_PATH)
    with tempfile.TemporaryDirectory(prefix="lorenz-widget-") as config:
        file = Path(config, "labconfig", "default_setting_overrides.json")
        file.parent.mkdir()
        file.write_text(json.dumps(defaults), "utf-8")
        os.environ[_CONFIG_PATH] = os.pathsep.join(filter(None, [own, config]))
        try:
            yield
        finally:
            os.environ.pop(_CONFIG_PATH)
            os.environ.update({_CONFIG_PATH: own} if own else {})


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
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A path may have letters that the output's encoding lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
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
    writes = parser.add_mutually_exclusive_group()
    writes.add_argument(
        "--page",
        type=Path,
        metavar="FILE",
        help="write the panel and its tour as one page that needs no Python, and exit",
    )
    parser.add_argument("--tour", help="start the page on this tour: intro, lecture or a TOML file")
    writes.add_argument(
        "--copy-tour",
        choices=sorted(path.stem for path in _TOURS.glob("*.toml")),
        help="save a built-in tour in this folder, as a TOML file to edit, and exit",
    )
    options, extra = parser.parse_known_args(argv)
    if options.tour is not None and options.page is None:
        parser.error("--tour needs --page FILE")
    if file := options.page or (options.copy_tour and f"{options.copy_tour}.toml"):
        if extra:
            parser.error(f"This starts no JupyterLab, so it cannot take {' '.join(extra)}")
        try:
            if options.page:
                page = write_page(options.page, options.tour)
                print(f"The page is {page}. Open it in any web browser.")
            else:
                print(f"Your copy is {copy_tour(file)}. Edit it, and pass it to --tour.")
        except InputError as error:
            parser.exit(1, f"{error}\n")
        except OSError as error:
            parser.exit(1, f"Cannot write {file}: {error.strerror}.\n")
        return
    if importlib.util.find_spec("jupyterlab") is None:
        parser.exit(1, 'JupyterLab is missing. In the checkout, run: pip install ".[lab]"\n')
    folder = options.folder.expanduser().resolve()
    try:
        lessons = copy_lessons(folder)
    except OSError as error:
        parser.exit(1, f"Cannot write to {folder}: {error.strerror}. Choose another --folder.\n")
    print(f"Your copies of the lessons are in {lessons}", flush=True)
    if lessons != folder:
        print(f"Your earlier notebooks are still in {folder}", flush=True)

    from jupyterlab.labapp import main as launch

    with _without_news_prompt():
        launch(lab_arguments(folder, extra, (lessons / STARTER).relative_to(folder).as_posix()))
