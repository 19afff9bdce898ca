"""The design being worked on. Its text is the one source of truth, and every control is an edit of that text."""

import codecs
import contextlib
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any

from reportgen import limits
from reportgen.errors import DesignError, Problem, refusal
from reportgen.inputs.text import decode
from reportgen.inputs.tree import Key
from reportgen.spec.applicability import Applicability
from reportgen.spec.design import Design
from reportgen.web import product
from reportgen.web.fields import definition_at, from_typed
from reportgen.web.folder import Folder
from reportgen.web.product import SCENARIOS, Source
from reportgen.web.scenarios import Kept
from reportgen.web.trees import ABSENT, value_at
from reportgen.web.yaml_text import with_key

_UNDO_STEPS = 200


class Draft:
    """`on_disk` is what the file of this name held when it was last opened or saved; a new design has none."""

    def __init__(
        self, folder: Folder, name: str, content: bytes, on_disk: bool, attached: Mapping[str, bytes] | None = None
    ) -> None:
        self.folder, self.name, self.attached = folder, name, dict(attached or {})
        self.on_disk = content if on_disk else None
        self._opened_content, self._opened_text = content, decode(content, name)
        self._undo: deque[str] = deque(maxlen=_UNDO_STEPS)
        self._typing_in: Key | None = None
        self._kept: list[Kept] = []
        self.text = self._opened_text
        self.tree: dict[str, Any] = {}  # the last that could be read
        self.design: Design | None = None  # the last that the rules could be asked about
        self.applicability = Applicability(None)
        self._probed: Design | None = None  # the design that those answers are for
        self.readable = False
        self.problems: tuple[Problem, ...] = ()
        self.source: Source | None = None  # None while there are problems
        self.check()

    @property
    def content(self) -> bytes:
        """What saving writes, and documents are built from: UTF-8, with the file's own line endings."""
        return self._encoded(self.text)

    @property
    def unsaved(self) -> bool:
        """Whether there is work that would be lost."""
        return self.content != (self._opened_content if self.on_disk is None else self.on_disk)

    @property
    def changed_on_disk(self) -> bool:
        """Whether another program has changed the file, or removed it."""
        return self.on_disk is not None and not self.folder.holds(self.name, self.on_disk)

    @property
    def can_undo(self) -> bool:
        """Whether there is an earlier text."""
        return bool(self._undo)

    def _encoded(self, text: str) -> bytes:
        opened = self._opened_content
        if text == self._opened_text:
            return opened
        mark = codecs.BOM_UTF8 if opened.startswith(codecs.BOM_UTF8) else b""
        return mark + text.replace("\n", "\r\n" if b"\r" in opened else "\n").encode(errors="replace")

    def check(self) -> None:
        """Read the text, and the files that it names."""
        design = None
        try:
            design = Source(self.name, self.content, self.attached).load(self.folder.path)
        except DesignError as error:
            self.problems, self.source = error.problems, None
        else:
            self.problems, self.source = (), Source(self.name, self.content, dict(design.origin.files))
        try:
            tree = product.read_tree(self.text)
        except DesignError:
            tree = None
        self.readable = isinstance(tree, dict)
        if self.readable:
            is_alike = _outline(tree) == _outline(self.tree)
            self.tree, self.design = tree, design or product.nearest_design(tree) or self.design
            if not is_alike:
                self.reconsider()

    def reconsider(self) -> bool:
        """Find again what applies, and say if that was due.

        A number seldom changes it, and probing takes time, so while one is being typed this waits for a pause.
        """
        if self._probed is self.design:
            return False
        self.applicability, self._probed = Applicability(self.design), self.design
        return True

    def _change(self, edit: Callable[[str], str], typing_in: Key | None = None) -> None:
        """Keystrokes in one control are one change, so a key that is emptied and typed again keeps its line."""
        goes_on = typing_in is not None and typing_in == self._typing_in
        before = self._undo[-1] if goes_on else self.text
        text = edit(before)
        for kept in self._kept:
            with contextlib.suppress(DesignError):  # text that cannot be read is restated once it can
                text = kept.restated(text)
        if len(self._encoded(text)) > limits.DESIGN_BYTES:
            raise refusal(self.name, f"would pass the limit of {limits.DESIGN_BYTES:,} bytes; shorten it")
        if text == self.text:
            return
        if not goes_on:
            self._undo.append(before)
        self.text, self._typing_in = text, typing_in
        self.check()

    def _put(self, key: Key, value: Any, typing: bool = False) -> None:
        if not self.readable:
            raise refusal(self.name, "cannot be read as it stands; mend it under Design file, or undo")
        if value is ABSENT:
            self._change(lambda text: _without(text, key), key if typing else None)
        else:
            self._change(lambda text: with_key(text, key, value), key if typing else None)

    def type_in(self, key: Key, typed: str) -> None:
        """Take what a control now holds."""
        value = from_typed(definition_at(key), typed)
        belongs_to_choice = len(key) > 1 and key[-1] in definition_at(key[:-1]).forms
        self._put(key, "" if value is ABSENT and belongs_to_choice else value, typing=True)

    def write(self, text: str) -> None:
        """Take the whole text, as edited by hand."""
        self._change(lambda _: text.replace("\r\n", "\n"), typing_in=())

    def add(self, key: Key) -> None:
        """Add an empty section, or an empty item to a list."""
        held = value_at(self.tree, key)
        if definition_at(key).kind == "sections":
            self._put((*key, str(len(held) if isinstance(held, list) else 0)), {})
        elif not isinstance(held, dict):
            self._put(key, {})

    def remove(self, key: Key) -> None:
        """Take a key out, with all that is under it."""
        self._put(key, ABSENT)

    def fill_table(self, key: Key, data: bytes, name: str) -> list[str]:
        """Put a spreadsheet's rows in place of a list, and return the headings of the columns that were left out."""
        rows, left_out = product.read_table(key, data, name)
        if not rows:
            raise refusal(name, "has no rows under its header; copy the header and the rows together")
        self._put(key, rows)
        return left_out

    def keep(self, label: str) -> None:
        """Keep the main design as a scenario."""
        if self.source is None:
            raise refusal(self.name, "has a problem; mend it before keeping the design as a scenario")
        label = label.strip() or f"Scenario {len(self.tree.get(SCENARIOS) or {}) + 1}"
        kept = Kept.of(self.tree, label)
        self._put((SCENARIOS, kept.name), {"label": label})
        self._kept = [*(other for other in self._kept if other.name != kept.name), kept]

    def undo(self) -> None:
        """Go back one change."""
        if self._undo:
            self.text, self._typing_in = self._undo.pop(), None
            self.check()

    def save(self, name: str) -> None:
        """Write the file, under its own name or a new one."""
        name = name.strip() if "." in name else f"{name.strip()}.yaml"
        named = self.source.files if self.source else self.attached
        data_files = {other: data for other, data in self.attached.items() if other in named}
        self.folder.save(name, self.content, self.on_disk if name == self.name else None, data_files)
        self.name, self.on_disk, self._typing_in = name, self.content, None
        self.check()


def _outline(tree: Any, key: Key = ()) -> Any:
    """A tree's keys and choices, without its numbers and text."""
    if isinstance(tree, dict):
        return {name: _outline(value, (*key, name)) for name, value in tree.items()}
    if isinstance(tree, list):
        return [_outline(value, (*key, str(position))) for position, value in enumerate(tree)]
    return tree if key and definition_at(key).kind in ("choice", "flag") else None


def _without(text: str, key: Key) -> str:
    """Less a key, and less the list or the standing section that it leaves empty."""
    tree = product.read_tree(text)
    if value_at(tree, key) is ABSENT:
        return text
    while len(key) > 1 and len(around := value_at(tree, key[:-1])) == 1:
        parent = definition_at(key[:-1])
        is_standing = parent.kind == "named" or not (parent.optional or parent.required)
        if not (isinstance(around, list) or is_standing):
            break
        key = key[:-1]
    return with_key(text, key, ABSENT)
