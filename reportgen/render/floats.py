"""Lets figures and tables float, as in a journal: when one must wait for the next page, later text fills the gap.

CSS has no such floats. So a page that ends early is set again, with the blocks of the body in another order.
This reaches into WeasyPrint's layout, which is why only one major release of it is allowed.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import takewhile
from typing import Any, NamedTuple

_TOLERATED_GAP = 60  # CSS pixels, or about three lines
_GAP_WORSE_THAN_A_SPLIT = 150  # a sixth of a page; past it, a long table that nothing can overtake is split
_KINDS = {"figure", "table"}
_BARRIERS = {"section", "appendix", "signatures"}


class _Group(NamedTuple):
    """Blocks that no float may part, such as a heading and its paragraph, or a table and its note."""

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
        """Nothing floats into the next section or appendix, past the signatures, or past a forced page break."""
        return any(
            any(_BARRIERS & _classes(element) for element in box.element.iter())
            or not {box.style["break_before"], box.style["break_after"]} <= {"auto", "avoid"}
            for box in self.boxes
        )


def _classes(element: Any) -> set[str]:
    return set(element.get("class", "").split())


def _belong_together(first: Any, second: Any) -> bool:
    sentence_goes_on = "equation" in _classes(first.element) and (second.element.text or "").lstrip()[:1].islower()
    return sentence_goes_on or "avoid" in (first.style["break_after"], second.style["break_before"])


def _grouped(boxes: Sequence[Any]) -> list[_Group]:
    groups: list[_Group] = []
    for box in boxes:
        if groups and _belong_together(groups[-1].boxes[-1], box):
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


class _Stop(NamedTuple):
    """Which of the body's blocks the next page starts with, and whether this page has part of it."""

    position: int
    is_begun: bool


def _next_block(resume_at: Any) -> _Stop | None:
    in_body = (resume_at or {}).get(0)
    if not in_body or len(in_body) != 1:
        return None
    ((position, inside),) = in_body.items()
    return _Stop(position, inside is not None)


def _begun(groups: Sequence[_Group], resume_at: Any, body: Any) -> list[_Group]:
    """Those of the groups that start before the page ends."""
    stop = _next_block(resume_at)
    on_page = body.children[: stop.position + stop.is_begun] if stop else body.children
    return [group for group in groups if group.boxes[0] in on_page]


def _first(groups: Sequence[_Group], boxes: Sequence[Any]) -> list[Any]:
    """The boxes, with those of these groups brought to the front."""
    front = {id(box) for group in groups for box in group.boxes}
    return sorted(boxes, key=lambda box: id(box) not in front)


def _float_that_waits(page: Any, resume_at: Any, body: Any, least_gap: float) -> _Group | None:
    """The figure or table before which a page ends early, if there is one."""
    stop = _next_block(resume_at)
    if stop is None or stop.is_begun or _gap(page) <= least_gap:
        return None
    group = _grouped(body.children[stop.position :])[0]
    return group if group.floats else None


def _fill(set_page: Callable[[], tuple[Any, Any]], body: Any) -> tuple[Any, Any]:
    """A page, and where the next resumes. `set_page` lays it out from the body's blocks in their present order."""
    page, resume_at = set_page()
    as_written, stop = list(body.children), _next_block(resume_at)
    if stop is None:
        return page, resume_at
    placed, rest = as_written[: stop.position], as_written[stop.position :]
    waiting: set[str] = set()
    forward: list[_Group] = []
    while (late := _float_that_waits(page, resume_at, body, _TOLERATED_GAP)) and not late.kinds <= waiting:
        waiting |= late.kinds
        # What has found room stays, though it be of the kind that now waits too.
        kept = _begun(forward, resume_at, body)
        later = _overtaking([group for group in _grouped(rest) if group not in kept], waiting)
        if not later:
            break
        forward = kept + later
        body.children = placed + _first(forward, rest)
        page, resume_at = set_page()
    # What found no room goes back to its own place, which leaves the float at the head of the next page.
    if forward:
        body.children = placed + _first(_begun(forward, resume_at, body), rest)
    late = _float_that_waits(page, resume_at, body, _GAP_WORSE_THAN_A_SPLIT)
    if late and "long" in _classes(late.boxes[0].element):
        late.boxes[0].style["break_inside"] = "auto"
        return set_page()
    return page, resume_at


@contextmanager
def floating(weasyprint: Any) -> Iterator[None]:
    """Within the block, WeasyPrint fills its pages in this way."""
    layout = weasyprint.layout.page
    remake_page = layout.remake_page

    def filled(index: int, context: Any, root: Any, html: Any) -> tuple[Any, Any]:
        if not root.children:  # a style sheet has hidden the body
            return remake_page(index, context, root, html)  # type: ignore[no-any-return]
        return _fill(lambda: remake_page(index, context, root, html), root.children[0])

    layout.remake_page = filled
    try:
        yield
    finally:
        layout.remake_page = remake_page
