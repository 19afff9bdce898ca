"""The inputs that differ between two designs, in words."""

import datetime
from dataclasses import dataclass, replace
from typing import Any

from pydantic import BaseModel

from reportgen import formats
from reportgen.inputs.scalars import Printed
from reportgen.inputs.tree import Key
from reportgen.spec.design import Design
from reportgen.study.vocabulary import ASSUMPTIONS, METHODS

ABSENT = "not given"
_NAMED_BY: dict[Key, str] = {  # the lists whose items are matched by a name, and the key that holds it
    ("history", "trials"): "study",
    ("observed",): "name",
    ("published",): "label",
    ("estimand", "intercurrent_events"): "event",
}
_LABELS = {
    "arms.ratio": "allocation ratio",
    "endpoint.better": "better direction",
    "endpoint.scale": "scale",
    "endpoint.at_months": "time of comparison",
    "analysis.strata": "stratification",
    "analysis.covariates": "covariates",
    "history.confidence": "level of the historical limit",
    "history.discount": "discount",
    "history.discount_fraction": "discount fraction",
    "history.retention": "share to be retained",
    "history.retention_scale": "scale of retention",
    "history.hartung_knapp": "Hartung–Knapp limits",
    "analysis.welch": "Welch’s test",
    "history.pooling": "pooling",
    "margin.value": "margin",
    "margin.index": "inferiority index",
    "margin.shape": "shape",
    "margin.slope": "slope",
    "margin.anchor": "anchor",
    "margin.second_anchor": "second anchor",
    "history.trials": "historical trials",
    "margin.lower": "lower limit",
    "margin.upper": "upper limit",
    "analysis.method": "test",
    "analysis.alpha_one_sided": "one-sided level",
    "analysis.alpha_two_sided": "two-sided level",
    "analysis.critical_value": "critical value",
    "analysis.calibrate": "range of calibration",
    "size.formula": "size formula",
    "interim": "interim analyses",
    "interim.looks": "information at the analyses",
    "size.power": "target power",
    "size.n_control": "evaluable in the control arm",
    "size.n_test": "evaluable in the test arm",
    "size.n_total": "evaluable in all",
    "size.dropout": "share not evaluable",
    "size.clusters_control": "clusters in the control arm",
    "arms.tests": "test arms",
    "analysis.multiplicity": "multiplicity procedure",
    "size.power_for": "power for",
    "placebo_arm.ratio": "allocation of placebo to control",
    "placebo_arm.retention": "share to be retained",
    "placebo_arm.first": "first to beat placebo",
    "layout.type": "layout",
    "layout.sequences": "sequences",
    "layout.cluster_size": "mean cluster size",
    "layout.icc": "intracluster correlation",
    "layout.size_cv": "coefficient of variation of cluster size",
    "size.events": "events",
    "size.evaluable": "share evaluable",
    "size.accrual_months": "months of accrual",
    "size.followup_months": "months of follow-up",
    "reestimation": "blinded sample size re-estimation",
    "reestimation.pilot_total": "size at re-estimation",
    "reestimation.max_total": "maximum size",
} | {f"assumptions.{key}": label for key, label in ASSUMPTIONS.items()}
_SECTIONS = {"coprimary": "co-primary", "reestimation": "re-estimation", "placebo_vs_control": "placebo versus control"}
_SECTIONS |= {"control_vs_placebo": "control versus placebo", "assumptions": "", "endpoints": "further endpoint"}


@dataclass(frozen=True)
class Changed:
    """One thing that differs, with both values as text."""

    key: Key
    label: str
    before: str
    after: str


def label_of(key: Key) -> str:
    """A key of the design, in words."""
    if key[1:2] == ("endpoints",) and len(key) > 3:
        return f"endpoint {int(key[2]) + 2}’s {label_of(key[3:])}"
    words = (str(int(part) + 1) if part.isdecimal() else _SECTIONS.get(part, part.replace("_", " ")) for part in key)
    return _LABELS.get(".".join(key)) or " ".join(filter(None, words))


def _text(value: Any, key: Key = ()) -> str:
    if value is None or value == ():
        return ABSENT
    if isinstance(value, BaseModel):
        return ", ".join(
            f"{label_of((name,))} {_text(getattr(value, name))}" for name, _ in value if name in value.model_fields_set
        )
    if isinstance(value, tuple):
        return f"{len(value)} listed" if isinstance(value[0], BaseModel) else ", ".join(map(_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Printed | int | float):
        number = value.value if isinstance(value, Printed) else value
        return formats.fixed(number, formats.typed_places([number], 2 * (0 < abs(number) < 1), 10))
    if isinstance(value, datetime.date) or key[-1:] != ("method",):
        return str(value).replace("_", " ") if str(value).isidentifier() else str(value)
    return METHODS[value]


def _differences(old: Any, new: Any, key: Key) -> list[Changed]:
    if isinstance(old, BaseModel) and isinstance(new, BaseModel):
        names = [name for name in type(old).model_fields if key or name != "scenarios"]
        return [one for name in names for one in _differences(getattr(old, name), getattr(new, name), (*key, name))]
    if isinstance(old, tuple) and isinstance(new, tuple) and key[-2:] in _NAMED_BY:
        before, after = ({getattr(item, _NAMED_BY[key[-2:]]): item for item in items} for items in (old, new))
        if (len(before), len(after)) == (len(old), len(new)) and before.keys() != after.keys():
            return [
                one
                for name in before | after
                for one in _differences(before.get(name), after.get(name), (*key, f"“{name}”"))
            ]
    lists = isinstance(old, tuple) and isinstance(new, tuple) and len(old) == len(new)
    if lists and old and isinstance(old[0], BaseModel):
        return [one for i, pair in enumerate(zip(old, new, strict=True)) for one in _differences(*pair, (*key, str(i)))]
    return [] if old == new else [Changed(key, label_of(key), _text(old, key), _text(new, key))]


def _resolved(design: Design, name: str) -> str:
    """The method or the scale in force. A layout has its own names for methods."""
    return design.test.label if name == "method" and design.kind.variant else _text(getattr(design, name), (name,))


def changed_inputs(old: Design, new: Design) -> list[Changed]:
    """Compared as read, so that 80% and 0.8 are the same. Scenarios are left to the caller."""
    found = _differences(old, new, ())
    resolved: dict[Key, str] = {("analysis", "method"): "method", ("endpoint", "scale"): "scale"}
    for i, one in enumerate(found):
        if one.key[0] == "size" and one.key[-1].startswith("n_"):
            found[i] = replace(one, label=one.label.replace("evaluable", new.counted))
        if name := resolved.get(one.key):
            found[i] = Changed(one.key, one.label, *(_resolved(design, name) for design in (old, new)))
    return [one for one in found if one.key not in resolved or one.before != one.after]
