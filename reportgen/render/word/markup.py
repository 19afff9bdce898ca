"""The parts of WordprocessingML for which python-docx has no public call."""

from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn


def xml_of(part: Any) -> Any:
    """The element behind a paragraph, run, row or table."""
    return part._element


def tag(name: str, /, **attributes: object) -> Any:
    """A new element, with it and its attributes in the `w` namespace."""
    return OxmlElement(f"w:{name}", {qn(f"w:{key}"): str(value) for key, value in attributes.items()})


def add_field(paragraph: Any, instruction: str, shown: str) -> list[Any]:
    """A field, which reads `shown` until Word updates it. Returns its runs, which must be formatted alike."""
    code = tag("instrText")
    code.text = f" {instruction} "
    code.set(qn("xml:space"), "preserve")
    begin, separate, end = (tag("fldChar", fldCharType=kind) for kind in ("begin", "separate", "end"))
    runs = [paragraph.add_run(text) for text in ("", "", "", shown, "")]
    for position, part in ((0, begin), (1, code), (2, separate), (4, end)):
        xml_of(runs[position]).append(part)
    return runs
