"""What changed between two designs, and what each change did to the size."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice
from typing import Any

from reportgen import formats as f
from reportgen.errors import DesignError
from reportgen.inputs.tree import Key, merge, nested
from reportgen.results.review import Finding
from reportgen.spec.design import Design
from reportgen.spec.validation import validate
from reportgen.study.changes import ABSENT, Changed, changed_inputs, label_of
from reportgen.study.conclusions import p_values, verdict
from reportgen.study.real_rates import real_rates
from reportgen.study.results import Results
from reportgen.study.size import describe_size
from reportgen.study.vocabulary import show_margin
from reportgen.trial.size import size_trial

_UNITS = {"randomized_total": "randomized participants", "events": "events"}
_NOT_SIZING = ("document", "estimand", "sensitivity", "scenarios", "observed", "published", "index_table", "priors")
_WORDS = ("study", "name", "source", "justification", "test", "control", "placebo")
_TOGETHER = ("trials", "placebo_vs_control", "control_vs_placebo", "placebo", "control")
_MOST_TRIES = 400


@dataclass(frozen=True)
class Step:
    """One input's share of the change in size, or that of several which only make sense together."""

    keys: tuple[str, ...]
    label: str
    change: int
    size: int


@dataclass(frozen=True)
class Comparison:
    """`unit` is what the size counts; it is empty when the two have no size in common."""

    inputs: list[Changed]
    results: list[Changed]
    came: list[Finding]
    went: list[Finding]
    unit: str = ""
    start: int = 0
    end: int = 0
    steps: tuple[Step, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def total(self) -> int:
        """The whole change in size."""
        return self.end - self.start


def _headlines(r: Results) -> Iterator[tuple[str, str, str]]:
    """The path, name and printed value of each result that a reader would miss."""
    if r.history:
        yield from (
            ("history.estimate", "historical effect", f.effect(r.history.estimate)),
            ("history.m1", "M1", f.effect(r.history.m1)),
            ("history.m2", "M2", f.effect(r.history.m2)),
        )
    yield "margin.value", "margin", show_margin(r.margin.value, r.margin.lower, r.margin.upper)
    yield "margin.implied", "implied margin", f.effect(r.margin.implied)
    yield "margin.index", "inferiority index", f.fixed(r.margin.index, 4)
    yield "margin.slope", "slope of the margin", f.fixed(r.margin.slope or None, 4)
    yield "analysis.critical_value", "critical value", f.fixed(r.analysis.critical_value)
    if r.size:
        counts = {
            "events": "events",
            "n_control": f"{r.design.counted} in the control arm",
            "n_test": f"{r.design.counted} in the test arm",
            "n_placebo": "evaluable in the placebo arm",
            "clusters_control": "clusters in the control arm",
            "clusters_test": "clusters in the test arm",
            **({"n_total": "evaluable in all"} if r.design.layout_row.compares_within else {}),
            "randomized_total": "randomized in all",
        }
        yield from ((f"size.{key}", name, f.count(getattr(r.size, key))) for key, name in counts.items())
        yield "size.design_effect", "design effect", f.fixed(r.size.design_effect)
        yield "size.power", "power", f.percent(real_rates(r)[0], 2)
        yield "size.type1_error", "type I error", f.chance(real_rates(r)[1])
    for i, arm in enumerate(r.comparisons):
        yield f"comparisons.{i}.power", f"power for {arm.name}", f.percent(arm.power)
    if r.interim:
        yield "interim.efficacy_z", "efficacy boundaries", ", ".join(map(f.fixed, r.interim.efficacy_z))
        yield "interim.futility_z", "futility boundaries", ", ".join(map(f.fixed, r.interim.futility_z or [None]))
    if r.reestimation:
        yield "reestimation.expected_total", "expected size after re-estimation", f.count(r.reestimation.expected_total)
    if r.assurance:
        yield "assurance.value", "assurance", f.percent(r.assurance.value)
    for i, step in enumerate(r.hierarchy.steps if r.hierarchy else ()):
        yield f"hierarchy.steps.{i}.power", f"power of step {i + 1}", f.percent(step.power)
    for i, one in enumerate(r.observed):
        yield (
            f"observed.{i}",
            one.name,
            f"{f.effect(one.estimate)}, {verdict(one)}; {p_values(one)}",
        )
    for name, scenario in r.scenarios.items():
        if scenario.size:
            size = f.count(scenario.size.randomized_total or scenario.size.events)
            yield (
                f"scenarios.{name}",
                f"size and power of “{scenario.label}”",
                f"{size}, {f.percent(real_rates(scenario)[0])}",
            )


def _moved(old: Results, new: Results) -> list[Changed]:
    before, after = ({path: (name, text) for path, name, text in _headlines(r)} for r in (old, new))
    moved = []
    for path, (name, _) in (before | after).items():
        texts = [side.get(path, ("", f.MISSING))[1] for side in (before, after)]
        if texts[0] != texts[1]:
            moved.append(Changed(tuple(path.split(".")), name, *texts))
    return moved


def _inputs(old: Design, new: Design) -> list[Changed]:
    found = changed_inputs(old, new)
    shared = {(one.key, one.before, one.after) for one in found}
    for name in dict.fromkeys([*old.variants, *new.variants]):
        before, after = (design.variants.get(name) for design in (old, new))
        labels = [side[0] if side else ABSENT for side in (before, after)]
        if labels[0] != labels[1]:
            found.append(Changed(("scenarios", name), "scenario", *labels))
        for one in changed_inputs(before[1], after[1]) if before and after else ():
            if (one.key, one.before, one.after) not in shared:
                found.append(replace(one, key=("scenarios", name, *one.key), label=f"{one.label}, in “{labels[1]}”"))
    return found


def _at(tree: Any, key: Key) -> Any:
    for part in key:
        tree = tree[int(part)] if isinstance(tree, list) else (tree or {}).get(part)
    return tree


def _sizing_keys(inputs: list[Changed]) -> list[Key]:
    """The changes that could move the size. The figures of one estimate, or of one table, count as one change."""
    keys = []
    for key in (one.key for one in inputs):
        cut = next((i + 1 for i, part in enumerate(key) if i and key[i - 1] == "history" and part in _TOGETHER), None)
        if key[0] not in (*_NOT_SIZING, "study") and (cut or key[-1] not in _WORDS or key[0] == "hierarchy"):
            keys.append(key[:cut])
    return list(dict.fromkeys(keys))


def _steps(old: Design, new: Design, keys: list[Key], measure: str, start: int, end: int) -> Iterator[Step]:
    """Make the changes in the order of the file, each as soon as it gives a design that works."""

    def changed(tree: Any, group: tuple[Key, ...]) -> Any:
        for key in group:
            tree = merge(merge(tree, nested(key, None)), nested(key, _at(new.origin.tree, key)))
        return tree

    def size_of(tree: Any) -> int | None:
        problems: list[Any] = []
        design = validate(replace(old.origin, tree=tree), problems)
        try:
            return getattr(describe_size(size_trial(design)), measure) if design and not problems else None
        except DesignError:
            return None

    tree = {key: value for key, value in old.origin.tree.items() if key not in _NOT_SIZING}
    while keys:
        groups = (group for count in range(1, len(keys)) for group in combinations(keys, count))
        sized = ((group, size_of(changed(tree, group))) for group in islice(groups, _MOST_TRIES))
        group, size = next(((group, size) for group, size in sized if size), (tuple(keys), end))
        yield Step(tuple(map(".".join, group)), f.series(map(label_of, group)), size - start, size)
        tree, start, keys = changed(tree, group), size, [key for key in keys if key not in group]


def compare(old: Results, new: Results) -> Comparison:
    """The steps, where there are any, add up to the whole change in size."""
    came, went = (
        [x for x in a.findings if x.code not in {y.code for y in b.findings}] for a, b in ((new, old), (old, new))
    )
    found = Comparison(_inputs(old.design, new.design), _moved(old, new), came, went)
    measure = next((key for key in _UNITS if all(r.size and getattr(r.size, key) for r in (old, new))), None)
    if measure is None:
        return found
    start, end = (getattr(r.size, measure) for r in (old, new))
    steps = tuple(_steps(old.design, new.design, _sizing_keys(found.inputs), measure, start, end))
    return replace(found, unit=_UNITS[measure], start=start, end=end, steps=steps)


def as_text(change: Comparison) -> str:
    """For the terminal, where inputs and results go by their keys."""

    def block(title: str, rows: list[tuple[str, str]]) -> list[str]:
        width = min(44, max((len(name) for name, _ in rows), default=0))
        return [title, *(f"  {name:<{width}}  {text}" for name, text in rows)] if rows else []

    inputs, results = (
        [(".".join(x.key), f"{x.before} → {x.after}") for x in xs] for xs in (change.inputs, change.results)
    )
    steps = [(" + ".join(step.keys), f"{f.signed(step.change):>8}  to {f.count(step.size)}") for step in change.steps]
    total = f"{f.count(change.start)} → {f.count(change.end)} ({f.signed(change.total)})"
    lines = [*change.notes, *(block("Inputs changed", inputs) or ["No input changed."])]
    lines += block("Results moved", results) or ["No headline result moved."]
    lines += block(f"What each change did to the {change.unit}, {total}", steps)
    lines += block("Findings that came", [(x.code, x.message) for x in change.came])
    return "\n".join(lines + block("Findings that went", [(x.code, x.message) for x in change.went]))
