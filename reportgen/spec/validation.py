"""Checks a tree: each value, then the rules between values, then each scenario.

A value that fails is set aside and the rest is checked without it, so that one mistake does not hide another.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from reportgen import limits
from reportgen.errors import Problem
from reportgen.inputs.origin import Origin
from reportgen.inputs.scalars import read_number, read_text
from reportgen.inputs.tree import Key, leaves, merge, nested
from reportgen.spec.design import Design
from reportgen.spec.messages import meant, reword
from reportgen.spec.rules import violations

_TEXT_KEYS = re.compile(
    r"(^|\.)(id|title|sponsor|indication|authors|name|label|note|source|study|justification|confidentiality|event"
    r"|detail)(\.\d+)?$|^(estimand|document\.(paragraphs|analysis_sets))\.|^arms\.(test|control|placebo)$"
)
_OF_OTHER_ENDPOINTS = ("scenarios", "published", "coprimary", "hierarchy", "observed")
_STAND_IN = {"id": "unnamed", "title": "Untitled"}


def validate(origin: Origin, problems: list[Problem], cut_short: dict[Key, str] | None = None) -> Design | None:
    """The design in `origin.tree`, adding to `problems` whatever is wrong with it."""
    for key, tail in (cut_short or {}).items():
        if _TEXT_KEYS.search(".".join(key)):
            advice = "put the whole text in quotes, or two spaces before a comment"
            problems.append(origin.problem(key, f"is cut short, because '{tail.strip()}' starts a comment; {advice}"))
    design = _checked(origin, problems)
    scenarios = origin.tree.get("scenarios")
    if not isinstance(scenarios, dict):
        return design
    if len(scenarios) > limits.SCENARIOS:
        problems.append(origin.problem("scenarios", f"has more than the limit of {limits.SCENARIOS}; keep fewer"))
        return None
    variants = {name: _scenario(origin, name, problems) for name, change in scenarios.items() if change is not None}
    return design.placed(origin, {name: v for name, v in variants.items() if v}) if design else None


def _scenario(origin: Origin, name: str, problems: list[Problem]) -> tuple[str, Design] | None:
    change, inner = origin.tree["scenarios"][name], origin.within("scenarios", name)
    try:
        if not isinstance(change, dict) or "." in read_text(name, limits.NAME):
            raise ValueError("must be a name without dots, with the keys that change indented under it")
        label = read_text(change.get("label") or name.replace("_", " "), limits.NAME)
    except ValueError as error:
        problems.append(inner.problem((), str(error)))
        return None
    foreign = ("scenarios", "published", "study", "document", "estimand")
    problems += [inner.problem(key, "has no effect in a scenario; delete it") for key in foreign if change.get(key)]
    base = {key: value for key, value in origin.tree.items() if key not in ("scenarios", "published")}
    tree = merge(base, {key: value for key, value in change.items() if key not in ("label", *foreign)})
    found: list[Problem] = []
    design = _checked(replace(inner, tree=tree), found, [p.key for p in problems if not p.key.startswith("scenarios.")])
    known = {(f"scenarios.{name}.{problem.key}", problem.message) for problem in problems}
    problems += [problem for problem in found if (problem.key, problem.message) not in known]
    return (label, design) if design else None


def _checked(origin: Origin, problems: list[Problem], faulty: Iterable[str] = ()) -> Design | None:
    """One design without its scenarios. Nothing more is said of keys that already have a problem."""
    tree = origin.tree
    reported = {*faulty, *(problem.key for problem in problems)}
    doubtful = {key.rpartition(".")[2] for key in reported if key}
    for attempt in range(limits.NESTING):
        try:
            design = Design.model_validate(tree).placed(origin)
        except ValidationError as error:
            errors = {tuple(map(str, e["loc"])): e for e in error.errors()}
        else:
            for path, message in [*violations(design), *_stray_percent_signs(design)]:
                if path not in reported and not doubtful & set(re.findall(r"\w+", f"{path} {message}")):
                    problems.append(origin.problem(path, message))
            return design
        slips = {
            (*key[:-1], name) for key, e in errors.items() if e["type"] == "extra_forbidden" for name in meant(key)
        }
        doubtful |= {part for key in (*errors, *slips) for part in key[1:] or key}
        for key, details in errors.items():
            said = any(f"{known}.".startswith(".".join(key) + ".") for known in reported)
            if attempt == 0 and not said and not (key in slips and details["type"] == "missing"):
                problems.append(origin.problem(key, reword(details, tree)))
            if key != ("endpoint",):
                tree = _without(tree, key[:-1] if details["type"] == "missing" and len(key) > 1 else key)
        if ("endpoint",) in errors:
            return None
        tree = tree | {"study": _STAND_IN}
    return None


def _without(tree: Any, key: Key) -> Any:
    """The tree less one key, or less the whole list that the key is in, so that no position shifts."""
    key = key[: next((i for i, part in enumerate(key) if i and part.isdecimal()), len(key))]
    parent = tree
    for part in key[:-1]:
        parent = parent.get(part) if isinstance(parent, dict) else None
    if not isinstance(parent, dict):
        return tree
    rest = {name: value for name, value in parent.items() if name != key[-1]}
    return merge(merge(tree, nested(key[:-1], None)), nested(key[:-1], rest)) if key[:-1] else rest


def _stray_percent_signs(design: Design) -> Iterable[tuple[str, str]]:
    """A mean can itself be in percent, as HbA1c is, so for a mean '0.4%' could be 0.4 or 0.004."""
    blocks = [(design.origin.tree, design, "")]
    for (section, i, _), further in zip(design.further_blocks, design.further, strict=True):
        blocks.append((design.origin.tree[section]["endpoints"][i], further, f"{section}.endpoints.{i}."))
    for i, result in enumerate(design.observed):
        blocks.append((design.origin.tree["observed"][i], design.of_endpoint(result.endpoint), f"observed.{i}."))
    for tree, own, prefix in blocks:
        if not (own.has_known_choices and own.comparison.in_own_unit):
            continue
        for key, value in leaves({k: v for k, v in tree.items() if k not in _OF_OTHER_ENDPOINTS}):
            name = next(part for part in reversed(key) if not part.isdecimal())
            measured = re.fullmatch(
                "value|lower|upper|sd|sd_test|sd_placebo|(placebo_)?difference|estimate|se|mean|discount|margins", name
            )
            is_a_share = key[0] == "assumptions" and name == "value"
            if measured and not is_a_share and isinstance(value, str) and value.rstrip().endswith("%"):
                try:
                    number = read_number(value)
                except ValueError:
                    continue
                advice = "write it in the endpoint's own unit, with no percent sign"
                yield prefix + ".".join(key), f"'{value}' could be {number * 100:g} or {number:g}; {advice}"
