"""What differs on Windows and macOS, and a disk with no room."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import TYPED

import reportgen
from reportgen.cli import run
from reportgen.cli.failures import explained
from reportgen.cli.files import design_files, one_file

APPLE_DOUBLE = b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and a limit on file size")


def command(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.run([sys.executable, "-m", "reportgen", *arguments], **options)


def with_file_limit(size):
    import resource

    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_piped_output_is_readable(write, encoding):
    later = write(TYPED.replace("-0.10", "-0.12"), "later.yaml")
    said = command("diff", write(), later, env=os.environ | {"PYTHONIOENCODING": encoding}).stdout.decode(encoding)
    assert "-0.10 -> -0.12" in said
    assert "\\" not in said


@pytest.mark.parametrize("name", ["all [new]", "all [[]new]/*.yaml", "all [new]/*.yaml", "*/?.yaml", "all*"])
def test_wildcards_and_folders_give_the_designs_alone(write, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    designs = [write(TYPED, f"all [new]/{letter}.yaml").relative_to(tmp_path) for letter in "ab"]
    write(APPLE_DOUBLE, "all [new]/._a.yaml")
    assert design_files([name]) == designs


def test_a_wildcard_for_one_file_must_match_one(write, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert run(["check", "*.yaml"]) == 2
    assert "*.yaml: no such file" in capsys.readouterr().err
    write()
    assert one_file("*.yaml") == Path("trial.yaml")
    write(TYPED, "other.yaml")
    assert run(["compute", "*.yaml"]) == 2
    assert "matches 2 files" in capsys.readouterr().err


@pytest.mark.parametrize("pattern", ["trial.yaml", "*.yaml"])
def test_workers_that_start_afresh_give_the_same_memo(built, write, tmp_path, pattern):
    """Windows and macOS do not fork."""
    write()
    write(TYPED.replace("id: trial", "id: other"), "other.yaml")
    script = (
        "import multiprocessing, sys\n"
        "spawn = multiprocessing.get_context('spawn')\n"
        "multiprocessing.get_context = lambda _: spawn\n"
        "from reportgen.cli import main\n"
        "sys.exit(main())"
    )
    subprocess.run([sys.executable, "-c", script, "build", pattern], cwd=tmp_path, check=True)
    assert (tmp_path / "output" / "trial" / "memo.pdf").read_bytes() == (built / "memo.pdf").read_bytes()


@linux_only
@pytest.mark.parametrize("arguments", [["schema"], ["--help"], ["compute", "trial.yaml"]])
def test_a_full_standard_output(write, arguments):
    with open("/dev/full", "w") as full:
        done = command(*arguments, stdout=full, cwd=write().parent, env=os.environ | {"PYTHONUNBUFFERED": ""})
    assert done.returncode == 2
    assert done.stderr.startswith(b"standard output: cannot be written, for the disk is full")
    assert len(done.stderr.splitlines()) == 1


@linux_only
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_output_that_is_cut_short_is_reported(tmp_path, unbuffered):
    settings = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    with (tmp_path / "schema.json").open("w") as file:
        done = command("schema", stdout=file, env=settings, preexec_fn=with_file_limit(1000))
    assert (done.returncode, b"limit on file size" in done.stderr) == (2, True)


@linux_only
@pytest.mark.parametrize(
    ("size", "arguments"),
    [
        (0, ["build", "trial.yaml"]),
        (50_000, ["build", "trial.yaml"]),
        (50_000, ["build", "trial.yaml", "other.yaml"]),
        (100, ["init", "binary"]),
    ],
)
def test_a_limit_on_file_size_is_named_and_leaves_nothing(write, tmp_path, size, arguments):
    designs = {write(), write(TYPED.replace("id: trial", "id: other"), "other.yaml")}
    done = command(*arguments, cwd=tmp_path, preexec_fn=with_file_limit(size), text=True)
    assert (done.returncode, "limit on file size" in done.stderr) == (2, True)
    assert len(done.stderr.splitlines()) == 1
    assert {path for path in tmp_path.rglob("*") if path.is_file()} == designs


def test_no_room_for_a_temporary_file_is_a_design_error_in_python(write, tmp_path, monkeypatch):
    def no_room(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    design = reportgen.load(write())
    monkeypatch.setattr(Path, "write_bytes", no_room)
    with pytest.raises(reportgen.DesignError, match="a temporary file cannot be written, for the disk is full"):
        reportgen.build(design, tmp_path)


def test_a_full_disk_is_known_by_its_windows_number_and_behind_another_error():
    full, wrapper = OSError(errno.EINVAL, "The disk is full"), RuntimeError("no cache")
    full.winerror, wrapper.__cause__ = 39, full
    assert "the disk is full" in explained(wrapper)
    assert "fault in reportgen itself" in explained(RuntimeError("no cache"))
