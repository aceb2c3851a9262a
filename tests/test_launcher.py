import sys

import pytest

from lorenz_widget import launcher


def test_lessons_are_copied_and_edits_survive(tmp_path):
    launcher.copy_lessons(tmp_path)
    lessons = sorted(tmp_path.glob("*.ipynb"))
    assert (len(lessons), lessons[0].name) == (7, launcher.STARTER)
    lessons[0].write_text("my notes")
    lessons[1].unlink()
    launcher.copy_lessons(tmp_path)
    assert lessons[0].read_text() == "my notes"
    assert lessons[1].exists()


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
