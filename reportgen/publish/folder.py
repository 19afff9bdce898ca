"""Replaces a build's files in their folder, all or none, so that a failure leaves the previous output whole.

The folder itself stays, for a shell or a file manager may be in it. The new files are written beside it; then the old
ones move out, and only then the new ones in, so that it never holds files of two builds.
"""

import contextlib
import json
import os
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path

from reportgen.errors import DesignError, WriteError, lack_of_room, refusal
from reportgen.publish.lock import locked
from reportgen.publish.manifest import MANIFEST, MEMO, WEB_MEMO, sha256
from reportgen.publish.moves import Journal, Move, rename

_JOURNAL = "journal.json"
_LINK = "is a link, which could lead outside the output folder; remove it, or choose another folder with -o"


def _not_written(error: OSError, target: Path) -> DesignError:
    """Names the very file that stood in the way, where the system tells which."""
    if no_room := lack_of_room(error, target):
        return no_room
    involved = [Path(name) for name in (error.filename, error.filename2) if isinstance(name, str | Path)]
    place = next((path for path in involved if path.is_relative_to(target)), target)
    reason = error.strerror or error
    if isinstance(error, PermissionError) and os.path.isfile(place):
        advice = "close the program that has it open, or check that you may change it"
        return WriteError.at(place, f"cannot be replaced ({reason}); {advice}. The earlier output is kept")
    return WriteError.at(place, f"cannot be written ({reason}); check its permissions, or choose another with -o")


@contextlib.contextmanager
def _writing(target: Path) -> Iterator[Path]:
    """An empty scratch folder beside the target, once any killed build has been undone.

    It is an ordinary folder: on Windows, files made in one from `tempfile` stay their owner's alone when moved.
    """
    scratch = target.with_name(f".{target.name}.update")
    try:
        for path in (target, scratch):
            if path.is_symlink():
                raise refusal(path, _LINK)
        target.parent.mkdir(parents=True, exist_ok=True)
        with locked(target.with_name(f".{target.name}.lock")):
            if scratch.exists():
                Journal(scratch / _JOURNAL, target.parent).undo()
                shutil.rmtree(scratch)
            try:
                scratch.mkdir()
                yield scratch
            finally:
                if not (scratch / _JOURNAL).exists():  # or else it holds files that are still to be put back
                    shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise _not_written(error, target) from None


def write_file(target: Path, data: bytes) -> Path:
    """Replace one file."""
    with _writing(target) as scratch:
        (scratch / "new").write_bytes(data)
        rename(scratch / "new", target)
    return target


def _built_before(folder: Path) -> dict[str, str]:
    """The files that an earlier build wrote here, with their hashes."""
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes())["outputs"])
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return {}


def _check_way(folder: Path, name: str) -> None:
    """Refuse to write through a link, or over a folder."""
    path = folder / name
    for parent in (folder / part for part in reversed(Path(name).parents)):
        if parent.is_symlink():
            raise refusal(parent, _LINK)
        if parent.exists() and not parent.is_dir():
            raise refusal(parent, "is a file, where the output folder should go; move it, or choose another with -o")
    if path.is_dir() and not path.is_symlink():
        raise refusal(path, "is a folder, where a file should go; move it, or choose another folder with -o")


def _edited_name(path: Path, digest: str) -> Path:
    """A free name for an output that was edited, as the protocol often is."""
    kept = path.with_name(f"{path.stem}.edited-{digest[:8]}{path.suffix}")
    return _edited_name(kept, digest) if os.path.lexists(kept) else kept


def _moves_out(folder: Path, files: Mapping[str, bytes], discarded: Path) -> Iterator[Move]:
    """Clear away the earlier build. Whatever is not its own, untouched output is the user's, and stays."""
    built = _built_before(folder)
    # A memo in the other form would be taken for this build's, so it gives up its name too.
    claimed = {*files, MEMO}
    if WEB_MEMO in built or not built:
        claimed.add(WEB_MEMO)
    present = {path.relative_to(folder).as_posix() for path in folder.rglob("*")}
    for name in sorted(claimed | (present & built.keys()), key=lambda name: (name != MANIFEST, name)):
        path = folder / name
        if path.is_symlink():
            if name in claimed:
                yield Move(path, discarded / name)
        elif path.is_file():
            data = path.read_bytes()
            untouched = sha256(data) == built.get(name) or (name == MANIFEST and bool(built))
            if untouched or data == files.get(name):
                yield Move(path, discarded / name)
            elif name in claimed:
                yield Move(path, _edited_name(path, sha256(data)))


def write_folder(target: Path, files: Mapping[str, bytes]) -> Path:
    """Put a build's files in a folder. The manifest leaves first and arrives last, and so marks a whole build."""
    with _writing(target) as scratch:
        staged = scratch / "new"
        for name, data in files.items():
            _check_way(target, name)
            (staged / name).parent.mkdir(parents=True, exist_ok=True)
            (staged / name).write_bytes(data)
        if target.exists():
            names = sorted(files, key=lambda name: name == MANIFEST)
            moves_in = [Move(staged / name, target / name, sha256(files[name])) for name in names]
            moves_out = list(_moves_out(target, files, scratch / "old"))
            Journal(scratch / _JOURNAL, target.parent).carry_out(moves_out + moves_in)
        else:
            rename(staged, target)
    return target
