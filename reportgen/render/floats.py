"""Lets figures and tables float, as in a journal: when one must wait for the next page, later text fills the gap.

CSS has no such floats. So a page that ends early is set again, with the blocks of the body in another order.
This reaches into WeasyPrint's layout, which is why only one major release of it is allowed.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import takewhile
from typing import Any, NamedTuple

_TOLERATED_GAP = 60  # CSS pixels, or about three lines
_KINDS = {"figure", "table"}


class _Group(NamedTuple):
    """Blocks with no page break between them, such as a heading and its paragraph, or a table and its note."""

    boxes: list[Any]

    @property
    def kinds(self) -> set[str]:
        """Figures keep their order, and so do tables, but one kind may overtake the other."""
        return _KINDS & {name for box in self.boxes for element in box.element.iter() for name in _classes(element)}

    @property
    def floats(self) -> bool:
        return bool(_KINDS & _classes(self.boxes[0].element))

    @property
    def is_barrier(self) -> bool:
        """Nothing floats into the next appendix, or past a page break that a style sheet asks for."""
        return any(
            "appendix" in _classes(box.element)
            or not {box.style["break_before"], box.style["break_after"]} <= {"auto", "avoid"}
            for box in self.boxes
        )


def _classes(element: Any) -> set[str]:
    return set(element.get("class", "").split())


def _grouped(boxes: Sequence[Any]) -> list[_Group]:
    groups: list[_Group] = []
    for box in boxes:
        if groups and "avoid" in (groups[-1].boxes[-1].style["break_after"], box.style["break_before"]):
            groups[-1].boxes.append(box)
        else:
            groups.append(_Group([box]))
    return groups


def _overtaking(groups: Sequence[_Group], waiting: set[str]) -> list[_Group]:
    """The groups that may be set before floats of the waiting kinds."""

    def can_be_passed(group: _Group) -> bool:
        return not group.is_barrier and (group.floats or not group.kinds & waiting)

    return [group for group in takewhile(can_be_passed, groups) if not group.kinds & waiting]


def _gap(page: Any) -> float:
    """The height that is left empty at the foot of a page."""
    blocks = [block for body in page.children[0].children for block in getattr(body, "children", ())]
    if not blocks:
        return 0
    return float(page.content_box_y() + page.height - blocks[-1].position_y - blocks[-1].margin_height())


def _next_block(resume_at: Any) -> tuple[int, bool] | None:
    """Which of the body's blocks the next page starts with, and whether this page has part of it."""
    in_body = (resume_at or {}).get(0)
    if not in_body or len(in_body) != 1:
        return None
    ((position, inside),) = in_body.items()
    return position, inside is not None


def _fill(set_page: Any, root: Any) -> tuple[Any, Any]:
    """A page, and where the next resumes. `set_page` lays it out from the blocks in their present order."""
    page, resume_at = set_page()
    waiting: set[str] = set()
    while (stop := _next_block(resume_at)) and not stop[1] and _gap(page) > _TOLERATED_GAP:
        body = root.children[0]
        placed, rest = list(body.children[: stop[0]]), list(body.children[stop[0] :])
        groups = _grouped(rest)
        if not groups[0].floats or groups[0].kinds <= waiting:
            break
        waiting |= groups[0].kinds
        forward = _overtaking(groups, waiting)
        if not forward:
            break
        body.children = placed + _first(forward, rest)
        page, resume_at = set_page()
        # What found no room goes back to its own place, which leaves the float at the head of the next page.
        stop = _next_block(resume_at)
        begun = {id(box) for box in body.children[: stop[0] + stop[1] if stop else None]}
        if stop is None or any(id(box) in begun for box in groups[0].boxes):
            break
        body.children = placed + _first([group for group in forward if id(group.boxes[0]) in begun], rest)
    return page, resume_at


def _first(groups: Sequence[_Group], boxes: Sequence[Any]) -> list[Any]:
    """The boxes, with those of these groups brought to the front."""
    front = {id(box) for group in groups for box in group.boxes}
    return sorted(boxes, key=lambda box: id(box) not in front)


@contextmanager
def floating(weasyprint: Any) -> Iterator[None]:
    """Within the block, WeasyPrint fills its pages in this way."""
    layout = weasyprint.layout.page
    remake_page = layout.remake_page

    def filled(index: int, context: Any, root: Any, html: Any) -> tuple[Any, Any]:
        return _fill(lambda: remake_page(index, context, root, html), root)

    layout.remake_page = filled
    try:
        yield
    finally:
        layout.remake_page = remake_page
