"""What went into a build and what came out. It names no user and no place on disk."""

import hashlib
import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from reportgen.inputs.text import is_macos_companion
from reportgen.render import resources
from reportgen.spec.design import Design
from reportgen.version import __version__

FORMAT = 1
DESIGN, RESULTS, MANIFEST, MEMO, PROTOCOL = "design.yaml", "results.json", "manifest.json", "memo.pdf", "protocol.docx"
WEB_MEMO = "memo.html"  # in place of the PDF, where there is no Pango
CHECK = "check.R"
TEMPLATES = "templates/"
SUBJECT = "Statistical memo"


def sha256(data: bytes) -> str:
    """In hexadecimal."""
    return hashlib.sha256(data).hexdigest()


def as_json(data: Any) -> bytes:
    """The one way that JSON is written."""
    return (json.dumps(data, indent=2, ensure_ascii=False, allow_nan=False) + "\n").encode()


@cache
def source_digest() -> str:
    """A hash of the code and templates, which tells two releases apart even where their numbers do not."""
    digest = hashlib.sha256()
    for folder, pattern in ((Path(__file__).parents[1], "*.py"), (resources.TEMPLATES, "*.*")):
        for path in sorted(folder.rglob(pattern), key=Path.as_posix):
            if not is_macos_companion(path):
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def inputs_of(design: Design, templates: Mapping[str, str]) -> dict[str, bytes]:
    """The files from which a build can be repeated, by the names under which they are kept."""
    reserved = (DESIGN, RESULTS, MANIFEST, MEMO, WEB_MEMO, PROTOCOL)
    for name in design.origin.files:
        if name.casefold() in reserved or name.startswith((TEMPLATES, "figures/")):
            raise design.error("", f"the data file {name} has a name that a build needs for itself; rename it")
    house = {TEMPLATES + name: text.encode() for name, text in templates.items()}
    return {DESIGN: design.origin.content, **design.origin.files, **house}


def start_manifest(
    design: Design, inputs: Mapping[str, bytes], profile: str, environment: Mapping[str, str]
) -> dict[str, Any]:
    """The part that is known before anything is drawn, and that the memo prints."""
    return {
        "format": FORMAT,
        "product": "reportgen",
        "version": __version__,
        "source": source_digest(),
        "study": design.study.id,
        "profile": profile,
        "overrides": list(design.origin.overrides),
        "environment": dict(environment),
        "inputs": {name: sha256(data) for name, data in inputs.items()},
    }
