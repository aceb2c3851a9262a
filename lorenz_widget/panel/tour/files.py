"""Tours as TOML files of [[step]] tables: the built-in ones, and a teacher's own."""

import tomllib
from pathlib import Path
from typing import Any

BUILT_IN = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}


def read_steps(name: str) -> list[Any]:
    return tomllib.loads(BUILT_IN[name].read_text("utf-8"))["step"]
