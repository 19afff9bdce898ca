"""The real server, on a port and in a folder of the tests' own."""

import asyncio
import html
import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from serving import serving
from support import ROOT, TYPED

import reportgen
from reportgen import limits
from reportgen.cli import run
from reportgen.web.product import Source
from reportgen.web.worker import Worker

# Chan's test at about 4,000 in each arm, over a grid: minutes of work.
SLOW = (
    TYPED.replace("-0.10", "-0.025")
    + "analysis: {method: exact}\nsensitivity: {control_rate: [0.8, 0.81, 0.82, 0.83]}\n"
)


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    (folder / "trial.yaml").write_text(TYPED)
    with serving(folder, "trial.yaml") as server:
        yield server


@pytest.fixture
def server(running):
    (running.folder / "trial.yaml").write_text(TYPED)
    assert running.json("/open/folder", b"", name="trial.yaml") == {}
    return running


def test_the_address_and_the_policy(server):
    assert server.address == f"http://127.0.0.1:{server.port}/?token={server.token}"
    status, headers, page = server.request("/", headers={"Origin": None})
    assert (status, headers["Cache-Control"]) == (200, "no-store")
    assert headers["Content-Security-Policy"].startswith("default-src 'none'")
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert b"//" not in page


@pytest.mark.parametrize("path", ["/", "/gallery", "/state", "/static/style.css", "/files/memo.pdf", "/nowhere"])
@pytest.mark.parametrize("token", [None, "", "wrong", "é"])
def test_nothing_is_served_without_the_token(server, path, token):
    assert server.request(path, token=token)[0] == 403


@pytest.mark.parametrize(
    "headers", [{"Host": "example.invalid"}, {"Origin": "http://example.invalid"}, {"Origin": "null"}, {"Origin": None}]
)
def test_another_site_changes_nothing(server, headers):
    assert server.request("/open/starter", b"", headers, name="binary")[0] == 403
    assert server.json("/state")["text"] == TYPED


def test_bad_requests_are_refused_with_a_reason(server):
    assert server.request("/edit", b"{")[0] == 400
    assert server.request("/static/..%2Fapp.py")[0] == 404
    assert "not in the folder" in server.json("/open/folder", b"", name="../absent.yaml")["error"]
    assert "limit of 500,000" in server.json("/open/upload", b"#" * (limits.DESIGN_BYTES + 1), name="a.yaml")["error"]
    assert "cannot be read as a memo" in server.json("/open/upload", b"not a PDF", name="a.pdf")["error"]
    assert server.json("/state")["text"] == TYPED


def test_an_error_leaves_the_last_answer_marked_stale(server):
    good = server.stage("numbers")
    assert f"{reportgen.compute(reportgen.load(server.folder / 'trial.yaml')).size.randomized_total}" in str(good)
    state = server.edit("type", "assumptions.control_rate", "80")
    assert "for 80 percent" in state["parts"]["form"]
    assert server.stage("numbers") == good | {"stale": True, "revision": state["revision"]}


def test_a_problem_that_shows_only_in_the_work_is_put_at_its_field(server):
    assert not server.edit("type", "study.sponsor", "製薬")["stale"]
    reply = server.stage("figures")
    assert reply["stale"]
    assert 'data-show="key:study/sponsor"' in reply["parts"]["problems"]


def test_typed_text_stays_text(server):
    typed = "<img src=x>\"'{{7*7}}"
    for key in ("study.title", "endpoint.name", "arms.test"):
        server.edit("type", key, typed)
    server.edit("keep", text=typed)
    parts = server.edit("type", "size.power", "0.9")["parts"]
    for stage in ("figures", "changes"):
        parts |= server.stage(stage)["parts"]
    assert "<img" not in "".join(parts.values())
    assert all(typed in html.unescape(parts[name]) for name in ("heading", "form", "headlines", "scenarios", "figures"))


def test_an_edit_from_a_tab_that_is_behind_is_refused(server):
    behind = server.revision
    server.edit("type", "size.power", "0.9")
    reply = server.edit("write", text=TYPED + "# late\n", revision=behind)
    assert "another tab" in reply["error"]
    assert reply["text"] == TYPED.replace("power: 0.80", "power: 0.9")


def test_long_work_is_dropped_when_the_design_changes(server):
    slow = server.edit("write", text=SLOW)["revision"]
    with ThreadPoolExecutor(1) as thread:
        waiting = thread.submit(server.json, "/stage/numbers", revision=slow)
        server.edit("undo")
        assert waiting.result()["superseded"]
    assert "Score test" in server.stage("numbers")["parts"]["details"]


def test_a_dropped_job_ends_its_process(monkeypatch):
    for name in ("PYTHONPATH", "PYTHONSAFEPATH"):  # which a worker sets
        monkeypatch.setenv(name, os.environ.get(name, ""))

    async def interrupt(worker):
        await worker.run("numbers", Source("quick", TYPED.encode(), {}))
        process = worker._process
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(worker.run("numbers", Source("slow", SLOW.encode(), {})), 0.1)
        assert (await worker.run("numbers", Source("quick", TYPED.encode(), {}))).headlines
        assert not process.is_alive()

    worker = Worker()
    try:
        asyncio.run(interrupt(worker))
    finally:
        worker.close()


def test_downloads_are_the_bytes_that_build_writes(server, tmp_path):
    old = server.revision
    server.edit("type", "size.power", "0.85")
    assert not server.edit("save", text="trial.yaml")["error"]
    command = [sys.executable, "-m", "reportgen", "build", server.folder / "trial.yaml", "-o", tmp_path]
    subprocess.run(command, check=True, cwd=ROOT, capture_output=True)
    offered = server.stage("documents")["parts"]["documents"]
    built = {path.relative_to(tmp_path / "trial").as_posix(): path for path in (tmp_path / "trial").rglob("*.*")}
    assert {"memo.pdf", "protocol.docx"} <= built.keys()
    for name, path in built.items():
        assert f"/files/{name}?" in offered
        assert server.request(f"/files/{name}", revision=server.revision)[2] == path.read_bytes(), name
    assert server.request("/files/memo.pdf", revision=old)[0] == 410
    assert os.listdir(server.folder) == ["trial.yaml"]


def test_a_missing_file_and_a_port_in_use_are_named(tmp_path, capsys, monkeypatch):
    for name in ("PYTHONPATH", "PYTHONSAFEPATH"):
        monkeypatch.setenv(name, os.environ.get(name, ""))
    assert run(["serve", str(tmp_path / "absent.yaml"), "--no-browser"]) == 2
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert run(["serve", str(tmp_path), "--port", str(taken.getsockname()[1]), "--no-browser"]) == 2
    errors = capsys.readouterr().err
    assert "absent.yaml: no such file" in errors
    assert "cannot be used" in errors
