"""From a file or a mapping to a `Design`, with every problem found on the way reported at once."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

from reportgen import limits
from reportgen.endpoints.history_keys import HistoricalTrial
from reportgen.errors import DesignError, Problem, refusal
from reportgen.inputs.origin import Origin
from reportgen.inputs.tables import read_trials
from reportgen.inputs.text import decode, read_bytes
from reportgen.inputs.tree import Key, from_python, leaves, merge, nested, parse_yaml
from reportgen.spec.design import Design
from reportgen.spec.validation import validate

Fetch = Callable[[str, int], bytes]  # a file's name and size limit, to its content


def load(source: str | os.PathLike[str] | Mapping[str, Any], overrides: Iterable[str] = ()) -> Design:
    """Read and check a design.

    `source` is a YAML or JSON file, or a mapping, whose data files are then found in the working folder.
    Each override is a "key.path=value" string, as `--set` takes. Raises `DesignError`.
    """
    overrides = (overrides,) if isinstance(overrides, str) else tuple(overrides)
    if isinstance(source, Mapping):
        return load_content(from_python(source, "design"), "design", overrides, beside(Path()))
    path = Path(source)
    return load_content(read_bytes(path, limits.DESIGN_BYTES), str(path), overrides, beside(path.parent))


def beside(folder: Path) -> Fetch:
    """Reads files in this folder or below it, and no others, wherever a link may point."""

    def fetch(name: str, limit: int) -> bytes:
        path = Path(os.path.realpath(folder / name))
        if not path.is_relative_to(os.path.realpath(folder)):
            raise refusal(name, "lies outside the design's folder; copy it beside the design")
        return read_bytes(path, limit, name)

    return fetch


def load_content(typed: bytes | Mapping[str, Any], name: str, overrides: tuple[str, ...], fetch: Fetch) -> Design:
    """Load a design that is already in memory."""
    origin, problems = Origin(name, typed, overrides), []
    tree: Any = typed
    cut_short: dict[Key, str] = {}
    if isinstance(typed, bytes):
        parsed = parse_yaml(decode(typed, name), name)
        tree, problems, cut_short = from_python(parsed.tree, name), parsed.problems, parsed.cut_short
        origin.places.update({key: (name, line) for key, line in parsed.lines.items()})
    if not tree:
        raise refusal(name, "is empty; start from `reportgen init binary`", 1)
    if not isinstance(tree, dict):
        raise refusal(name, "is not a design, which has 'key: value' lines; start from `reportgen init binary`", 1)
    for override in overrides:
        try:
            tree = _override(tree, override, origin)
        except DesignError as error:
            problems += error.problems
    origin = replace(origin, tree=_with_files(tree, origin, fetch, problems))
    design = validate(origin, problems, cut_short)
    if problems or design is None:
        raise DesignError(sorted(problems, key=lambda problem: (problem.file != name, problem.line or 0)))
    return design


def _override(tree: dict[str, Any], override: str, origin: Origin) -> Any:
    path, equals, text = override.partition("=")
    key = tuple(path.strip().split("."))
    if not (equals and all(key) and text.strip()):
        raise refusal("--set", f"'{override}' is not an override; write one such as assumptions.control_rate=0.75")
    parsed = parse_yaml(text, f"--set {path}") if text.lstrip()[0] in "[{\"'" else None
    if parsed and parsed.problems:
        raise DesignError(parsed.problems)
    for old in [place for place in origin.places if place[: len(key)] == key]:
        del origin.places[old]
    origin.places[key] = (f"{origin.name} (--set)", None)
    value = parsed.tree if parsed else None if text.strip() in ("null", "~") else text.strip()
    return from_python(merge(tree, nested(key, value)), origin.name)


def _with_files(tree: Any, origin: Origin, fetch: Fetch, problems: list[Problem]) -> Any:
    """Collect the files that the design names, and put each table's rows in place of its name."""
    for key, value in list(leaves(tree)):
        table = key[-2:] == ("history", "trials")
        if not isinstance(value, str) or not (table or key in (("document", "logo"), ("document", "font"))):
            continue
        try:
            name = file_name(value)
            data = origin.files.get(name) or fetch(name, limits.TABLE_BYTES if table else limits.ASSET_BYTES)
        except DesignError as error:
            problems += [origin.problem(key, f"{problem.file}: {problem.message}") for problem in error.problems]
            continue
        origin.files[name] = data
        if table:
            shown = str(Path(origin.name).parent / name)
            try:
                rows = read_trials(data, shown, HistoricalTrial.model_fields).trials
            except DesignError as error:
                problems += [replace(p, key=".".join(filter(None, (*key, p.key)))) for p in error.problems]
                continue
            origin.places.update({(*key, str(i)): (shown, line) for i, (line, _) in enumerate(rows)})
            tree = merge(tree, nested(key, [row for _, row in rows]))
    return tree


def file_name(typed: str) -> str:
    """The one spelling of a file's name relative to the design, whichever slashes it was typed with."""
    path = PurePosixPath(typed.strip().replace("\\", "/"))
    if path.is_absolute() or ".." in path.parts or ":" in typed or not typed.isprintable() or len(typed) > 200:
        raise refusal(typed[:200], "is not a name within the design's folder; copy the file beside the design")
    return str(path)
