"""Is this memo what its design gives? That shows consistency; it is not a signature."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path

from reportgen import formats
from reportgen.audit.corrections import corrections_since
from reportgen.audit.page_text import differences, look_alike, page_texts
from reportgen.audit.stored import Stored, StrippedError, read_memo
from reportgen.audit.stored_results import Moved, moved_results, within_simulation_error
from reportgen.errors import DesignError, TimeLimitError
from reportgen.publish import manifest as names
from reportgen.publish.build import VARIANTS, Built, assemble
from reportgen.publish.manifest import sha256, source_digest
from reportgen.publish.worker import environment
from reportgen.study.compute import compute
from reportgen.study.real_rates import real_rates
from reportgen.study.results import Results
from reportgen.version import __version__


@dataclass(frozen=True)
class Verdict:
    """What was established, or the faults that stand against it."""

    established: str
    faults: tuple[str, ...] = ()
    corrections: tuple[str, ...] = ()  # what later releases have corrected in its results
    overturned: bool = False  # whether one of those changes the conclusion from an observed result


def _file_faults(memo: Stored) -> Iterator[str]:
    recorded = memo.record.inputs | {names.RESULTS: memo.record.outputs.get(names.RESULTS, "")}
    for name, digest in recorded.items():
        if name in memo.files and sha256(memo.files[name]) != digest:
            yield f"{name} is not the file that the memo was built with"
        elif name not in memo.files and (memo.record.profile != "submission" or name != names.RESULTS):
            yield f"{name} is no longer attached"


def _fingerprints(memo: Stored, built: Built | None) -> list[str]:
    """Where the rebuilt page is the recorded one, the look decides: saving can change the code, and a font the look."""
    found = list(memo.fingerprints)
    if built and built.manifest["pages"] == memo.record.pages and memo.record.environment == environment():
        for i, alike in enumerate(look_alike(memo.data, built.files[names.MEMO])):
            found[i] = memo.record.pages[i] if alike else found[i] if found[i] != memo.record.pages[i] else "altered"
    return found


def _page_faults(memo: Stored, built: Built | None = None) -> tuple[list[str], set[int]]:
    """Pages that are not as recorded, and the original numbers of those that are gone."""
    faults, gone, total = [], set(), len(memo.record.pages)
    for tag, i, end, j, stop in SequenceMatcher(
        None, memo.record.pages, _fingerprints(memo, built), False
    ).get_opcodes():
        common = min(end - i, stop - j) if tag != "equal" else end - i
        faults += [f"page {n + 1} has been altered" for n in range(j, j + common) if tag != "equal"]
        faults += [f"page {n + 1} has been added or moved" for n in range(j + common, stop)]
        faults += [f"page {n + 1} of {total} is missing" for n in range(i + common, end)]
        gone |= set(range(i + common + 1, end + 1))
    return faults + [f"page {n} carries a comment or stamp, which could hide a number" for n in memo.annotated], gone


def _text_faults(memo: Stored, built: Built, gone: set[int], same_layout: bool) -> list[str]:
    expected = [(n, text) for n, text in enumerate(page_texts(built.files[names.MEMO]), 1) if n not in gone]
    found = list(enumerate(page_texts(memo.data), 1))
    return list(differences(found, expected, () if same_layout else built.furniture))


def _headline_faults(memo: Stored, results: Results) -> Iterator[str]:
    """Whatever an older release's wording, it printed these numbers."""
    printed, size = "".join(page_texts(memo.data)), results.size
    numbers = {"margin": formats.effect(results.margin.value)}
    if size:
        numbers["power"] = formats.percent(real_rates(results)[0], 1, [size.target_power])
        numbers |= {"events": formats.count(size.events), "participants": formats.count(size.randomized_total)}
    numbers |= {f"p-value of {one.name}": formats.chance(one.p_value, [one.nominal_alpha]) for one in results.observed}
    for name, text in numbers.items():
        if text != formats.MISSING and text not in printed:
            yield f"the {name}, {text}, is on none of the pages"


