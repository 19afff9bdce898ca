"""The commands for writing a design: init, check, compute and schema."""

import json
import sys
from argparse import Namespace
from pathlib import Path

import reportgen
from reportgen.cli import BAD_INPUT, DONE, FELL_SHORT, STARTERS, starter_kinds
from reportgen.cli.console import complain, design_files, say, working
from reportgen.errors import DesignError, refusal
from reportgen.spec.scalars import read_choice, squeezed

_ALSO = {"survival": "time_to_event", "synthesis": "retention", "means": "continuous", "ratio": "geometric_mean"}


def init(options: Namespace) -> int:
    """Write a starter."""
    try:
        kind = read_choice(options.kind, {squeezed(kind): kind for kind in starter_kinds()} | _ALSO)
    except ValueError as error:
        raise refusal("reportgen init", str(error)) from None
    path = Path(options.file or f"{kind}.yaml")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.write(Path(STARTERS, f"{kind}.yaml").read_bytes())
    except OSError as error:
        problem = "already exists, and was left alone" if path.exists() else f"cannot be written ({error.strerror})"
        raise refusal(path, f"{problem}; choose another name") from None
    say(f"Wrote {path}. Put in your own figures, then run: reportgen build {path}")
    return DONE


def check(options: Namespace) -> int:
    """List each design's findings, and go on past one that is wrong."""
    from reportgen.render.assets import assets_of

    code = DONE
    for path in design_files(options.files):
        try:
            with working(f"Checking {path}"):
                results = reportgen.compute(reportgen.load(path, options.overrides))
                assets_of(results.design)
        except DesignError as error:
            complain(error)
            code = BAD_INPUT
            continue
        count = len(results.findings)
        say(f"{path}: valid, with {count or 'no'} finding{'s' * (count != 1)}")
        for finding in results.findings:
            say(f"  {finding.severity} {finding.code}: {finding.message}")
        if options.strict and any(finding.severity == "warning" for finding in results.findings):
            code = max(code, FELL_SHORT)
    return code


def compute(options: Namespace) -> int:
    """Print a summary, or everything."""
    with working("Computing"):
        results = reportgen.compute(reportgen.load(options.file, options.overrides))
    if options.json:
        sys.stdout.write(json.dumps(results.to_dict(), indent=2, allow_nan=False) + "\n")
    else:
        say(results)
    return DONE


def schema(options: Namespace) -> int:
    """Print the JSON Schema."""
    from reportgen.spec.schema import json_schema

    print(json.dumps(json_schema(), indent=2))
    return DONE
