"""Output is replaced in place, all or nothing. Windows's refusal to move an open file is mocked."""

import errno
import itertools
import os
import runpy
import signal
import subprocess
import sys
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest

import reportgen
from reportgen.cli.watching import Watcher
from reportgen.publish import lock
from reportgen.publish.folder import write_file, write_folder
from reportgen.publish.manifest import as_json, sha256

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and modes")


def build_of(version, memo="memo.pdf"):
    names = [memo, "protocol.docx", f"figures/{version}.svg"]
    files = {name: f"{version} {name}".encode() for name in names}
    return files | {"manifest.json": as_json({"outputs": {name: sha256(data) for name, data in files.items()}})}


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


OLD, NEW = build_of("old"), build_of("new")
MOVES = len(OLD) + len(NEW)


@pytest.fixture
def folder(tmp_path):
    return write_folder(tmp_path / "out" / "trial", OLD)


@pytest.fixture
def held(monkeypatch):
    """The files in this set cannot be moved or replaced."""
    files, replace = set(), os.replace

    def as_on_windows(source, destination):
        if {Path(source), Path(destination)} & files:
            raise PermissionError(errno.EACCES, "used by another process", str(source), None, str(destination))
        replace(source, destination)

    monkeypatch.setattr(os, "replace", as_on_windows)
    monkeypatch.setattr("reportgen.publish.moves._PAUSES", ())
    return files


def test_a_shell_in_the_folder_sees_the_new_files(folder, monkeypatch):
    monkeypatch.chdir(folder / "figures")
    write_folder(folder, NEW)
    assert os.listdir() == ["new.svg"]
    assert contents(folder) == NEW
    assert os.listdir(folder.parent) == ["trial"]


@pytest.mark.parametrize("name", OLD)
def test_a_held_file_is_named_and_nothing_changes(folder, held, name):
    (folder / "protocol.docx").write_text("edited")
    before = contents(folder)
    held.add(folder / name)
    with pytest.raises(reportgen.DesignError, match="close the program that has it open") as caught:
        write_folder(folder, NEW)
    assert caught.value.problems[0].file == str(folder / name)
    assert contents(folder) == before
    assert os.listdir(folder.parent) == ["trial"]


def test_a_held_report_is_named(tmp_path, held):
    held.add(write_file(tmp_path / "amendment.pdf", b"old"))
    with pytest.raises(reportgen.DesignError, match=r"amendment\.pdf: cannot be replaced"):
        write_file(tmp_path / "amendment.pdf", b"new")
    assert contents(tmp_path) == {"amendment.pdf": b"old"}


def test_watch_says_once_that_a_file_is_held_and_writes_when_it_is_free(folder, held, write, capsys):
    watcher = Watcher([write()], Namespace(overrides=[], output=folder.parent, profile="archive", templates=None))
    held.add(folder / "protocol.docx")
    watcher.step()
    watcher.step()
    assert capsys.readouterr().err.count("protocol.docx: cannot be replaced") == 1
    assert contents(folder) == OLD
    held.clear()
    watcher.step()
    assert capsys.readouterr().out.startswith("Wrote")
    assert (folder / "memo.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("owner", "step", "number"),
    [*((Path, "write_bytes", n) for n in range(len(NEW))), *((os, "replace", n) for n in range(MOVES))],
)
def test_an_interruption_at_any_step_leaves_the_old_output_whole(folder, monkeypatch, owner, step, number):
    calls, real = itertools.count(), getattr(owner, step)

    def interrupted_just_after(*arguments):
        real(*arguments)
        if next(calls) == number:
            raise KeyboardInterrupt

    monkeypatch.setattr(owner, step, interrupted_just_after)
    with pytest.raises(KeyboardInterrupt):
        write_folder(folder, NEW)
    assert contents(folder) == OLD
    assert os.listdir(folder.parent) == ["trial"]


