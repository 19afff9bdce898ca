import json
import os
import subprocess
import sys
import time
from argparse import Namespace

import pytest
from support import TYPED

from reportgen.cli import console, run, starter_kinds
from reportgen.cli.watching import Watcher


@pytest.mark.parametrize("kind", starter_kinds())
def test_each_starter_is_sound_and_never_overwrites(kind, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert run(["init", kind]) == 0
    assert run(["check", "--strict", f"{kind}.yaml"]) == 0
    (tmp_path / f"{kind}.yaml").write_text("mine")
    assert run(["init", kind]) == 2
    assert "already exists" in capsys.readouterr().err
    assert (tmp_path / f"{kind}.yaml").read_text() == "mine"


def test_exit_codes_and_streams(write, capsys):
    path = str(write())
    assert [run(["check", path]), run(["check", "--strict", path])] == [0, 1]
    capsys.readouterr()
    assert run(["compute", path, "--json", "--set", "size.power=0.9"]) == 0
    assert json.loads(capsys.readouterr().out)["size"]["n_control"] == 340  # gsDesign's nBinomial gives 339.77
    assert run(["compute", path + ".gone"]) == 2
    assert capsys.readouterr() == ("", f"{path}.gone: no such file; check the name and the folder\n")


def test_a_key_cannot_steer_the_terminal(write, capsys):
    assert run(["check", str(write(TYPED + '"\\e[2J": 1\n'))]) == 2
    assert "\\x1b[2J" in capsys.readouterr().err


def test_bad_designs_do_not_stop_the_rest(write, tmp_path):
    write(TYPED.replace("id: trial", "id: good"), "all/good.yaml")
    write(TYPED.replace("id: trial", "id: vast").replace("-0.10", "-0.00001"), "all/vast.yaml")
    write("{", "all/torn.yaml")
    write(TYPED, "all/one.yaml")
    write(TYPED.replace("id: trial", "id: Trial"), "all/two.yaml")
    done = subprocess.run(
        [sys.executable, "-m", "reportgen", "build", "all"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 4)
    assert "all/one.yaml:2: study.id: 'trial' is also the id of all/two.yaml" in done.stderr
    assert [path.name for path in (tmp_path / "output").iterdir()] == ["good"]


def test_init_alone_lists_each_kind_with_its_title(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert run(["init"]) == 0
    listed = dict(line.split(maxsplit=1) for line in capsys.readouterr().out.splitlines()[2:])
    assert list(listed) == starter_kinds()
    assert listed["hierarchy"] == "Non-inferiority, then further claims"
    assert not list(tmp_path.iterdir())


def test_help_and_compute_import_no_more_than_they_need(write):
    script = "import sys, atexit, reportgen.cli as c; atexit.register(lambda: print(*sys.modules)); c.run()"
    for arguments, heavy in (
        (["--help"], {"numpy", "pydantic", "ruamel.yaml"}),
        (["compute", write()], {"matplotlib", "weasyprint", "scipy.stats"}),
    ):
        loaded = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=True)
        assert not heavy & set(loaded.stdout.split())


def test_watch_prints_what_moved_and_survives_a_bad_edit(write, tmp_path, capsys):
    path, results = write(TYPED + "history: {trials: t.csv}\n"), tmp_path / "out" / "trial" / "results.json"
    watcher = Watcher([path], Namespace(overrides=[], output=tmp_path / "out", profile="archive", templates=None))
    watcher.step()
    assert "t.csv: no such file" in capsys.readouterr().err
    write("study,estimate,se\nA,0.3,0.04\n", "t.csv")
    watcher.step()
    first = results.read_bytes()
    capsys.readouterr()
    watcher.step()
    assert capsys.readouterr() == ("", "")
    write("study,estimate,se\nA,oops,0.04\n", "t.csv")
    watcher.step()
    assert "is not a number" in capsys.readouterr().err
    assert results.read_bytes() == first
    write("study,estimate,se\nA,0.35,0.04\n", "t.csv")
    watcher.step()
    assert "0.30 → 0.35" in capsys.readouterr().out


def test_slow_work_shows_progress_on_a_terminal(monkeypatch, capsys):
    monkeypatch.setattr(console, "_PATIENCE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    shown = ""
    with console.working("Computing"):
        for _ in range(2000):
            if shown := capsys.readouterr().err:
                break
            time.sleep(0.01)
    assert "Computing…" in shown


def test_a_build_leaves_no_temporary_file_and_no_process(write, tmp_path):
    (tmp_path / "scratch").mkdir()
    command, settings = (
        [sys.executable, "-m", "reportgen", "build", write(), "--watch"],
        {"TMPDIR": str(tmp_path / "scratch")},
    )
    with subprocess.Popen(
        command, cwd=tmp_path, env=os.environ | settings, stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout.readline().startswith("Wrote")
        process.kill()
        process.communicate(timeout=60)  # the pipe only closes once the worker has gone too
    assert not list((tmp_path / "scratch").iterdir())
