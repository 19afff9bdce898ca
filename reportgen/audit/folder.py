"""Puts a build's files in place all at once, so that a failure leaves the previous output whole."""

import contextlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from reportgen.audit.manifest import MANIFEST, sha256
from reportgen.errors import refusal


@contextlib.contextmanager
def _writing(target: Path) -> Iterator[Path]:
    """A scratch folder beside the target, on the same disk."""
    try:
        if target.is_symlink():
            raise refusal(target, "is a link, which could lead outside the output folder; remove it, or choose another")
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=f".{target.name}.", dir=target.parent) as scratch:
            yield Path(scratch)
    except OSError as error:
        advice = "close any program that has it open, or choose another folder with -o"
        raise refusal(target, f"cannot be written ({error.strerror or error}); {advice}") from None


def write_file(target: Path, data: bytes) -> Path:
    """Replace one file."""
    with _writing(target) as scratch:
        (scratch / "new").write_bytes(data)
        os.replace(scratch / "new", target)
    return target


def _built_before(folder: Path) -> dict[str, str]:
    """The files that an earlier build wrote here, with their hashes."""
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes())["outputs"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _carry_over(old: Path, new: Path) -> None:
    """Whatever is not the earlier build's own, untouched output is the user's, and stays."""
    built = _built_before(old)
    for path in sorted(old.rglob("*")):
        name = path.relative_to(old).as_posix()
        kept = new / name
        if path.is_dir() and not path.is_symlink():
            kept.mkdir(exist_ok=True)
        elif path.is_symlink():
            if not kept.exists():
                kept.symlink_to(os.readlink(path))
        elif name == MANIFEST and built:
            continue
        elif (digest := sha256(path.read_bytes())) != built.get(name):
            if kept.exists() and sha256(kept.read_bytes()) != digest:  # edited since, as the protocol often is
                kept = kept.with_name(f"{kept.stem}.edited-{digest[:8]}{kept.suffix}")
            shutil.copy2(path, kept)


def write_folder(target: Path, files: Mapping[str, bytes]) -> Path:
    """Replace a folder."""
    aside = target.with_name(f".{target.name}.previous")
    with _writing(target) as scratch:
        if aside.is_dir() and not target.exists():  # a build was killed between the two renames below
            aside.rename(target)
        new = scratch / "new"
        for name, data in files.items():
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            (new / name).write_bytes(data)
        if target.exists() and not target.is_dir():
            raise refusal(target, "is a file, where the output folder should go; move it, or choose another with -o")
        if target.exists():
            _carry_over(target, new)
            shutil.rmtree(aside, ignore_errors=True)
        try:
            if target.exists():
                target.rename(aside)
            new.rename(target)
        finally:
            if aside.is_dir() and not target.exists():
                aside.rename(target)
        shutil.rmtree(aside, ignore_errors=True)
    return target
