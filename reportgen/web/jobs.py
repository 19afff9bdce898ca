"""What the workers do: all that the form takes from the parts of reportgen that compute, draw and build."""

import io
import re
from pathlib import Path
from xml.etree import ElementTree

from reportgen import formats
from reportgen.audit.diff import compare
from reportgen.figures.catalog import charts_of
from reportgen.publish.manifest import MEMO, WEB_MEMO
from reportgen.publish.worker import draw
from reportgen.render.assets import assets_of
from reportgen.render.pdf import no_pango
from reportgen.render.resources import TEMPLATES
from reportgen.spec.design import Design
from reportgen.study.compute import compute, compute_for_documents
from reportgen.study.results import Results
from reportgen.study.summary import summary
from reportgen.study.vocabulary import capital, scale_name
from reportgen.web.answers import Answer, Changes, Documents, Figure, Headline, Recovered
from reportgen.web.product import Source, read_tree
from reportgen.web.trees import value_at
from reportgen.web.yaml_text import with_key

_HEADLINES = ("Margin", "Events", "Randomized", "Power", "Joint power", "Type I error")
_PAGE_SCALE = 1.6  # pixels to a point
_PLAIN_DESIGN = Path(__file__).with_name("warm.yaml")


def _unsimulated(design: Design) -> Results:
    return compute(design, simulate=False)


def _hypothesis(results: Results) -> list[str]:
    """What the trial must show, with its direction and its margin stressed."""
    design, margin = results.design, results.margin
    test, control = design.arms.test or "the test treatment", design.arms.control or "the control"
    endpoint, scale = design.endpoint.name, scale_name(design)
    opening = f"The trial must show that {test}"
    if design.arms.tests:
        opening = f"For each of {formats.series(arm.name for arm in design.arms.tests)}, the trial tests whether it"
    elif design.placebo_arm:
        first = test if design.placebo_arm.first == "test" else control
        opening = f"The trial must show that {first} is superior to placebo, and then that {test}"
    if margin.lower is not None:
        limits = f"between {formats.effect(margin.lower)} and {formats.effect(margin.upper)}"
        return [f"{opening} is equivalent to {control} in {endpoint}: that the {scale} lies ", limits, "."]
    direction = [f" For {endpoint}, a ", f"{design.endpoint.better} {_measure(design)} is better", "."]
    if margin.value is None:
        share = formats.share(design.history.retention if design.history else design.retention_within_trial)
        claim = [f"{opening} keeps ", f"more than {share}", f" of the effect that {control} has over placebo."]
    else:
        bound = f"{'above' if margin.value < design.no_difference else 'below'} {formats.effect(margin.value)}"
        where = ", a margin that moves with the control arm’s own result" if design.margin_moves else ""
        claim = [
            f"{opening} is non-inferior to {control}: that the {scale}, test versus control, is ",
            bound,
            f"{where}.",
        ]
    return [*claim[:-1], claim[-1] + direction[0], *direction[1:]]


def _measure(design: Design) -> str:
    """What it is that is better higher or lower, such as the rate or the hazard, in the memo's own word."""
    words = (TEMPLATES / "endpoints" / design.endpoint.type / "words.html").read_text("utf-8")
    named = re.search(r'set measure = "([^"]+)"', words)
    return named[1] if named else scale_name(design)


def _headlines(results: Results) -> dict[str, Headline]:
    found = {}
    for label, text in summary(results):
        if label in _HEADLINES:
            first, _, rest = text.partition("; ")
            if bracketed := re.fullmatch(r"(.*?) \((.*)\)", first):
                found[label] = Headline(label, bracketed[1], bracketed[2], rest)
            else:
                found[label] = Headline(label, first, rest, "")
    return found


def _answer(results: Results, figures: list[Figure]) -> Answer:
    headlines = _headlines(results)
    findings: list[tuple[str, ...]] = [(finding.severity, finding.message) for finding in results.findings]
    said = {message for _, message in findings}
    lines = (
        (label, capital(headlines[label].more) if label in headlines else text) for label, text in summary(results)
    )
    rows: list[tuple[str, ...]] = [(label, text) for label, text in lines if text and text not in said]
    scenarios = [(one.label or name, _headlines(one)) for name, one in results.scenarios.items()]
    designs = [("This design", headlines), *scenarios]
    return Answer(_hypothesis(results), list(headlines.values()), rows, findings, designs, figures)


