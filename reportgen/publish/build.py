"""From a design to the folder of documents."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from reportgen.errors import lack_of_room
from reportgen.figures.catalog import charts_of
from reportgen.publish import manifest as names
from reportgen.publish.folder import write_folder
from reportgen.publish.manifest import as_json, inputs_of, sha256, start_manifest
from reportgen.publish.time_limit import timed_worker
from reportgen.publish.worker import NO_PANGO, RenderWorker, Setting, draw
from reportgen.render.assets import assets_of
from reportgen.render.check_script import write_check_script
from reportgen.render.pages import Page, write_pages, write_pages_with
from reportgen.render.pdf import no_pango
from reportgen.render.templates import read_overrides, templates_for
from reportgen.render.webpage import write_webpage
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

    @property
    def has_pdf(self) -> bool:
        """Without Pango, the memo is a web page."""
        return names.MEMO in self.files


def _write_docx(html: str, page: Page, logo: bytes | None) -> bytes:
    # Imported here, where the time that it takes passes while the pages are being set.
    from reportgen.render.word import write_docx

    return write_docx(html, page, logo)


def _assemble(
    design: Design,
    profile: str,
    house: Mapping[str, str],
    worker: RenderWorker,
    recorded: Mapping[str, Any],
    timed: bool = False,
) -> Built:
    """Make every file. If `timed`, all that the templates can prolong is done in the worker, under its limits."""
    if profile not in VARIANTS:
        raise ValueError(f"profile must be 'archive' or 'submission', not {profile!r}")
    results = compute_for_documents(design)
    assets, inputs, charts = assets_of(design), inputs_of(design, house), charts_of(results)
    templates, environment = templates_for(house), worker.environment.result()
    as_pdf = environment["Pango"] != NO_PANGO
    manifest = start_manifest(design, inputs, profile, environment) | dict(recorded)
    script = write_check_script(results)
    record = manifest | {
        "has_check": script is not None,
        "text": design.origin.text,
        "subject": names.SUBJECT,
        "as_pdf": as_pdf,
    }
    if timed:
        pages = worker.submit(write_pages_with, house, results, charts, record).result()
    else:
        templates.adopt(worker.compiled_templates())
        pages = write_pages(templates, results, charts, record)
    if as_pdf:
        setting = Setting(pages.memo, templates.style(), assets, VARIANTS[profile], whole_fonts=profile == "submission")
        figures, pdf = worker.start_pdf(setting, charts)
    else:
        figures = draw(charts)
    from reportgen.publish.archive import seal  # also while the pages are being set

    protocol = pages.protocol, Page.of(design), assets.get("logo:own")
    files = {names.RESULTS: as_json(results.to_dict())}
    files[names.PROTOCOL] = worker.submit(_write_docx, *protocol).result() if timed else _write_docx(*protocol)
    files |= {names.CHECK: script.encode()} if script else {}
    files |= {f"figures/{name}.svg": svg.encode() for name, svg in figures.items()}
    files |= inputs if profile == "submission" else {}
    manifest["outputs"] = {name: sha256(data) for name, data in files.items()}
    if as_pdf:
        attachments = {**inputs, names.RESULTS: files[names.RESULTS]}
        name, memo = names.MEMO, seal(pdf.result(), manifest, attachments, design.study.date)
    else:
        name, memo = names.WEB_MEMO, write_webpage(pages.memo, templates.screen_style(), assets, figures)
    manifest["outputs"][name] = sha256(memo)
    return Built(results, manifest, files | {name: memo, names.MANIFEST: as_json(manifest)}, pages.furniture)


def assemble(
    design: Design,
    profile: str,
    house: Mapping[str, str],
    worker: RenderWorker | None = None,
    recorded: Mapping[str, Any] | None = None,
) -> Built:
    """Make every file, with a web page for the memo if there is no Pango.

    `house` holds overriding templates by name, and `worker` sets the pages. `recorded`
    replaces entries of the manifest, so that a memo from elsewhere can be rebuilt with its own audit record.
    Such a memo's templates may be anyone's, and raise `TimeLimitError` if they take too long.
    """
    if house and recorded is not None:
        with timed_worker(names.TEMPLATES + name for name in house) as limited:
            return _assemble(design, profile, house, limited, recorded, timed=True)
    return _assemble(design, profile, house, worker or RenderWorker(), recorded or {})


def assemble_for_output(
    design: Design, profile: str, templates: str | os.PathLike[str] | None, worker: RenderWorker | None = None
) -> Built:
    """As `assemble`, with the user's own folder of templates."""
    try:
        return assemble(design, profile, read_overrides(Path(templates)) if templates else {}, worker)
    except OSError as error:
        if no_room := lack_of_room(error):
            raise no_room from None
        raise


def build(
    design: Design,
    output: str | os.PathLike[str] = "output",
    *,
    profile: Literal["archive", "submission"] = "archive",
    templates: str | os.PathLike[str] | None = None,
) -> Path:
    """Write the memo, protocol, results, manifest and figures to `output/<study.id>/`, and return that folder.

    `templates` is a folder of files that override single templates. Raises `DesignError`; without the Pango library
    it does so after writing the files, with `memo.html` in place of the PDF.
    """
    built = assemble_for_output(design, profile, templates)
    folder = write_folder(Path(output, design.study.id), built.files)
    if not built.has_pdf:
        raise no_pango(f"{names.WEB_MEMO} was written in place of {names.MEMO}", folder)
    return folder
