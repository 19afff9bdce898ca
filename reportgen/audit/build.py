"""From a design to the folder of documents."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from reportgen.audit import manifest as names
from reportgen.audit.folder import write_folder
from reportgen.audit.manifest import as_json, inputs_of, sha256, start_manifest
from reportgen.audit.studio import Studio, draw
from reportgen.figures.catalog import charts_of
from reportgen.render.assets import assets_of
from reportgen.render.pages import Page, write_pages
from reportgen.render.pdf import write_pdf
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
    furniture: list[str]  # text that repeats wherever a page happens to break


def assemble(
    design: Design,
    profile: str,
    house: Mapping[str, str],
    studio: Studio | None = None,
    recorded: Mapping[str, Any] | None = None,
) -> Built:
    """Make every file.

    `house` holds overriding templates by name, and `studio` draws the figures and sets the pages. `recorded`
    replaces entries of the manifest, so that a memo from elsewhere can be rebuilt with its own audit record.
    """
    if profile not in VARIANTS:
        raise ValueError(f"profile must be 'archive' or 'submission', not {profile!r}")
    results = compute_for_documents(design)
    assets, inputs, charts = assets_of(design), inputs_of(design, house), charts_of(results)
    studio, templates = studio or Studio(), templates_for(house)
    drawing = studio.submit(draw, charts)
    manifest = start_manifest(design, inputs, profile, studio.environment.result()) | dict(recorded or {})
    pages = write_pages(templates, results, charts, manifest | {"text": design.origin.text, "subject": names.SUBJECT})
    setting = studio.submit(
        write_pdf, pages.memo, templates.style(), assets, drawing.result(), VARIANTS[profile], False
    )
    # Imported here, where the time that they take passes while the pages are being set.
    from reportgen.audit.archive import seal
    from reportgen.render.word import write_docx

    files = {names.RESULTS: as_json(results.to_dict())}
    files[names.PROTOCOL] = write_docx(pages.protocol, Page.of(design), assets.get("logo:own"))
    files |= {f"figures/{name}.svg": svg.encode() for name, svg in drawing.result().items()}
    files |= inputs if profile == "submission" else {}
    manifest["outputs"] = {name: sha256(data) for name, data in files.items()}
    files[names.MEMO] = seal(
        setting.result(), manifest, {**inputs, names.RESULTS: files[names.RESULTS]}, design.study.date
    )
    manifest["outputs"][names.MEMO] = sha256(files[names.MEMO])
    return Built(results, manifest, files | {names.MANIFEST: as_json(manifest)}, pages.furniture)


def build_with(
    design: Design, output: Path, profile: str, templates: str | os.PathLike[str] | None, studio: Studio | None
) -> tuple[Path, Results]:
    """As `build`, for the command line, which has a second process and wants the results too."""
    built = assemble(design, profile, read_overrides(Path(templates)) if templates else {}, studio)
    return write_folder(output / design.study.id, built.files), built.results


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
    return build_with(design, Path(output), profile, templates, None)[0]
