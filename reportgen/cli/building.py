"""The build command: one design with a second process to help, or many side by side."""

import os
from argparse import Namespace
from collections import Counter
from concurrent.futures import as_completed
from pathlib import Path
from typing import TYPE_CHECKING

import reportgen
from reportgen.audit.studio import Studio, process_pool, second_process
from reportgen.cli import BAD_INPUT, DONE
from reportgen.cli.console import bar, complain, say, working
from reportgen.cli.files import design_files
from reportgen.errors import DesignError

if TYPE_CHECKING:
    from reportgen import Design, Results


def build_one(design: "Design", options: Namespace, studio: Studio | None = None) -> tuple[str, "Results"]:
    """Build a design, and return a line to say so."""
    from reportgen.audit.build import build_with

    folder, results = build_with(design, Path(options.output), options.profile, options.templates, studio)
    warnings = sum(finding.severity == "warning" for finding in results.findings)
    return f"Wrote {folder / 'memo.pdf'}" + f" ({warnings} warning{'s' * (warnings > 1)})" * bool(warnings), results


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


def _build_in_worker(path: Path, options: Namespace) -> str:
    return build_one(reportgen.load(path, options.overrides), options)[0]


def _build_many(paths: list[Path], options: Namespace) -> int:
    designs, errors = load_all(paths, options.overrides)
    failures, lines = [str(error) for error in errors], {}
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with process_pool(max(1, min(cores, len(designs)))) as pool:
        jobs = {pool.submit(_build_in_worker, path, options): path for path in designs}
        for job in bar(as_completed(jobs), len(jobs), "Building", "memo"):
            if error := job.exception():
                failures.append(
                    str(error) if isinstance(error, DesignError) else f"{jobs[job]}: reportgen failed: {error!r}"
                )
            else:
                lines[jobs[job]] = job.result()
    for path in filter(lines.__contains__, paths):
        say(lines[path])
    for failure in dict.fromkeys(failures):
        complain(failure)
    return BAD_INPUT if failures else DONE


def build(options: Namespace) -> int:
    """Build every design named. One that is wrong does not stop the rest."""
    paths = design_files(options.files)
    if options.watch:
        from reportgen.cli.watching import watch

        return watch(paths, options)
    if len(paths) > 1:
        return _build_many(paths, options)
    with second_process() as studio, working("Building"):
        line, _ = build_one(reportgen.load(paths[0], options.overrides), options, studio)
    say(line)
    return DONE
