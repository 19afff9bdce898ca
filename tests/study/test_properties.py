"""One suite over the tables: every type, scale and method, against the faults that recur in peer tools."""

import copy
import json
import random
from itertools import groupby

import pytest
from support import KINDS, SAMPLES, mirrored, random_design, results_of, workable

import reportgen
from reportgen.inputs.tree import leaves, merge, nested

WORKABLE = workable()
each_kind = pytest.mark.parametrize("kind", WORKABLE, ids="-".join)


def test_every_other_kind_is_refused_at_its_cause():
    assert {kind[::2] for kind in WORKABLE} == {kind[::2] for kind in KINDS}
    for kind in set(KINDS) - set(WORKABLE):
        with pytest.raises(reportgen.DesignError, match=r"analysis\.method|margin\.shape|endpoint\.scale"):
            reportgen.load(random_design(*kind))


@pytest.mark.parametrize("kind", [kind for kind in WORKABLE if kind[1] not in SAMPLES[kind[0]].NO_MIRROR], ids="-".join)
def test_a_mirrored_design_gives_mirrored_results(kind):
    design = random_design(*kind)
    other, turn = mirrored(design)
    a, b = results_of(design), results_of(other)
    # A mirrored hazard needs the same events, but a different number of participants to supply them.
    assert getattr(b.size, b.size.unit) == getattr(a.size, a.size.unit)
    assert (b.size.power, b.size.type1_error) == pytest.approx((a.size.power, a.size.type1_error))
    assert (b.margin.index, b.margin.slope) == pytest.approx((a.margin.index, a.margin.slope))
    one, two = a.observed[0], b.observed[0]
    assert (two.z, two.p_value, two.noninferior) == pytest.approx((one.z, one.p_value, one.noninferior))
    pairs = [(a.history.m2, b.history.m2), (a.margin.value, b.margin.value), (a.margin.implied, b.margin.implied)]
    for first, second in [*pairs, (one.estimate, two.estimate), (one.lower, two.upper), (one.upper, two.lower)]:
        assert second == (None if first is None else pytest.approx(turn(first), abs=1e-7))


@pytest.mark.parametrize("method", ["score", "miettinen_nurminen", "wald", "exact"])
def test_swapping_the_arms_of_a_risk_ratio_turns_the_direction(method):
    design = random_design("binary", "risk_ratio", method, "fixed")
    design |= {"history": None, "arms": {"ratio": 2}, "size": {"n_control": 60}, "margin": {"value": 0.8}}
    design["assumptions"] = {"control_rate": 0.5, "test_rate": 0.55}
    result = design["observed"][0]
    swapped = {
        "endpoint": {"better": "lower"},
        "arms": {"ratio": 0.5},
        "size": {"n_control": 120},
        "margin": {"value": 1.25},
        "assumptions": {"control_rate": 0.55, "test_rate": 0.5},
        "observed": {"0": {"test": result["control"], "control": result["test"]}},
    }
    a, b = results_of(design), results_of(design, **swapped)
    assert (b.size.power, b.observed[0].p_value) == pytest.approx((a.size.power, a.observed[0].p_value))
    assert b.observed[0].upper == pytest.approx(1 / a.observed[0].lower)


@each_kind
def test_the_size_has_its_power_at_any_allocation(kind):
    for seed in range(2):
        design = random_design(*kind, seed)
        results = results_of(design)
        size, target = results.size, design["size"]["power"]
        assert 0 <= size.n_test - design["arms"]["ratio"] * size.n_control < 1
        assert target - 1e-9 <= size.terms.formula_power < target + 0.02
        warned = size.exact and "power_below_target" in [finding.code for finding in results.findings]
        assert (size.power < target - 0.02) == warned
        for table in results.sensitivity.values():
            row = min(range(len(table.values)), key=lambda i, table=table: abs(table.values[i] - table.assumed))
            assert (table.n_control[row], table.power[row]) == pytest.approx((size.n_control, size.power))


@each_kind
def test_power_rises_with_size(kind):
    design = random_design(*kind)
    planned = results_of(design).size.n_control
    sizes = [{"n_control": 2 * round(share * planned / 2), "power": None} for share in (0.5, 1, 2)]
    less, same, more = (results_of(design, size=size, observed=None).size.power for size in sizes)
    assert less < same < more


def test_no_method_gives_another_ones_numbers_under_its_own_name():
    for (kind, scale), methods in groupby(sorted(k[:3] for k in WORKABLE if k[3] == "fixed"), lambda k: k[:2]):
        names = [method for *_, method in methods if method not in getattr(SAMPLES[kind], "FITTED_ONLY", ())]
        design = merge(random_design(kind, scale, names[0], "fixed"), {"arms": {"ratio": 1}, "margin": None})
        found = [results_of(design, analysis={"method": name}).observed[0] for name in names]
        assert len({one.p_value for one in found}) == len({one.method for one in found}), (kind, scale)


