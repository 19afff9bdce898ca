"""The commands that check and compare: verify, diff and qualify."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import reportgen
from reportgen.cli import DONE, FELL_SHORT
from reportgen.cli.console import bar, complain, say, working
from reportgen.cli.files import one_file
from reportgen.errors import DesignError, NoPangoError, Problem, refusal
from reportgen.render.pdf import no_pango

_MOST_FAULTS = 30


@contextmanager
def _without_pango(place: object, consequence: str) -> Iterator[None]:
    """If the block needs Pango and there is none, say what was left undone."""
    try:
        yield
    except NoPangoError:
        raise no_pango(consequence, place) from None


def verify(options: Namespace) -> int:
    """Say what was established, or name each fault."""
    from reportgen.audit.verify import verify

    memo = one_file(options.memo)
    if memo.suffix.lower() == ".html":
        raise refusal(memo, "is a web page, and only a PDF can be verified; build again where Pango is installed")
    with _without_pango(memo, "was not checked, since checking rebuilds it"), working("Verifying"):
        verdict = verify(memo, one_file(options.design) if options.design else None)
    if verdict.corrections and not verdict.faults:
        say(f"{memo}: intact, {verdict.established}. Some of its results have since been corrected, so build it again:")
        for correction in verdict.corrections:
            say(f"  {correction}")
        return FELL_SHORT if verdict.overturned else DONE
    if not verdict.faults:
        say(f"{memo}: verified, {verdict.established}.")
        return DONE
    say(f"{memo}: does NOT match its design.")
    for fault in verdict.faults[:_MOST_FAULTS]:
        say(f"  {fault}")
    if len(verdict.faults) > _MOST_FAULTS:
        say(f"  and {len(verdict.faults) - _MOST_FAULTS:,} more")
    return FELL_SHORT


def _side(path: Path) -> tuple["reportgen.Results", list[str]]:
    """One side of a comparison, with a note if it is a memo whose stored results are not what its design gives."""
    if path.suffix.lower() != ".pdf":
        return reportgen.compute(reportgen.load(path)), []
    from reportgen.audit.stored import read_memo
    from reportgen.audit.stored_results import moved_results

    memo = read_memo(path)
    results = reportgen.compute(memo.design())
    moved = moved_results(memo.results(), memo.record.version, results)
    if not moved:
        return results, []
    correction = moved[0].correction
    cause = f": since {correction.release}, {correction.summary}" if correction else ""
    return results, [f"In {path.name}, {moved[0]}{cause}. The figures below are recomputed."]


def diff(options: Namespace) -> int:
    """Print the comparison, and write it up if asked."""
    from reportgen.audit.diff import as_text, compare

    sides = []
    problems: list[Problem] = []
    with working("Comparing"):
        for name in (options.old, options.new):
            try:
                sides.append(_side(one_file(name)))
            except DesignError as error:
                problems += error.problems
        if problems:
            raise DesignError(problems)
        (old, old_notes), (new, new_notes) = sides
        change = replace(compare(old, new), notes=(*old_notes, *new_notes))
    say(as_text(change))
    if options.output:
        from reportgen.audit.reports import write_amendment

        undone = "the comparison is complete, but amendment.pdf was not written"
        with _without_pango(options.output, undone), working("Writing the amendment"):
            path = write_amendment(change, old.design, new.design, Path(options.output))
        say(f"Wrote {path}")
    return DONE


def qualify(options: Namespace) -> int:
    """Run every reference case."""
    from reportgen.audit.qualify import reference_cases, run_case, shortfall
    from reportgen.audit.reports import write_qualification

    cases = reference_cases()
    outcomes = [run_case(case) for case in bar(cases, len(cases), "Qualifying", "case")]
    missing = shortfall(outcomes)
    for outcome in outcomes:
        for check in (check for check in outcome.checks if not check.holds):
            complain(f"{outcome.group}/{outcome.name}: {check.path} is {check.obtained}, not {check.expected}")
    say(f"{sum(outcome.holds for outcome in outcomes)} of {len(outcomes)} cases hold. {missing}".strip())
    say(f"{sum(outcome.is_from_a_peer for outcome in outcomes)} of them have their expected values from peer software.")
    undone = "the cases were run, but qualification.pdf was not written"
    with _without_pango(options.output, undone), working("Writing the report"):
        path = write_qualification(outcomes, missing, Path(options.output))
    say(f"Wrote {path}")
    return DONE if all(outcome.holds for outcome in outcomes) and not missing else FELL_SHORT
