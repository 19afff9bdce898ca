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


def add_field(paragraph: Any, instruction: str, shown: str) -> Any:
    """A field, which reads `shown` until Word updates it. Returns the run that shows it."""
    code = tag("instrText")
    code.text = f" {instruction} "
    code.set(qn("xml:space"), "preserve")
    for part in (tag("fldChar", fldCharType="begin"), code, tag("fldChar", fldCharType="separate")):
        xml_of(paragraph.add_run()).append(part)
    result = paragraph.add_run(shown)
    xml_of(paragraph.add_run()).append(tag("fldChar", fldCharType="end"))
    return result
