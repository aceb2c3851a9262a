import json
import os
import sys
from types import SimpleNamespace

import pytest
from jupyter_server.services.config import ConfigManager

from lorenz_widget import launcher

OVERRIDES = "default_setting_overrides"


def test_lessons_are_copied_and_edits_survive(tmp_path):
    launcher.copy_lessons(tmp_path)
    lessons = sorted(tmp_path.glob("*.ipynb"))
    assert (len(lessons), lessons[0].name) == (10, launcher.STARTER)
    lessons[0].write_text("my notes")
    lessons[1].unlink()
    launcher.copy_lessons(tmp_path)
    assert lessons[0].read_text() == "my notes"
    assert lessons[1].exists()


def launched(monkeypatch, folder):
    """JupyterLab's arguments, and the defaults of its settings at that moment."""
    seen = []

    def lab(arguments):
        seen.extend([arguments, ConfigManager(config_dir_name="labconfig").get(OVERRIDES)])

    monkeypatch.setitem(sys.modules, "jupyterlab.labapp", SimpleNamespace(main=lab))
    launcher.main(["--folder", str(folder)])
    return seen


def test_an_earlier_edition_stays_whole_and_the_present_one_opens(tmp_path, monkeypatch, capsys):
    earlier = json.dumps({"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 5})
    names = [launcher.STARTER, "1-ranks.ipynb", "5-your-data.ipynb"]
    for name in names:
        (tmp_path / name).write_text(earlier)
    arguments, _ = launched(monkeypatch, tmp_path)
    assert f"--LabApp.default_url=/lab/tree/edition-2/{launcher.STARTER}" in arguments
    assert f"--ServerApp.root_dir={tmp_path}" in arguments
    assert "Your earlier notebooks are still in" in capsys.readouterr().out
    assert {p.name: p.read_text() for p in tmp_path.glob("*.ipynb")} == dict.fromkeys(
        names, earlier
    )
    assert len(list(tmp_path.glob("edition-2/*.ipynb"))) == 10

    # Their work on the present edition is still what opens once they have tidied up.
    for name in names:
        (tmp_path / name).unlink()
    assert launcher.copy_lessons(tmp_path) == tmp_path / "edition-2"


@pytest.mark.parametrize("own", [{}, {"fetchNews": "true"}])
def test_the_news_prompt_is_off_unless_the_user_says_otherwise(own, tmp_path, monkeypatch):
    plugin, config = "@jupyterlab/apputils-extension:notification", tmp_path / "config"
    (config / "labconfig").mkdir(parents=True)
    (config / "labconfig" / f"{OVERRIDES}.json").write_text(json.dumps({plugin: own}))
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", str(config))
    _, defaults = launched(monkeypatch, tmp_path / "lessons")
    assert defaults[plugin] == (own or {"fetchNews": "false"})
    assert os.environ["JUPYTER_CONFIG_PATH"] == str(config)


def test_root_in_a_container_gets_the_flags_it_needs(tmp_path, monkeypatch):
    monkeypatch.setattr("os.geteuid", lambda: 0)
    monkeypatch.setattr("sys.platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"):
        monkeypatch.delenv(name, raising=False)
    arguments = launcher.lab_arguments(tmp_path, ["--no-browser", "--port=8899"])
    assert arguments[-3:] == ["--allow-root", "--no-browser", "--port=8899"]
    assert "--no-browser" in launcher.lab_arguments(tmp_path, [])


def test_a_folder_that_cannot_be_made_is_explained(tmp_path, capsys):
    (tmp_path / "file").touch()
    with pytest.raises(SystemExit):
        launcher.main(["--folder", str(tmp_path / "file" / "lessons")])
    assert "Choose another --folder" in capsys.readouterr().err


def test_page_writes_one_file_and_needs_no_jupyterlab(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "jupyterlab", None)
    launcher.main(["--page", "class.html"])
    assert [path.name for path in tmp_path.iterdir()] == ["class.html"]
    assert 'id="state"' in (tmp_path / "class.html").read_text("utf-8")
    with pytest.raises(SystemExit):
        launcher.main(["--page", str(tmp_path)])
    assert "Cannot write" in capsys.readouterr().err
