"""Finds the files that a command names. Wildcards are expanded here, for Windows shells leave that to the program."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

from reportgen.errors import refusal
from reportgen.inputs.text import is_macos_companion


def _matches(name: str) -> list[Path]:
    """What a name stands for. One that matches nothing is kept, for its reader to report."""
    if os.path.lexists(name):
        return [Path(name)]
    brackets_as_typed = name.replace("[", "[[]")
    found = glob.glob(brackets_as_typed) or glob.glob(name)
    return [path for path in sorted(map(Path, found)) if not is_macos_companion(path)] or [Path(name)]


def _designs_in(folder: Path) -> list[Path]:
    try:
        found = sorted(path for path in folder.iterdir() if path.suffix.lower() in (".yaml", ".yml"))
    except OSError as error:
        raise refusal(folder, f"cannot be read ({error.strerror}); check its permissions") from None
    designs = [path for path in found if not is_macos_companion(path)]
    if not designs:
        raise refusal(folder, "holds no .yaml file; name a design, or a folder of them")
    return designs


def design_files(names: Iterable[str]) -> list[Path]:
    """The files named, and the designs in the folders named, each once."""
    found: list[Path] = []
    for name in names:
        for path in _matches(name):
            found += _designs_in(path) if os.path.isdir(path) else [path]
    return list(dict.fromkeys(found))


def one_file(name: str) -> Path:
    """The file named, for an argument that takes just one."""
    first, *others = _matches(name)
    if others:
        raise refusal(name, f"matches {1 + len(others)} files, such as {first} and {others[0]}; name one")
    return first