def signalled_after(moves, folder, number):
    """The exit code of a build that sends itself a signal after so many moves."""
    script = f"""
import itertools, os, pathlib
from reportgen.publish.folder import write_folder
calls, real = itertools.count(1), os.replace
def replace(*arguments):
    real(*arguments)
    if next(calls) == {moves}:
        os.kill(os.getpid(), {int(number)})
os.replace = replace
write_folder(pathlib.Path({str(folder)!r}), {NEW!r})
"""
    return subprocess.run([sys.executable, "-c", script]).returncode


@posix_only
@pytest.mark.parametrize("moves", [2, MOVES - 1])
def test_a_killed_build_mixes_nothing_and_is_undone_by_the_next(folder, monkeypatch, moves):
    assert signalled_after(moves, folder, signal.SIGKILL) == -signal.SIGKILL
    left = contents(folder).items()
    assert left < OLD.items() or left < NEW.items()
    assert not (folder / "manifest.json").exists()

    def no_room(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", no_room)
    with pytest.raises(reportgen.DesignError, match="the disk is full"):
        write_folder(folder, NEW)
    assert contents(folder) == OLD
    assert os.listdir(folder.parent) == ["trial"]


@posix_only
def test_an_edit_made_after_a_kill_is_kept(folder):
    signalled_after(MOVES - 1, folder, signal.SIGKILL)
    (folder / "protocol.docx").write_text("edited")
    write_folder(folder, NEW)
    assert contents(folder) == NEW | {f"protocol.edited-{sha256(b'edited')[:8]}.docx": b"edited"}


@posix_only
def test_a_request_to_end_waits_for_the_last_move(folder):
    assert signalled_after(2, folder, signal.SIGTERM) == -signal.SIGTERM
    assert contents(folder) == NEW


def test_builds_at_the_same_time_take_turns(folder):
    builds = [build_of(f"v{n}") for n in range(12)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda files: write_folder(folder, files), builds))
    assert contents(folder) in builds


def test_the_windows_lock_goes_on_waiting_when_the_system_gives_up(tmp_path, monkeypatch):
    attempts = []

    def locking(*arguments):
        attempts.append(arguments)
        if len(attempts) == 1:
            raise OSError(errno.EDEADLK, "Resource deadlock avoided")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_LOCK=1))
        with runpy.run_path(lock.__file__)["locked"](tmp_path / "lock"):
            assert len(attempts) == 2
    assert not os.listdir(tmp_path)


@posix_only
def test_no_file_is_staged_in_a_private_folder(folder, tmp_path, monkeypatch):
    """On Windows a file keeps the permissions of the folder that it was made in."""
    (tmp_path / "ordinary").mkdir()
    modes, real = set(), Path.write_bytes

    def noting_the_folders(path, data):
        modes.update(parent.stat().st_mode for parent in path.parents if parent.is_relative_to(folder.parent))
        real(path, data)

    monkeypatch.setattr(Path, "write_bytes", noting_the_folders)
    write_folder(folder, NEW)
    write_file(folder / "amendment.pdf", b"new")
    assert modes == {(tmp_path / "ordinary").stat().st_mode}


@pytest.mark.parametrize(("first", "second"), [("memo.pdf", "memo.html"), ("memo.html", "memo.pdf")])
@pytest.mark.parametrize("edited", [False, True])
def test_a_memo_in_the_other_form_does_not_stay(tmp_path, first, second, edited):
    folder, expected = write_folder(tmp_path / "trial", build_of("old", first)), build_of("new", second)
    if edited:
        (folder / first).write_text("notes")
        expected[first.replace(".", f".edited-{sha256(b'notes')[:8]}.")] = b"notes"
    write_folder(folder, build_of("new", second))
    assert contents(folder) == expected


def test_a_page_of_the_users_own_stays(folder):
    (folder / "memo.html").write_text("mine")
    assert contents(write_folder(folder, NEW)) == NEW | {"memo.html": b"mine"}


def test_figures_are_not_written_through_a_link(folder, tmp_path):
    (folder / "figures").rename(tmp_path / "elsewhere")
    (folder / "figures").symlink_to(tmp_path / "elsewhere")
    with pytest.raises(reportgen.DesignError, match="figures: is a link"):
        write_folder(folder, NEW)
    assert os.listdir(tmp_path / "elsewhere") == ["old.svg"]
