"""Readies matplotlib's SVG for a memo."""

from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_SVG = "http://www.w3.org/2000/svg"
_XLINK = "http://www.w3.org/1999/xlink"


def _ungrouped(parent: Element) -> Iterator[Element]:
    """The children, with each group that only names its members replaced by them."""
    for child in parent:
        child[:] = list(_ungrouped(child))
        if child.tag == "g" and set(child.attrib) <= {"id"}:
            yield from child
        else:
            yield child


def finish(svg: str, description: str) -> str:
    """The same picture with a description, and without the idle groups and rotations that slow a page's layout."""
    root = ElementTree.fromstring(svg)
    for element in root.iter():
        element.tag = element.tag.removeprefix(f"{{{_SVG}}}")
        if link := element.attrib.pop(f"{{{_XLINK}}}href", None):
            element.set("xlink:href", link)
        if element.get("transform", "").startswith("rotate(-0 "):
            del element.attrib["transform"]
        if style := element.get("style"):
            element.set("style", style.replace("'DejaVu Sans'", "'DejaVu Sans', 'Named', serif"))
        element.tail = "\n"
    root.attrib |= {"xmlns": _SVG, "xmlns:xlink": _XLINK}
    note = Element("desc")
    note.text = description
    root[:] = [note, *_ungrouped(root)]
    return ElementTree.tostring(root, "unicode")
