"""Designs for the tests: a few plain ones, and seeded random ones of every kind."""

import copy
import random
from pathlib import Path

from markupsafe import Markup

import reportgen
from reportgen.figures.catalog import charts_of
from reportgen.inputs.tree import merge
from reportgen.render.pages import write_pages
from reportgen.render.templates import templates_for
from reportgen.spec.design import METHODS, SCALES
from reportgen.study.compute import compute_for_documents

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
    for kind, scales in SCALES.items()
    for scale in scales
    for method in METHODS[kind]
    for form in ("fixed", "equivalence", *(("hybrid", "piecewise", "curve") if kind == "binary" else ()))
]


def results_of(base, **changes):
    return reportgen.compute(reportgen.load(merge(base, changes)))


def pages_of(source, overrides=()):
    """A design's documents as HTML, and its charts."""
    results = compute_for_documents(reportgen.load(source, overrides))
    charts = charts_of(results)
    record = {"profile": "archive", "version": "1", "overrides": [], "inputs": {}, "environment": {}, "text": ""}
    return write_pages(templates_for(), results, charts, record), charts


def memo_text(base, **changes):
    html = pages_of(merge(base, changes))[0].memo
    return " ".join(Markup(html.replace("</td>", " ")).striptags().split())


def random_design(kind, scale, method, form, seed=0, extras=False):
    """A design in which higher is better, with history and an observed result; `extras` adds one further feature."""
    rng = random.Random(f"{kind}{scale}{method}{form}{seed}")
    ratio = scale.endswith("ratio")
    sd, rate = round(rng.uniform(0.3, 0.6) if ratio else rng.uniform(2, 20), 2), round(rng.uniform(0.45, 0.85), 2)
    unit = {"standardized": 0.35, "odds_ratio": 0.7, "risk_ratio": 0.2, "hazard_ratio": 0.3}.get(scale)
    unit = (unit or (0.14 if kind == "binary" else sd * 0.4)) * rng.uniform(0.8, 1.0)

    def effect(units):
        return round(2.718281828 ** (units * unit) if ratio else units * unit, 4)

    design = {
        "study": STUDY,
        "arms": {"ratio": 1 if method == "chi_2013" else rng.choice([1, 2, 0.5, 1.5])},
        "endpoint": {"name": "outcome", "type": kind, "better": "higher", "scale": scale},
        "history": {"placebo_vs_control": {"estimate": effect(-2.5), "se": round(unit * 0.2, 4)}},
        "margin": {"value": effect(-1)},
        "analysis": {"method": method, "alpha_one_sided": rng.choice([0.025, 0.05])},
        "size": {"power": rng.choice([0.8, 0.9]), "evaluable": rng.choice([1, 0.85])},
    }
    n = rng.randint(40, 160), rng.randint(40, 160)
    if kind == "binary":
        design["assumptions"] = {"control_rate": rate, "test_rate": round(rate + rng.choice([0, 0.01, -0.01]), 2)}
        arms = [{"count": round(size * (rate + rng.uniform(-0.08, 0.08))), "n": size} for size in n]
    elif kind == "continuous":
        design["assumptions"] = {
            "sd": sd,
            "sd_test": round(sd * rng.choice([1, 1.1]), 3),
            "difference": round(sd * 0.03, 3),
        }
        arms = [
            {"mean": round(rng.gauss(0, sd / 6), 3), "sd": round(sd * rng.uniform(0.8, 1.2), 3), "n": size}
            for size in n
        ]
    else:
        design["assumptions"] = {"hazard_ratio": effect(0.1), "control_median": 12, "dropout_per_year": 0.05}
        design["size"] |= {"accrual_months": 18, "followup_months": 12}
    summary = {"test_vs_control": {"estimate": effect(rng.uniform(-0.6, 0.6)), "se": round(unit * 0.35, 4)}}
    design["observed"] = [
        {
            "name": "Result",
            **(summary if kind == "time_to_event" else dict(zip(("test", "control"), arms, strict=True))),
        }
    ]
    if form == "equivalence":
        design |= {"objective": form, "margin": {"lower": effect(-1), "upper": effect(0.75)}}
    elif form != "fixed":
        design["margin"] |= {"shape": form} | ({"second_anchor": round(rate - 0.15, 2)} if form == "piecewise" else {})
    elif method in ("synthesis", "ratio") or rng.random() < 0.3:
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
    moves = "shape" in design.get("margin", {}) or method in ("chi_2013", "chi_li")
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
        "interim": not plain or method not in ("score", "miettinen_nurminen", "wald", "t", "z", "cox"),
        "reestimation": not plain or method not in ("score", "miettinen_nurminen", "wald", "newcombe", "chi_2013", "t"),
        "hierarchy": not plain or moves,
    }
    return rng.choice([feature for feature in features if not any(map(refused.get, feature))])


def mirrored(design):
    """The same trial with the outcome counted the other way. A risk ratio has no mirror image."""
    design = copy.deepcopy(design)
    turn = (lambda x: 1 / x) if design["endpoint"]["scale"].endswith("ratio") else (lambda x: -x)
    design["endpoint"]["better"] = "lower"
    given, margin, result = design["assumptions"], design.get("margin", {}), design["observed"][0]
    for section, keys, change in (
        (given, ("control_rate", "test_rate"), lambda x: 1 - x),
        (margin, ("second_anchor",), lambda x: 1 - x),
        (given, ("difference",), lambda x: -x),
        (given, ("hazard_ratio",), turn),
        (margin, ("value", "lower", "upper"), turn),
        (design["history"]["placebo_vs_control"], ("estimate",), turn),
        (result.get("test_vs_control", {}), ("estimate",), turn),
    ):
        section.update({key: change(section[key]) for key in keys if key in section})
    if "lower" in margin:
        margin["lower"], margin["upper"] = margin["upper"], margin["lower"]
    for arm in (result[key] for key in ("test", "control") if key in result):
        arm.update({"count": arm["n"] - arm["count"]} if "count" in arm else {"mean": -arm["mean"]})
    return design, turn


def is_workable(kind, scale, method, form):
    """Whether these go together, by the manual's own account and not by asking the product."""
    scales = {
        "newcombe": ["difference"],
        "chi_2013": ["difference"],
        "chi_li": ["difference", "standardized"],
        "synthesis": [scale],
    }
    if scale not in scales.get(method, [] if scale == "standardized" else [scale]):
        return False
    if form == "fixed":
        return True
    if form == "equivalence":
        return method not in ("synthesis", "ratio", "chi_2013", "chi_li")
    shaped = ["score", "miettinen_nurminen", "wald", *([] if form == "curve" else ["chi_2013"])]
    return scale == "difference" and method in shaped


def workable(kinds=KINDS):
    return [kind for kind in kinds if is_workable(*kind)]
