"""The commands for writing a design: init, check, compute and schema."""

import json
from argparse import Namespace
from pathlib import Path

import reportgen
from reportgen.cli import BAD_INPUT, DONE, FELL_SHORT, STARTERS, starter_kinds
from reportgen.cli.console import complain, emit, say, working
from reportgen.cli.files import design_files, one_file
from reportgen.errors import DesignError, lack_of_room, refusal
from reportgen.inputs.scalars import read_choice, squeezed

_ALSO = {"survival": "time_to_event", "synthesis": "retention", "means": "continuous", "ratio": "geometric_mean"}


def _list_starters() -> None:
    """Each kind, with its starter's own title."""
    from ruamel.yaml import YAML

    kinds = starter_kinds()
    width = max(map(len, kinds))
    say("Choose a kind of design, then run: reportgen init KIND [FILE]\n")
    for kind in kinds:
        starter = YAML(typ="safe").load(Path(STARTERS, f"{kind}.yaml"))
        say(f"  {kind:<{width}}  {starter['study']['title']}")


def _write_new(path: Path, data: bytes) -> None:
    """Write a file that is not there yet, whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("xb")
    try:
        with file:
            file.write(data)
    except OSError:
        path.unlink()
        raise


def init(options: Namespace) -> int:
    """Write a starter, or list them."""
    if options.kind is None:
        _list_starters()
        return DONE
    try:
        kind = read_choice(options.kind, {squeezed(kind): kind for kind in starter_kinds()} | _ALSO)
    except ValueError as error:
        raise refusal("reportgen init", str(error)) from None
    path = Path(options.file or f"{kind}.yaml")
    try:
        _write_new(path, Path(STARTERS, f"{kind}.yaml").read_bytes())
    except OSError as error:
        if no_room := lack_of_room(error, path):
            raise no_room from None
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
        say(f"{path}: valid, with {count or 'no'} {'finding' if count == 1 else 'findings'}")
        for finding in results.findings:
            say(f"  {finding.severity} {finding.code}: {finding.message}")
        if options.strict and any(finding.severity == "warning" for finding in results.findings):
            code = max(code, FELL_SHORT)
    return code


def compute(options: Namespace) -> int:
    """Print a summary, or everything."""
    with working("Computing"):
        results = reportgen.compute(reportgen.load(one_file(options.file), options.overrides))
    if options.json:
        emit(json.dumps(results.to_dict(), indent=2, allow_nan=False) + "\n")
    else:
        say(results)
    return DONE


def schema(options: Namespace) -> int:
    """Print the JSON Schema."""
    from reportgen.spec.schema import json_schema

    emit(json.dumps(json_schema(), indent=2) + "\n")
    return DONE
