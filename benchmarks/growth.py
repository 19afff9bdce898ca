"""Holds compute() to time and memory that grow no faster than the job.

Usage: python benchmarks/growth.py [WORD]    (Unix; only the rows whose name has WORD; exits 1 if one grows too fast)
"""

import gc
import math
import multiprocessing
import sys
import time
import tracemalloc
from collections.abc import Callable
from typing import NamedTuple

from reportgen import compute, load
from reportgen.stats import streams

TRIALS = 1000  # simulated at either size; left to itself, reportgen would simulate fewer of the larger trial
CURE = {"name": "cure", "type": "binary", "better": "higher"}
SCORE = {"name": "score", "type": "continuous", "better": "higher"}
RELAPSES = {"name": "relapses", "type": "count", "better": "lower"}
DEATH = {"name": "death", "type": "time_to_event", "better": "lower"}
TIMETABLE = {"accrual_months": 12, "followup_months": 24}
SURVIVAL = {"hazard_ratio": 1, "control_median": 24, "dropout_per_year": 0.05}
VISITS = {"times": [4, 8, 12], "observed": [0.95, 0.9, 0.85], "correlation": 0.6}
ADJUSTED = {"covariates": ["baseline"], "strata": ["region"]}
LOOKS = {"looks": [0.5, 0.75, 1], "efficacy": "obrien_fleming"}
CLUSTERS = {"type": "cluster", "cluster_size": 30, "size_cv": 0.5, "icc": 0.03}


class Row(NamedTuple):
    """`design` makes a design from a number, to which the job is proportional. It is timed at these two."""

    name: str
    design: Callable[[int], dict]
    numbers: tuple[int, int] = (1, 10)
    log_factor: float = 1  # by which time may grow besides, in a job that is a sort


def trial(endpoint, assumptions, margin, size, **sections):
    """A design, with a target of 90% power."""
    return {
        "study": {"id": "bench", "title": "Benchmark"},
        "endpoint": endpoint,
        "assumptions": assumptions,
        "margin": {"value": margin},
        "size": {"power": 0.9, **size},
        "simulation": {"trials": TRIALS},
        **sections,
    }


def participants(name, endpoint, assumptions, margin, size, **sections):
    """A row whose size is multiplied, with the margin narrowed so that the power stays much the same."""
    counted, *_ = size

    def design(times):
        is_ratio = margin > 1
        narrowed = margin ** (times**-0.5) if is_ratio else margin * times**-0.5
        return trial(endpoint, assumptions, narrowed, size | {counted: size[counted] * times}, **sections)

    return Row(f"{name}: participants", design)


def ranked(name, endpoint, margin):
    """Each simulated trial of a time to an event puts its participants' times in order, which takes n·log n."""
    row, few = participants(name, endpoint, SURVIVAL, margin, ARM | TIMETABLE), 2 * ARM["n_control"]
    return row._replace(log_factor=math.log(10 * few) / math.log(few))


def strata(count):
    return [{"name": f"S{i}", "share": 1 / count, "control_rate": 0.65 + 0.2 * i / count} for i in range(count)]


def stratified(count):
    analysis = {"method": "miettinen_nurminen", "strata": ["site"]}
    return trial(CURE, {"strata": strata(count)}, -0.1, {"n_control": 400}, analysis=analysis)


def further(count):
    """All but the first of this many endpoints."""
    return [
        {"endpoint": SCORE | {"name": f"score {i}"}, "assumptions": {"sd": 10}, "margin": {"value": -3}}
        for i in range(1, count)
    ]


def coprimary(count):
    together = {"correlation": 0.3, "endpoints": further(count)}
    return trial(SCORE, {"sd": 10}, -3, {}, coprimary=together, interim=LOOKS)


def hierarchy(count):
    endpoints = further(count)
    steps = [{"claim": "noninferiority", "endpoint": one["endpoint"]["name"]} for one in endpoints]
    in_order = {"correlation": 0.3, "endpoints": endpoints, "steps": [{"claim": "noninferiority"}, *steps]}
    return trial(SCORE, {"sd": 10}, -3, {}, hierarchy=in_order, interim=LOOKS)


def two_with_looks(times):
    other = {"endpoint": SCORE, "assumptions": {"sd": 10}, "margin": {"value": -3 * times**-0.5}}
    sections = {"coprimary": {"correlation": 0.3, "endpoints": [other]}, "interim": LOOKS}
    return trial(CURE, {"control_rate": 0.8}, -0.1 * times**-0.5, {"n_control": 400 * times}, **sections)


