"""Times each speed target beside its baseline, turn and turn about, and prints the ratio of the medians.

Usage: python benchmarks/run.py [ROUNDS]    (Unix, with R; exits 1 if a target is missed)
"""

import compileall
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).parent
DESIGNS = HERE.parent / "designs"
PACKAGE = HERE.parent / "reportgen"
REPORTGEN = str(Path(sys.executable).with_name("reportgen"))
# The first compute() of a fresh process, so that nothing is cached. Like its baseline, it leaves imports out.
IN_PROCESS = """
import sys, time, reportgen
compute = reportgen.compute
design = reportgen.load({
    "study": {"id": "bench", "title": "Benchmark"},
    "endpoint": {"name": "cure", "type": "binary", "better": "higher"},
    "assumptions": {"control_rate": 0.8},
    "margin": {"value": -0.1},
    "size": {"n_control": int(sys.argv[1]), "power": 0.9},
    "sensitivity": {"control_rate": [0.46 + 0.01 * i for i in range(50)]},
})
start = time.perf_counter()
compute(design)
print(time.perf_counter() - start)
"""
# One design of a control rate of 0.8, with the sections that are given as JSON.
SIZING = """
import json, sys, time, reportgen
compute = reportgen.compute
design = reportgen.load({
    "study": {"id": "bench", "title": "Benchmark"},
    "endpoint": {"name": "cure", "type": "binary", "better": "higher"},
    "assumptions": {"control_rate": 0.8},
} | json.loads(sys.argv[1]))
start = time.perf_counter()
compute(design)
print(time.perf_counter() - start)
"""
# CPU seconds for one simulated trial of plain_simulation.R's design. As many again are simulated on the margin.
COX_TRIAL = """
import time, reportgen
compute, trials = reportgen.compute, 50_000
design = reportgen.load({
    "study": {"id": "bench", "title": "Benchmark"},
    "endpoint": {"name": "death", "type": "time_to_event", "better": "lower"},
    "assumptions": {"hazard_ratio": 1, "control_median": 12},
    "margin": {"value": 1.3},
    "size": {"n_control": 300, "accrual_months": 12, "followup_months": 24},
    "simulation": {"trials": trials},
})
start = time.process_time()
compute(design)
print((time.process_time() - start) / (2 * trials))
"""
EXACT = {"power": 0.9, "formula": "exact"}
CHAN = {"margin": {"value": -0.1}, "analysis": {"method": "exact"}, "size": EXACT}
VAST = {"margin": {"value": -0.0041}, "size": EXACT}
VAST_CURVE = {"margin": {"value": -0.0041, "shape": "curve"}, "size": {"power": 0.9}}


def run(*command):
    """Wall seconds, CPU seconds, the largest process's megabytes, and the output."""
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes, output


def wall(*command):
    return lambda: run(*command)[0]


def reported(*command):
    return lambda: float(run(*command)[3].split()[-1])


def thousandfold(seconds):
    return lambda: 1000 * seconds()


def build(target):
    with tempfile.TemporaryDirectory() as folder:
        return run(REPORTGEN, "build", target, "-o", folder)


def slowest_to_compute():
    """Of all the examples and starters, by one CPU timing of each."""
    files = [*DESIGNS.glob("*.yaml"), *PACKAGE.glob("cli/starters/*.yaml")]
    return max(files, key=lambda file: run(REPORTGEN, "compute", file)[1])


def main(rounds):
    # As pip does on installing, and has done for the baselines' libraries. Python may be set not to do so itself.
    compileall.compile_dir(PACKAGE, quiet=1)
    slowest = slowest_to_compute()
    python, flagship = sys.executable, DESIGNS / "habp-vabp.yaml"
    small, large = (reported(python, "-c", IN_PROCESS, n) for n in (1500, 15000))
    chan, vast, curve = (reported(python, "-c", SIZING, json.dumps(one)) for one in (CHAN, VAST, VAST_CURVE))
    imports = wall(python, "-c", "import numpy, scipy.special, scipy.optimize")
    grid = reported(python, HERE / "full_grid.py", 1500)
    with tempfile.TemporaryDirectory() as scratch:
        rows = [
            (
                "build HABP/VABP",
                lambda: build(flagship)[0],
                wall(python, HERE / "plain_memo.py", f"{scratch}/a.pdf"),
                0.55,
            ),
            (
                "compute HABP/VABP",
                wall(REPORTGEN, "compute", flagship),
                imports,
                1.6,
            ),
            (f"compute {slowest.stem}, the slowest", wall(REPORTGEN, "compute", slowest), imports, 4),
            ("compute() at 1,500 per arm", small, grid, 0.2),
            ("compute() at 15,000 per arm", large, small, 15),
            ("Chan's size at 340 per arm", chan, grid, 10),
            ("Exact size, 200,000 per arm", vast, imports, 4),
            ("Curve margin, 200,000 per arm", curve, imports, 1.2),
            (
                "1,000 simulated Cox trials",
                thousandfold(reported(python, "-c", COX_TRIAL)),
                thousandfold(reported("Rscript", HERE / "plain_simulation.R")),
                0.01,
            ),
            ("--help", wall(REPORTGEN, "--help"), wall(python, "-c", "pass"), 5),
        ]
        met = []
        print(f"{'Work':<44}{'Seconds':>9}{'Baseline':>10}{'Ratio':>8}{'Target':>8}")
        for name, work, baseline, target in rows:
            ours, theirs = map(statistics.median, zip(*[(work(), baseline()) for _ in range(rounds)], strict=True))
            met.append(ours / theirs <= target)
            print(f"{name:<44}{ours:9.3f}{theirs:10.3f}{ours / theirs:8.3f}{target:8}{'' if met[-1] else '  MISSED'}")
    memory = 2 * build(flagship)[2]
    print(f"A build's two processes hold at most {memory:.0f} MB (target 400).")
    seconds, cpu, *_ = build(DESIGNS)
    print(f"All designs: {seconds:.1f} s, keeping {cpu / seconds:.2f} of {os.cpu_count()} cores busy.", flush=True)
    met.append(subprocess.run([python, HERE / "growth.py"], check=False).returncode == 0)
    return 0 if all(met) and memory < 400 else 1


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 5))
