"""Designs for the tests: a few plain ones, and seeded random ones of every kind."""

import copy
import math
import random
from contextlib import nullcontext
from importlib import import_module
from pathlib import Path
from unittest import mock

from markupsafe import Markup

import reportgen
from reportgen.endpoints.table import TYPES
from reportgen.figures.catalog import charts_of
from reportgen.inputs.tree import merge
from reportgen.render.pages import write_pages
from reportgen.render.templates import templates_for
from reportgen.study import curves
from reportgen.study.compute import compute_for_documents

SAMPLES = {kind: import_module(f"samples.{kind}") for kind in TYPES}
ROOT = Path(__file__).parents[1]
DESIGNS = ROOT / "designs"
STUDY = {"id": "trial", "title": "A trial"}
BINARY = {
    "study": STUDY,
    "endpoint": {"name": "cure", "type": "binary", "better": "higher"},
    "assumptions": {"control_rate": 0.8},
    "margin": {"value": -0.1},
    "size": {"power": 0.8},
}
CONTINUOUS = BINARY | {
    "endpoint": {"name": "score", "type": "continuous", "better": "higher"},
    "assumptions": {"sd": 10},
    "margin": {"value": -5},
}
SURVIVAL = BINARY | {
    "endpoint": {"name": "death", "type": "time_to_event", "better": "lower"},
    "assumptions": {"hazard_ratio": 1},
    "margin": {"value": 1.3},
}
TYPED = """\
study:
  id: trial
  title: A trial
endpoint:
  name: cure
  type: binary
  better: higher
assumptions:
  control_rate: 0.80
margin:
  value: -0.10
size:
  power: 0.80
"""
# Every type, scale, method, shape and objective, whether or not they go together.
KINDS = [
    (kind, scale, method, form)
    for kind, row in TYPES.items()
    for scale in row.scales
    for method in row.methods
    for form in ("fixed", "equivalence", *(("hybrid", "piecewise", "curve") if kind == "binary" else ()))
]


def results_of(base, **changes):
    """For speed, simulated only if the design has `simulation` keys."""
    design = reportgen.load(merge(base, changes))
    return reportgen.compute(design, simulate=bool(design.simulation.given()))


def documents_of(source, overrides=(), coarse=False):
    """A design's results, its documents as HTML, and its charts. `coarse` curves serve a test of the words alone."""
    design = reportgen.load(source, overrides)
    with mock.patch.multiple(curves, POINTS=4, EXACT_POINTS=4) if coarse else nullcontext():
        results = compute_for_documents(design, simulate=bool(design.simulation.given()))
    charts = charts_of(results)
    record = {"profile": "archive", "version": "1", "overrides": [], "inputs": {}, "environment": {}, "text": ""}
    return results, write_pages(templates_for(), results, charts, record), charts


def pages_of(source, overrides=(), coarse=False):
    return documents_of(source, overrides, coarse)[1:]


def _text_of(html):
    return " ".join(Markup(html.replace("</td>", " ")).striptags().split())


def memo_text(base, **changes):
    return _text_of(pages_of(merge(base, changes), coarse=True)[0].memo)


def all_text(design):
    """The memo's, and the terminal's."""
    results, pages, _ = documents_of(design, coarse=True)
    return f"{_text_of(pages.memo)} {results}"