def _rebuilt(memo: Stored, same_release: bool) -> Built | None:
    """The memo as this installation makes it, printing the recorded software. Old house templates may not run."""
    try:
        profile = memo.record.profile if memo.record.profile in VARIANTS else "archive"
        recorded = {
            "version": memo.record.version,
            "source": memo.record.source,
            "environment": memo.record.environment,
        }
        return assemble(memo.design(), profile, memo.templates(), recorded=recorded)
    except TimeLimitError:
        raise
    except DesignError:
        if same_release or not memo.templates():
            raise
        return None


def _described(corrected: list[Moved]) -> Iterator[str]:
    """Each correction, with the most telling of the results that it moved."""
    for correction in dict.fromkeys(one.correction for one in corrected):
        assert correction is not None
        own = sorted((one for one in corrected if one.correction is correction), key=lambda one: not one.is_verdict)
        more = f", and {len(own) - 1} more" if len(own) > 1 else ""
        yield f"since {correction.release}, {correction.summary} ({own[0]}{more})"


def _from_another_release(memo: Stored, results: Results, moved: list[Moved], faults: list[str]) -> Verdict:
    """Its wording differs, so its pages can be held only against its own manifest."""
    version = memo.record.version
    as_built = f"as reportgen {version} built it: its pages are as its manifest recorded them"
    if corrected := [one for one in moved if one.correction]:
        overturned = any(one.is_verdict for one in corrected)
        return Verdict(as_built, tuple(faults), tuple(_described(corrected)), overturned)
    missing = list(_headline_faults(memo, results))
    suspects = [one for one in corrections_since(version) if one.explains("observed.0.p_value", results.design)]
    if missing and suspects and memo.results() is None:  # with no stored results, only the pages show what moved
        found = tuple(f"since {one.release}, {one.summary} ({missing[0]})" for one in suspects)
        return Verdict(as_built, tuple(faults), found, overturned=True)
    said = f"same numbers: it is from another release of reportgen ({version}), whose wording differs, so"
    checked = "its results and headline figures were recomputed, and its pages checked only against its manifest"
    return Verdict(f"{said} {checked}", tuple(faults + missing))


def verify(path: Path, design: Path | None = None) -> Verdict:
    """Recompute a memo from its own design, and compare the results and the pages."""
    try:
        memo = read_memo(path, design)
    except StrippedError as error:
        return Verdict("", tuple(problem.message for problem in error.problems))
    record = memo.record
    same_release, same_place = (
        (record.version, record.source) == (__version__, source_digest()),
        record.environment == environment(),
    )
    damage = list(_file_faults(memo))
    try:
        built = _rebuilt(memo, same_release)
        results = built.results if built else compute(memo.design())
    except DesignError:
        if not damage:
            raise
        return Verdict("", tuple(damage + _page_faults(memo)[0]))
    if built and built.files[names.MEMO] == memo.data and not damage:
        return Verdict("same bytes: its design gives this very file" + _with_house(memo))
    pages, gone = _page_faults(memo, built)
    moved = moved_results(memo.results(), record.version, results)
    noise = [] if same_release and same_place else within_simulation_error(moved, results)
    moved = [one for one in moved if one not in noise]
    faults = damage + [str(one) for one in moved if not one.correction] + pages
    text = _text_faults(memo, built, gone, same_release and same_place) if built else ["not rebuilt"]
    if built and same_release and same_place and not (text or faults) and built.manifest["pages"] != record.pages:
        faults.append("the words agree, but a figure or the layout is not what the design gives")
    same_wording = same_release or (built is not None and built.manifest["pages"] == record.pages)
    if text and not same_wording:
        return _from_another_release(memo, results, moved, faults)
    if noise:
        said = "same numbers, within simulation error: it was built in another environment, so its results were"
        return Verdict(f"{said} recomputed, and its pages checked only against its manifest", tuple(faults))
    changed = [name for name, version in environment().items() if record.environment.get(name) != version]
    where = (
        f"in another environment ({formats.series(changed)} differ{'s' * (len(changed) == 1)})"
        if changed
        else "in a file that is not byte for byte the same"
    )
    return Verdict(
        f"same content, {where}: the results and the text on every page agree{_with_house(memo)}", tuple(faults + text)
    )


def _with_house(memo: Stored) -> str:
    own = list(memo.templates())
    return f", with the house templates that it carries ({formats.series(own)})" if own else ""
