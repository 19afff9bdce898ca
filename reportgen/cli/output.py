"""Designs loaded and built in memory, for the build command and its watcher."""

from argparse import Namespace
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import reportgen
from reportgen.errors import DesignError
from reportgen.publish.worker import RenderWorker
from reportgen.render.pdf import no_pango

if TYPE_CHECKING:
    from reportgen import Design, Results

NO_PDF = no_pango("memo.html was written in place of memo.pdf")


class Output(NamedTuple):
    """A design's files, made but not yet written."""

    folder: Path
    files: dict[str, bytes]
    has_pdf: bool
    warnings: int

    def write(self) -> str:
        """Put the files in their folder, and return a line to say so."""
        from reportgen.publish.folder import write_folder
        from reportgen.publish.manifest import MEMO, WEB_MEMO

        write_folder(self.folder, self.files)
        line = f"Wrote {self.folder / (MEMO if self.has_pdf else WEB_MEMO)}"
        if not self.warnings:
            return line
        return f"{line} ({self.warnings} {'warning' if self.warnings == 1 else 'warnings'})"


def make(design: "Design", options: Namespace, worker: RenderWorker | None = None) -> tuple[Output, "Results"]:
    """Build a design in memory."""
    from reportgen.publish.build import assemble_for_output

    built = assemble_for_output(design, options.profile, options.templates, worker)
    warnings = sum(finding.severity == "warning" for finding in built.results.findings)
    return Output(Path(options.output, design.study.id), built.files, built.has_pdf, warnings), built.results


def load_all(paths: list[Path], overrides: list[str]) -> tuple[dict[Path, "Design"], list[DesignError]]:
    """The designs that load, less any two that would write the same folder."""
    designs, errors = {}, []
    for path in paths:
        try:
            designs[path] = reportgen.load(path, overrides)
        except DesignError as error:
            errors.append(error)
    ids = {path: design.study.id.casefold() for path, design in designs.items()}
    counts = Counter(ids.values())
    for path in [path for path, name in ids.items() if counts[name] > 1]:
        others = ", ".join(str(other) for other, name in ids.items() if name == ids[path] and other != path)
        design = designs.pop(path)
        errors.append(design.error("study.id", f"'{design.study.id}' is also the id of {others}; give each its own"))
    return designs, errors
