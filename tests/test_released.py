"""Every design that was frozen with a release still gives that release's numbers, verdicts and finding codes.

Wording may change, and keys and findings may be added. A deliberate correction is listed in the release's
corrections.toml. Nothing else under tests/released/ may ever be edited or rebuilt.
"""

import json
import tomllib
from fnmatch import fnmatchcase

import pytest
from support import ROOT

import reportgen

RELEASES = sorted(path for path in (ROOT / "tests" / "released").iterdir() if path.is_dir())


def lines_of(path):
    return [json.loads(line) for line in path.read_text("utf-8").splitlines()]


def designs_of(release):
    files = {path.relative_to(release).with_suffix("").as_posix(): path for path in release.glob("*/*.yaml")}
    return files | {kind["name"]: kind["design"] for kind in lines_of(release / "kinds.jsonl")}


def corrections_of(release):
    return tomllib.loads((release / "corrections.toml").read_text("utf-8")).get("correction", [])


def frozen_cases():
    for release in RELEASES:
        designs, corrections = designs_of(release), corrections_of(release)
        for line in lines_of(release / "results.jsonl"):
            name = line["name"]
            corrected = [path for correction in corrections for path in correction["paths"].get(name, [])]
            yield pytest.param(designs[name], line["results"], corrected, id=f"{release.name}/{name}")


def flattened(value, path=""):
    """Each value by its dotted path. A finding is known by its code, wherever it stands in the list."""
    if path.endswith("findings."):
        return {path + finding["code"]: finding["severity"] for finding in value}
    if not isinstance(value, dict | list):
        return {path.removesuffix("."): value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {inner: leaf for key, item in items for inner, leaf in flattened(item, f"{path}{key}.").items()}


def same(released, today):
    if isinstance(released, float):
        return today == pytest.approx(released, rel=1e-6, abs=1e-9)
    return today == released


@pytest.mark.parametrize(("design", "released", "corrected"), list(frozen_cases()))
def test_a_frozen_design_gives_its_released_results(design, released, corrected):
    today = flattened(reportgen.compute(reportgen.load(design)).to_dict())
    moved = {
        path: (value, today.get(path, "absent"))
        for path, value in flattened(released).items()
        if not same(value, today.get(path, "absent"))
    }
    unlisted = {path: pair for path, pair in moved.items() if not any(fnmatchcase(path, one) for one in corrected)}
    assert unlisted == {}
    idle = [one for one in corrected if not any(fnmatchcase(path, one) for path in moved)]
    assert idle == []


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_every_frozen_design_has_results_and_every_correction_a_reason(release):
    names = set(designs_of(release))
    assert names == {line["name"] for line in lines_of(release / "results.jsonl")}
    for correction in corrections_of(release):
        assert correction["reason"]
        assert set(correction["paths"]) <= names
