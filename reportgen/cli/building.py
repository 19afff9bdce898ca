"""The build command: one design with a second process to help, or many side by side."""

import os
from argparse import Namespace
from collections import Counter
from concurrent.futures import as_completed
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import reportgen
from reportgen.audit.studio import Studio, process_pool, second_process
from reportgen.cli import BAD_INPUT, DONE, FELL_SHORT
from reportgen.cli.console import bar, complain, say, working
from reportgen.cli.failures import explained
from reportgen.cli.files import design_files
from reportgen.errors import DesignError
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
        from reportgen.audit.folder import write_folder
        from reportgen.audit.manifest import MEMO, WEB_MEMO

        write_folder(self.folder, self.files)
        line = f"Wrote {self.folder / (MEMO if self.has_pdf else WEB_MEMO)}"
        if not self.warnings:
            return line
        return f"{line} ({self.warnings} {'warning' if self.warnings == 1 else 'warnings'})"


def make(design: "Design", options: Namespace, studio: Studio | None = None) -> tuple[Output, "Results"]:
    """Build a design in memory."""
    from reportgen.audit.build import assemble_for_output

    built = assemble_for_output(design, options.profile, options.templates, studio)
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


def _make_in_worker(path: Path, options: Namespace) -> Output:
    return make(reportgen.load(path, options.overrides), options)[0]


def _report(lines: list[str], failures: list[str], lacks_pdf: bool) -> int:
    for line in lines:
        say(line)
    for failure in dict.fromkeys(failures):
        complain(failure)
    if lacks_pdf:
        complain(NO_PDF)
    if failures:
        return BAD_INPUT
    return FELL_SHORT if lacks_pdf else DONE


def _build_many(paths: list[Path], options: Namespace) -> int:
    """Workers make the files and this process writes them, for a worker may be stopped at any moment."""
    designs, errors = load_all(paths, options.overrides)
    failures, lines, lacks_pdf = [str(error) for error in errors], {}, False
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with process_pool(max(1, min(cores, len(designs)))) as pool:
        jobs = {pool.submit(_make_in_worker, path, options): path for path in designs}
        for job in bar(as_completed(jobs), len(jobs), "Building", "memo"):
            path = jobs.pop(job)
            try:
                output = job.result()
                lines[path] = output.write()
            except Exception as error:
                failures.append(explained(error, path))
            else:
                lacks_pdf = lacks_pdf or not output.has_pdf
    return _report([lines[path] for path in paths if path in lines], failures, lacks_pdf)


def build(options: Namespace) -> int:
    """Build every design named. One that is wrong does not stop the rest."""
    paths = design_files(options.files)
    if options.watch:
        from reportgen.cli.watching import watch

        return watch(paths, options)
    if len(paths) > 1:
        return _build_many(paths, options)
    with second_process() as studio, working("Building"):
        output, _ = make(reportgen.load(paths[0], options.overrides), options, studio)
        line = output.write()
    return _report([line], [], not output.has_pdf)