@each_kind
def test_interval_and_p_value_give_the_same_verdict(kind):
    design, rng = random_design(*kind) | {"size": None}, random.Random(1)
    results = [
        random_design(*kind, seed)["observed"][0] for seed in range(2 if kind[2] in ("exact", "newcombe") else 5)
    ]
    if kind[0] == "binary":
        tables = [(0, 0), (30, 25), (0, 25), (30, 0), (rng.randint(15, 29), rng.randint(10, 24))]
        results += [{"test": {"count": t, "n": 30}, "control": {"count": c, "n": 25}} for t, c in tables]
    found = results_of(design, observed=[result | {"name": str(i)} for i, result in enumerate(results)])
    json.dumps(found.to_dict(), allow_nan=False)
    for one in found.observed:
        assert (one.p_value < one.nominal_alpha) == (one.noninferior if one.equivalent is None else one.equivalent)
        if one.lower is None:  # a standardized difference, when the control arm does not vary
            continue
        if one.equivalent is None:
            assert one.noninferior == (one.lower > one.margin)
        else:
            assert one.equivalent == (
                found.margin.lower < one.lower and one.upper is not None and one.upper < found.margin.upper
            )
        assert not one.superior or one.lower > found.design.is_ratio


SECOND = {
    "endpoint": {"name": "other", "type": "continuous", "better": "higher"},
    "assumptions": {"sd": 1},
    "margin": {"value": -1},
}
PATHS = {
    "interim": (
        {"interim": {"looks": [0.5, 1]}, "observed": {"0": {"look": 1}}},
        "interim.efficacy_effect.0",
        "observed.0.z",
    ),
    "review": (
        {"reestimation": {"pilot_total": 16, "max_total": 6000}, "size": {"n_control": None}},
        "reestimation.expected_total",
    ),
    "priors": ({"priors": {"effect": {"sd": 0.1}}}, "assurance.value", "assurance.ceiling"),
    "coprimary": (
        {"coprimary": {"correlation": 0.2, "endpoints": [SECOND]}},
        "size.power",
        "coprimary.by_correlation.power.0",
    ),
    "hierarchy": (
        {"hierarchy": {"steps": [{"claim": "noninferiority"}, {"claim": "superiority"}]}},
        "hierarchy.steps.0.power",
    ),
    "scenario": (
        {"scenarios": {"a": {"size": {"n_control": 50}}}},
        "scenarios.a.size.power",
        "scenarios.a.observed.0.z",
    ),
}
PLAIN = [("binary", scale, "score") for scale in ("difference", "risk_ratio", "odds_ratio")]
PLAIN += [("continuous", "ratio", "t"), ("time_to_event", "hazard_ratio", "cox")]


@pytest.mark.parametrize(("kind", "path"), [(k, p) for k in PLAIN for p in PATHS if (k[2], p) != ("cox", "review")])
def test_the_margin_and_the_allocation_reach_every_path(kind, path):
    feature, *keys = PATHS[path]
    design = merge(random_design(*kind, "fixed"), {"size": {"n_control": 80}, "assumptions": {"sd_test": None}})
    design = merge(design, feature)

    def values(margin, ratio):
        value = 1 - margin if kind[1] != "difference" else -margin
        found = dict(leaves(results_of(design, margin={"value": value}, arms={"ratio": ratio}).to_dict()))
        return [found[tuple(key.split("."))] for key in keys]

    base, wider, unequal = values(0.2, 1), values(0.3, 1), values(0.2, 2)
    assert all(a != pytest.approx(b, rel=1e-4) for a, b in zip(base, wider, strict=True))
    assert base[0] != pytest.approx(unequal[0], rel=1e-4)


ODD = [
    None,
    "",
    "abc",
    "1,234",
    "80",
    "-",
    "nan",
    "1e400",
    True,
    [],
    {},
    [1, 2],
    {"a": 1},
    0,
    1,
    -1,
    2,
    0.5,
    1e-6,
    1e-9,
]
ODD += [0.001, 0.999999, -0.999, 50, 1e9, "5%", "lower", "binary", "exact", "hybrid", "ratio", "equivalence"]


@pytest.mark.parametrize("seed", range(8))
def test_a_mutated_design_gives_finite_results_or_a_design_error(seed):
    rng, outcomes = random.Random(seed), set()
    for attempt in range(60):
        kind = rng.choice([kind for kind in WORKABLE if kind[2] != "exact"])
        design = copy.deepcopy(random_design(*kind, attempt, extras=True))
        for _ in range(rng.choice([1, 1, 2])):
            key, value = rng.choice(list(leaves(design)))
            scaled = value * rng.choice([-1, 0.01, 0.5, 1.2, 30]) if isinstance(value, int | float) else None
            change = scaled if scaled and rng.random() < 0.6 else rng.choice(ODD)
            design = merge(design, nested(key[: rng.choice([1, 9, 9, 9, 9, 9])], change))
        try:
            outcomes.add(bool(json.dumps(results_of(design).to_dict(), allow_nan=False)))
        except reportgen.DesignError as error:
            outcomes.add(not str(error))
    assert outcomes == {True, False}