def numbers(source: Source) -> Answer:
    """The quick answer."""
    return _answer(_unsimulated(source.load()), [])


def _for_the_page(svg: str) -> str:
    """The page's security policy forbids styles in markup, so its script applies these."""
    root = ElementTree.fromstring(svg)
    for element in list(root.iter()):
        element.tag = element.tag.rpartition("}")[2]
        element[:] = [child for child in element if not child.tag.endswith(("style", "metadata"))]
        names = {name: "data-style" if name == "style" else name.rpartition("}")[2] for name in element.attrib}
        element.attrib = {names[name]: value for name, value in element.attrib.items()}
    return ElementTree.tostring(root, "unicode")


def figures(source: Source) -> Answer:
    """The whole answer, with any simulation, and the figures: those of power first."""
    design = source.load()
    assets_of(design)  # refuses text that the memo could not print
    results = compute_for_documents(design)
    charts = dict(sorted(charts_of(results).items(), key=lambda pair: "power" not in pair[1].alt.lower()))
    return _answer(results, [Figure(name, charts[name].alt, _for_the_page(svg)) for name, svg in draw(charts).items()])


def changes(old: Source, new: Source) -> Changes:
    """What `reportgen diff` says."""
    change = compare(_unsimulated(old.load()), _unsimulated(new.load()))
    total = f"from {formats.count(change.start)} to {formats.count(change.end)} {change.unit}"
    return Changes(
        inputs=[(capital(one.label), one.before, one.after) for one in change.inputs],
        results=[(capital(one.label), one.before, one.after) for one in change.results],
        steps=[(capital(step.label), formats.signed(step.change), formats.count(step.size)) for step in change.steps],
        total=total,
        came=[(finding.severity, finding.message) for finding in change.came],
        went=[(finding.severity, finding.message) for finding in change.went],
    )


def _pictures(pdf: bytes) -> list[bytes]:
    import pypdfium2

    pictures = []
    for page in pypdfium2.PdfDocument(pdf):
        stream = io.BytesIO()
        page.render(scale=_PAGE_SCALE).to_pil().save(stream, "PNG", compress_level=1)
        pictures.append(stream.getvalue())
    return pictures


def documents(source: Source) -> Documents:
    """What `reportgen build` writes."""
    from reportgen.publish.build import assemble_for_output  # slow to import, and the first answer must not wait

    built = assemble_for_output(source.load(), "archive", None)
    if built.has_pdf:
        return Documents(built.files, _pictures(built.files[MEMO]), "")
    return Documents(built.files, [], str(no_pango(f"{WEB_MEMO} is offered in place of {MEMO}")))


def recover(path: Path, data: bytes) -> Recovered:
    """The design in a memo, with whatever `--set` changed written into its text."""
    from reportgen.audit.stored import read_memo

    memo = read_memo(path, data=data)
    design, notes = memo.design(), []
    content = design.origin.content
    if design.origin.overrides:
        text = design.origin.text
        for override in design.origin.overrides:
            key = tuple(override.partition("=")[0].strip().split("."))
            typed = read_tree(text)
            # A change inside a table that has a file of its own brings the whole table into the text.
            key = next((key[:n] for n in range(1, len(key)) if isinstance(value_at(typed, key[:n]), str)), key)
            text = with_key(text, key, value_at(design.origin.tree, key))
        content = text.encode()
        notes.append("The memo was built with --set, and those changes are now in the design file.")
    if memo.templates():
        notes.append("The memo has house templates, which the form does not use.")
    return Recovered(Source(design.study.id, content, dict(design.origin.files)), " ".join(notes))


def warm_up() -> None:
    """Work a small design through, which loads the libraries and fills their caches."""
    figures(Source(_PLAIN_DESIGN.name, _PLAIN_DESIGN.read_bytes(), {}))
