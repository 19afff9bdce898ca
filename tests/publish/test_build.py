import hashlib
import json
import os
import shutil
import subprocess
import sys

import pikepdf
import pytest
from support import TYPED

import reportgen
from reportgen.publish.folder import write_folder


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_same_bytes_whatever_the_folder_zone_locale_or_settings(built, write, tmp_path):
    write("lines.linewidth: 9\nfont.size: 30\n", "elsewhere/matplotlibrc")
    path = write(TYPED, "elsewhere/another name.yaml")
    settings = {"TZ": "Pacific/Auckland", "LC_ALL": "C", "SOURCE_DATE_EPOCH": "1234567890", "PYTHONHASHSEED": "7"}
    command = [sys.executable, "-m", "reportgen", "build", path.name]
    subprocess.run(command, cwd=path.parent, env=os.environ | settings, check=True)
    assert contents(path.parent / "output" / "trial") == contents(built)


def test_the_manifest_accounts_for_every_file(built):
    files = contents(built)
    text = files.pop("manifest.json").decode()
    manifest = json.loads(text)
    assert manifest["outputs"] == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    assert manifest["inputs"] == {"design.yaml": hashlib.sha256(TYPED.encode()).hexdigest()}
    assert str(built.parent) not in text


def test_the_archive_carries_its_record(built):
    with pikepdf.open(built / "memo.pdf") as pdf:
        assert set(pdf.attachments) == {"design.yaml", "results.json", "manifest.json"}
        assert pdf.attachments["design.yaml"].get_file().read_bytes() == TYPED.encode()
        metadata = pdf.open_metadata()
        assert (metadata.pdfa_status, metadata["pdfuaid:part"]) == ("3A", "1")


def test_a_rebuild_keeps_what_is_the_users(built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "trial")
    (folder / "notes.txt").write_text("mine")
    (folder / "protocol.docx").write_text("edited")
    write_folder(folder, {"protocol.docx": b"new", "manifest.json": b"{}"})
    assert sorted(contents(folder).values()) == [b"edited", b"mine", b"new", b"{}"]
    assert (folder / "protocol.docx").read_bytes() == b"new"


def test_output_does_not_follow_a_link(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "trial").symlink_to(tmp_path / "elsewhere")
    with pytest.raises(reportgen.DesignError, match="is a link"):
        write_folder(tmp_path / "trial", {"memo.pdf": b"new"})
