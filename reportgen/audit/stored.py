"""A memo read back from disk, with the design and the record that came with it. It may be anyone's file."""

import io
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pikepdf
from pydantic import BaseModel, ValidationError

from reportgen import limits
from reportgen.errors import DesignError, refusal
from reportgen.inputs.text import decode, read_bytes
from reportgen.publish import manifest as names
from reportgen.publish.archive import RECORD, page_fingerprints, unpack
from reportgen.publish.manifest import sha256
from reportgen.spec.design import Design
from reportgen.spec.loading import beside, file_name, load_content


class Record(BaseModel, frozen=True):
    """The manifest, as far as reading a memo needs it."""

    format: int
    version: str
    source: str = ""
    profile: str
    overrides: tuple[str, ...]
    environment: dict[str, str]
    inputs: dict[str, str]
    outputs: dict[str, str]
    pages: list[str]


class StrippedError(DesignError):
    """The file is a memo, but its record has been taken out or damaged."""


@dataclass(frozen=True)
class Stored:
    """`files` holds the inputs and results that were found, by their names in the record."""

    path: Path
    data: bytes
    record: Record
    files: dict[str, bytes]
    fingerprints: list[str]
    annotated: list[int]

    def design(self) -> Design:
        """The design, loaded from those files alone."""

        def fetch(name: str, limit: int) -> bytes:
            if name not in self.files:
                raise refusal(name, "is not with the memo; put it back beside the design")
            if len(self.files[name]) > limit:
                raise refusal(name, f"is larger than the limit of {limit:,} bytes for this kind of file")
            return self.files[name]

        typed = fetch(names.DESIGN, limits.DESIGN_BYTES)
        return load_content(typed, f"{self.path}({names.DESIGN})", self.record.overrides, fetch)

    def templates(self) -> dict[str, str]:
        """The house templates that it was built with."""
        found = {name: data for name, data in self.files.items() if name.startswith(names.TEMPLATES)}
        return {name.removeprefix(names.TEMPLATES): decode(data, name) for name, data in found.items()}

    def results(self) -> Any:
        """The results as stored, if they came with it and can be read."""
        try:
            return json.loads(self.files[names.RESULTS])
        except (KeyError, ValueError, RecursionError):
            return None


def _record(pdf: pikepdf.Pdf, path: Path) -> Record:
    if RECORD in pdf.Root:
        text = "".join(map(str, pdf.Root[RECORD].as_list())).encode()
    elif names.MANIFEST in pdf.attachments:
        text = unpack(pdf.attachments[names.MANIFEST].get_file().obj)
    elif str(pdf.docinfo.get("/Creator", "")).startswith("reportgen") and pdf.docinfo.get("/Subject") == names.SUBJECT:
        raise StrippedError(refusal(path, "its attachments have been removed; verify the original file").problems)
    else:
        raise refusal(path, "has no design attached; give a memo.pdf as `reportgen build` wrote it")
    try:
        record = Record.model_validate_json(text)
    except ValidationError:
        raise StrippedError(refusal(path, "its manifest has been damaged; verify the original file").problems) from None
    if record.format > names.FORMAT:
        raise refusal(path, f"is from reportgen {record.version}, in a later format; upgrade reportgen")
    return record


def _files_beside(path: Path, record: Record, design: Path | None) -> dict[str, bytes]:
    """A submission PDF's design is the one given, or the one in its folder that has the recorded hash."""
    if design is None:
        fetch, found = beside(path.parent), {}
        for candidate in sorted(p for p in path.parent.iterdir() if p.suffix.lower() in (".yaml", ".yml", ".json")):
            try:
                found[candidate] = sha256(fetch(candidate.name, limits.DESIGN_BYTES))
            except DesignError:
                continue
        matching = [p for p, digest in found.items() if digest == record.inputs.get(names.DESIGN)]
        design = next(iter(matching + [p for p in found if p.name == names.DESIGN]), None)
    if design is None:
        raise refusal(path, "is a submission PDF, which holds no design; put its design beside it, or give --design")
    files = {names.DESIGN: read_bytes(design, limits.DESIGN_BYTES)}
    for name in record.inputs.keys() - files.keys():
        files[name] = beside(design.parent)(file_name(name), limits.ASSET_BYTES)
    if (path.parent / names.RESULTS).is_file():
        files[names.RESULTS] = beside(path.parent)(names.RESULTS, limits.ASSET_BYTES)
    return files


def _annotated(pdf: pikepdf.Pdf) -> list[int]:
    """Pages with a comment or a stamp, which could cover a number. Links and signatures cannot be told from it."""

    def foreign(note: Any) -> bool:
        signature = note.get("/FT") == "/Sig" or note.get("/Parent", {}).get("/FT") == "/Sig"
        return not signature and (note.get("/Subtype") != "/Link" or "/AP" in note)

    return [n for n, page in enumerate(pdf.pages, 1) if any(map(foreign, page.obj.get("/Annots", [])))]


def read_memo(path: Path, design: Path | None = None, data: bytes | None = None) -> Stored:
    """Open a memo, whose `data` may be in memory already. Raises `DesignError` for a file that is not one."""
    data = read_bytes(path, limits.MEMO_BYTES) if data is None else data
    try:
        with pikepdf.open(io.BytesIO(data)) as pdf:
            record = _record(pdf, path)
            if record.profile == "submission" or design:
                files = _files_beside(path, record, design)
            else:
                wanted = [name for name in (*record.inputs, names.RESULTS) if name in pdf.attachments]
                files = {}
                for name in wanted:
                    room = limits.MEMO_BYTES - sum(map(len, files.values()))
                    files[name] = unpack(pdf.attachments[name].get_file().obj, room)
            return Stored(path, data, record, files, page_fingerprints(pdf), _annotated(pdf))
    except DesignError:
        raise
    except (pikepdf.PdfError, pikepdf.PasswordError, AttributeError, KeyError, TypeError, ValueError) as error:
        reason = str(error).rpartition(">")[2].strip(": ")
        raise refusal(path, f"cannot be read as a memo ({reason}); give the PDF as it was built") from None