def random_design(kind, scale, method, form, seed=0, extras=False):
    """A design in which higher is better, with history and an observed result; `extras` adds one further feature."""
    rng = random.Random(f"{kind}{scale}{method}{form}{seed}")
    sample = SAMPLES[kind].sample(scale, method, rng)
    unit = sample.margin * rng.uniform(0.8, 1.0)

    def effect(units):
        return round(math.exp(units * unit) if scale.endswith("ratio") else units * unit, 4)

    estimate = {"test_vs_control": {"estimate": effect(rng.uniform(-0.6, 0.6)), "se": round(unit * 0.35, 4)}}
    design = {
        "study": STUDY,
        "arms": {"ratio": rng.choice([1, 2, 0.5, 1.5])},
        "endpoint": {"name": "outcome", "type": kind, "better": "higher", "scale": scale},
        "history": {"placebo_vs_control": {"estimate": effect(-2.5), "se": round(unit * 0.2, 4)}},
        "margin": {"value": effect(-1)},
        "analysis": {"method": method, "alpha_one_sided": rng.choice([0.025, 0.05])},
        "size": {"power": rng.choice([0.8, 0.9]), "evaluable": rng.choice([1, 0.85])},
        "observed": [{"name": "Result", **(sample.arms or estimate)}],
    }
    design = merge(design, sample.keys)
    if form == "equivalence":
        design |= {"objective": form, "margin": {"lower": effect(-1), "upper": effect(0.75)}}
    elif form != "fixed":
        design["margin"]["shape"] = form
        if form == "piecewise":
            design["margin"]["second_anchor"] = round(design["assumptions"].get("control_rate", 0.7) - 0.15, 2)
    elif TYPES[kind].methods[method].retention or rng.random() < 0.3:
        del design["margin"]
    return merge(design, _extra(rng, design, unit)) if extras else design


def _extra(rng, design, unit):
    second = {
        "endpoint": {"name": "second", "type": "continuous", "better": "lower"},
        "assumptions": {"sd": 5},
        "margin": {"lower": -2, "upper": 2} if "objective" in design else {"value": 2},
    }
    steps = [{"claim": "noninferiority"}, {"claim": "noninferiority", "endpoint": "second"}]
    method, plain = design["analysis"]["method"], "objective" not in design
    allowed = TYPES[design["endpoint"]["type"]].methods[method].goes_with
    moves = "shape" in design.get("margin", {}) or "superiority" not in allowed
    features = [
        {
            "interim": {"looks": [0.4, 0.7, 1], "futility": rng.choice([None, "pocock"])},
            "observed": {"0": {"look": 1}},
        },
        {"reestimation": {"pilot_total": 60, "max_total": 600}, "assumptions": {"sd_test": None}},
        {"coprimary": {"correlation": 0.4, "endpoints": [second]}},
        {
            "hierarchy": {
                "endpoints": [second],
                "steps": [*steps, {"claim": "superiority", "after": rng.choice([1, 2])}],
            }
        },
        {"priors": {"effect": {"sd": round(unit / 3, 4)}, "target": rng.choice([0.7, 0.999])}},
        {"size": {"n_control": 90, "power": rng.choice([None, 0.9])}},
        {"size": None, "arms": None},
        {"scenarios": {"larger": {"size": {"power": 0.95}}, "read": {"size": None}}},
    ]
    refused = {
        "interim": not plain or "interim" not in allowed,
        "reestimation": not plain or "reestimation" not in allowed,
        "hierarchy": not plain or moves,
    }
    return rng.choice([feature for feature in features if not any(map(refused.get, feature))])


def mirrored(design):
    """The same trial with the outcome counted the other way."""
    design = copy.deepcopy(design)
    turn = (lambda x: 1 / x) if design["endpoint"]["scale"].endswith("ratio") else (lambda x: -x)
    design["endpoint"]["better"] = "lower"
    margin, result = design.get("margin", {}), design["observed"][0]
    for section in (margin, design["history"]["placebo_vs_control"], result.get("test_vs_control", {})):
        section.update({key: turn(section[key]) for key in ("value", "lower", "upper", "estimate") if key in section})
    if "lower" in margin:
        margin["lower"], margin["upper"] = margin["upper"], margin["lower"]
    SAMPLES[design["endpoint"]["type"]].mirror(design)
    return design, turn


def is_workable(kind, scale, method, form):
    """Whether these go together, by the tests' own account and not by asking the product."""
    scales, forms = SAMPLES[kind].METHODS[method]
    is_shaped = form not in ("fixed", "equivalence")
    return scale in scales.split() and form in forms.split() and (scale == "difference" or not is_shaped)


def workable(kinds=KINDS):
    return [kind for kind in kinds if is_workable(*kind)]
