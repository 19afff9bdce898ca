"""The two documents besides the memo: an amendment, and the qualification report."""

import datetime
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from reportgen.audit.diff import Comparison
from reportgen.audit.qualify import FOLDER, Outcome
from reportgen.figures.waterfall import waterfall
from reportgen.publish.folder import write_file
from reportgen.publish.manifest import sha256
from reportgen.publish.worker import draw, environment
from reportgen.render.assets import assets_of
from reportgen.render.pages import Page, write_report
from reportgen.render.pdf import write_pdf
from reportgen.render.templates import templates_for
from reportgen.results.charts import Chart
from reportgen.spec.design import Design
from reportgen.version import __version__


def _pdf(
    name: str,
    context: dict[str, Any],
    inputs: Mapping[str, bytes],
    charts: Mapping[str, Chart],
    assets: Mapping[str, bytes],
) -> bytes:
    hashes = {label: sha256(data) for label, data in inputs.items()}
    record = {"version": __version__, "profile": "archive", "environment": environment(), "inputs": hashes}
    templates = templates_for()
    html = write_report(templates, f"reports/{name}.html", context | {"record": record}, charts)
    return write_pdf(html, templates.style(), assets, draw(charts), "pdf/a-2a")


def write_amendment(change: Comparison, old: Design, new: Design, folder: Path) -> Path:
    """A short PDF of a comparison, with a waterfall of the size."""
    versions = [f"version {design.study.version}" for design in (old, new)]
    if not (old.study.version and new.study.version) or versions[0] == versions[1]:
        versions = ["the earlier design", "the later design"]
    steps = [(step.label, step.size) for step in change.steps]
    charts = {"waterfall": waterfall(change.unit, change.start, steps)} if steps else {}
    sides = dict(zip(versions, (old, new), strict=True))
    context = {"page": Page.of(new), "change": change, "logo": bool(new.document.logo)}
    context["overrides"] = {name: design.origin.overrides for name, design in sides.items()}
    inputs: dict[str, bytes] = {}
    for name, design in sides.items():
        inputs |= {name: design.origin.content} | {
            f"{file}, in {name}": data for file, data in design.origin.files.items()
        }
    assets = assets_of(old) | assets_of(new)
    return write_file(folder / "amendment.pdf", _pdf("amendment", context, inputs, charts, assets))


def write_qualification(outcomes: Sequence[Outcome], shortfall: str, folder: Path) -> Path:
    """Every case, with its source and each value expected and obtained."""
    page = Page(f"reportgen {__version__} on this computer", "reportgen qualification", date=datetime.date.today())
    inputs = {path.name: path.read_bytes() for path in sorted(FOLDER.glob("*.jsonl"))}
    context = {"page": page, "outcomes": outcomes, "shortfall": shortfall}
    return write_file(folder / "qualification.pdf", _pdf("qualification", context, inputs, {}, {}))