def doses(count, times=1):
    arms = {"tests": [{"name": f"dose {i}"} for i in range(count)]}
    size = {"n_control": 400 * times, "power_for": "all"}
    return trial(SCORE, {"sd": 10}, -3 * times**-0.5, size, arms=arms, analysis={"multiplicity": "dunnett"})


def with_placebo(times):
    assumptions, placebo = {"sd": 10, "placebo_difference": -6 * times**-0.5}, {"ratio": "1:2"}
    return trial(SCORE, assumptions, -3 * times**-0.5, {"n_control": 400 * times}, placebo_arm=placebo)


ARM = {"n_control": 400}
ROWS = [
    participants(
        "Counts", RELAPSES, {"control_events_per_year": 0.8, "dispersion": 0.6, "exposure_years": 2}, 1.3, ARM
    ),
    participants("ANCOVA", SCORE, {"sd": 10, "r_squared": 0.25}, -2, ARM, analysis={"method": "ancova", **ADJUSTED}),
    participants("MMRM", SCORE, {"sd": 10, "visits": VISITS}, -2.5, ARM, analysis={"method": "mmrm", **ADJUSTED}),
    participants(
        "Strata", CURE, {"strata": strata(2)}, -0.1, ARM, analysis={"method": "miettinen_nurminen", "strata": ["site"]}
    ),
    Row("Strata: strata", stratified, (2, 20)),
    participants("Logistic", CURE, {"control_rate": 0.7}, -0.1, ARM, analysis={"method": "logistic", **ADJUSTED}),
    ranked("Cox", DEATH, 1.4),
    ranked("Survival at a time", DEATH | {"scale": "survival_difference", "at_months": 24}, -0.12),
    ranked("RMST", DEATH | {"scale": "rmst_difference", "at_months": 24}, -2),
    participants("Crossover", SCORE, {"sd_within": 10}, -3, {"n_total": 240}, layout={"type": "crossover"}),
    participants(
        "Paired", CURE, {"test_only": 0.1, "control_only": 0.1}, -0.1, {"n_total": 220}, layout={"type": "paired"}
    ),
    participants("Cluster rates", CURE, {"control_rate": 0.8}, -0.1, {"clusters_control": 24}, layout=CLUSTERS),
    participants("Cluster means", SCORE, {"sd": 10}, -2.5, {"clusters_control": 24}, layout=CLUSTERS),
    Row("Interim, two endpoints: participants", two_with_looks),
    Row("Interim, co-primary: endpoints", coprimary, (3, 10)),  # two are integrated over half as many points
    Row("Interim, hierarchy: endpoints", hierarchy, (2, 10)),
    Row("Test arms, Dunnett: participants", lambda times: doses(2, times)),
    Row("Test arms, Dunnett: arms", doses, (2, 8)),
    Row("Placebo arm: participants", with_placebo),
]


def seconds(design):
    loaded, start = load(design), time.process_time()
    compute(loaded)
    return time.process_time() - start


def megabytes(design):
    # This only tunes the allocator, by 16 MB that it never touches, and would hide any smaller peak.
    streams._keep_freed_memory = lambda: None
    loaded = load(design)
    tracemalloc.start()
    compute(loaded)
    return tracemalloc.get_traced_memory()[1] / 1e6


def least(measure, design, rounds):
    """Each round is in a new copy of this process, which has computed nothing and so has nothing cached."""
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        return min(pool.map(measure, [design] * rounds, chunksize=1))


def main(word=""):
    """Prints the table, and returns whether every row met its target."""
    gc.freeze()  # or each copy would be timed looking for garbage among the imports
    print(f"{'Growth':<38}" + "".join(f"{unit:>16}{'Ratio':>7}{'Target':>7}" for unit in ("CPU seconds", "Megabytes")))
    missed = []
    for name, design, (few, many), log_factor in (row for row in ROWS if word in row.name):
        line = f"{name:<38}"
        for measure, rounds, target in ((seconds, 3, many / few * log_factor), (megabytes, 1, many / few)):
            small, large = (least(measure, design(number), rounds) for number in (few, many))
            line += f"{small:8.2f}{large:8.2f}{large / small:7.1f}{target:7.1f}"
            if large / small > target:
                missed.append(name)
        print(f"{line}  MISSED" if name in missed else line, flush=True)
    return not missed


if __name__ == "__main__":
    sys.exit(0 if main(*sys.argv[1:]) else 1)
