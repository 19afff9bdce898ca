"""The build command: one design with a second process to help, or many side by side."""

from argparse import Namespace
from concurrent.futures import as_completed
from pathlib import Path

import reportgen
from reportgen.cli import BAD_INPUT, DONE, FELL_SHORT
from reportgen.cli.console import bar, complain, say, working
from reportgen.cli.failures import explained
from reportgen.cli.files import design_files
from reportgen.cli.output import NO_PDF, Output, load_all, make
from reportgen.cores import cores
from reportgen.publish.worker import process_pool, second_process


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
    with process_pool(max(1, min(cores(), len(designs)))) as pool:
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
    with second_process() as worker, working("Building"):
        output, _ = make(reportgen.load(paths[0], options.overrides), options, worker)
        line = output.write()
    return _report([line], [], not output.has_pdf)
