"""From a design to the folder of documents."""

import os
from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from reportgen.audit import manifest as names
from reportgen.audit.archive import seal
from reportgen.audit.folder import write_folder
from reportgen.audit.manifest import as_json, inputs_of, sha256, start_manifest
from reportgen.audit.studio import Inline, draw, write_word
from reportgen.figures.catalog import charts_of
from reportgen.render.assets import assets_of
from reportgen.render.pages import Page, write_pages
from reportgen.render.pdf import engine, write_pdf
from reportgen.render.templates import read_overrides, templates_for
from reportgen.spec.design import Design
from reportgen.study.compute import compute_for_documents
from reportgen.study.results import Results

VARIANTS = {"archive": "pdf/a-3a", "submission": "pdf/a-2a"}


@dataclass(frozen=True)
class Built:
    """A build in memory: each file by its name in the output folder."""

    results: Results
    manifest: dict[str, Any]
    files: dict[str, bytes]


def assemble(design: Design, profile: str, house: Mapping[str, str], studio: Executor | None = None) -> Built:
    """Make every file. `house` holds overriding templates by name; `studio` takes the figures and the Word file."""
    if profile not in VARIANTS:
        raise ValueError(f"profile must be 'archive' or 'submission', not {profile!r}")
    studio, results = studio or Inline(), compute_for_documents(design)
    assets, inputs, charts = assets_of(design), inputs_of(design, house), charts_of(results)
    drawings = {name: studio.submit(draw, chart) for name, chart in charts.items()}
    engine()
    manifest, templates = start_manifest(design, inputs, profile), templates_for(house)
    pages = write_pages(templates, results, charts, manifest | {"text": design.origin.text})
    protocol = studio.submit(write_word, pages.protocol, Page.of(design), assets.get("logo:own"))
    plain = write_pdf(pages.memo, templates.style(), assets, lambda name: drawings[name].result(), VARIANTS[profile])
    files = {names.RESULTS: as_json(results.to_dict()), names.PROTOCOL: protocol.result()}
    files |= {f"figures/{name}.svg": drawing.result().encode() for name, drawing in drawings.items()}
    files |= inputs if profile == "submission" else {}
    manifest["outputs"] = {name: sha256(data) for name, data in files.items()}
    files[names.MEMO] = seal(plain, manifest, {**inputs, names.RESULTS: files[names.RESULTS]}, design.study.date)
    manifest["outputs"][names.MEMO] = sha256(files[names.MEMO])
    return Built(results, manifest, files | {names.MANIFEST: as_json(manifest)})


def build(
    design: Design,
    output: str | os.PathLike[str] = "output",
    *,
    profile: Literal["archive", "submission"] = "archive",
    templates: str | os.PathLike[str] | None = None,
) -> Path:
    """Write the memo, protocol, results, manifest and figures to `output/<study.id>/`, and return that folder.

    `templates` is a folder of files that override single templates. Raises `DesignError`.
    """
    built = assemble(design, profile, read_overrides(Path(templates)) if templates else {})
    return write_folder(Path(output) / design.study.id, built.files)
