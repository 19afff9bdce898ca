"""Changes one key in the text of a design file, and no other character.

A YAML library would write the whole file out again, in its own spacing and quotes. Here its parser only says where each
value stands, and the result is read back to check that it means what was asked for.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from reportgen.errors import DesignError, refusal
from reportgen.inputs.tree import Key
from reportgen.web import yaml_values as write
from reportgen.web.product import read_tree
from reportgen.web.trees import ABSENT, value_at, with_value

_SPACES = str.maketrans("\t\u00a0\u202f", "   ")


@dataclass
class _Node:
    """Where a value stands. `lead` is where its key, or the dash of its item, begins."""

    start: int
    end: int
    event: Any
    lead: int = 0
    children: dict[str, "_Node"] = field(default_factory=dict)

    @property
    def is_list(self) -> bool:
        return isinstance(self.event, events.SequenceStartEvent)

    @property
    def in_brackets(self) -> bool:
        return bool(getattr(self.event, "flow_style", False))

    @property
    def on_lines(self) -> bool:
        return bool(self.children) and not self.in_brackets

    def walk(self) -> Iterator["_Node"]:
        yield self
        for child in self.children.values():
            yield from child.walk()


def _read_node(text: str, event: Any, stream: Iterator[Any]) -> _Node:
    start, end = event.start_mark.index, event.end_mark.index
    node = _Node(start, start + len(text[start:end].rstrip()), event)
    if not isinstance(event, events.CollectionStartEvent):
        return node
    last: _Node | None = None
    while not isinstance(first := next(stream), events.CollectionEndEvent):
        if node.is_list:
            name, child = str(len(node.children)), _read_node(text, first, stream)
            child.lead = child.start if node.in_brackets else _dash_before(text, child.start)
        else:
            name, child = first.value.strip(), _read_node(text, next(stream), stream)
            child.lead = first.start_mark.index
        if child.start == child.end and not node.is_list:
            if node.in_brackets and last:  # the digits after a decimal comma, which YAML takes for a key
                last.end = first.end_mark.index
                continue
            child.start = child.end = text.index(":", first.end_mark.index) + 1
        node.children[name] = last = child
    node.end = last.end if last and not node.in_brackets else first.end_mark.index
    return node


def _dash_before(text: str, position: int) -> int:
    """The dash of the item that starts here, which may be on an earlier line."""
    start = _line_start(text, position)
    while not (dash := re.match(r" *-", text[start:position])) and start:
        start = _line_start(text, start - 1)
    return start + dash.end() - 1 if dash else position


@lru_cache(maxsize=2)
def _root(text: str) -> _Node:
    stream = iter(YAML(typ="safe", pure=True).parse(text.translate(_SPACES)))
    return _read_node(text, next(event for event in stream if isinstance(event, events.NodeEvent)), stream)


def _line_start(text: str, position: int) -> int:
    return text.rfind("\n", 0, position) + 1


def _line_end(text: str, position: int) -> int:
    return len(text) if (end := text.find("\n", position)) < 0 else end


def _column(text: str, position: int) -> int:
    return position - _line_start(text, position)


def _remarks(text: str, node: _Node, start: int, end: int) -> str:
    """The lines in this stretch that have a comment, each as a comment whole and after a line break."""
    values = [range(one.start, one.end) for one in node.walk() if isinstance(one.event, events.ScalarEvent)]
    signs = (start + match.start() for match in re.finditer(r"(?<!\S)#", text[start:end]))
    starts = dict.fromkeys(_line_start(text, sign) for sign in signs if not any(sign in value for value in values))
    lines = (text[first : _line_end(text, first)] for first in starts)
    return "".join("\n" + re.sub(r"^( *+)(?!#)", r"\1# ", line) for line in lines)


def _replace(text: str, parent: _Node, node: _Node, value: Any) -> str:
    anchor = getattr(node.event, "anchor", None)
    prefix = f"&{anchor} " if anchor and not isinstance(node.event, events.AliasEvent) else ""
    was_quoted = getattr(node.event, "style", None) in ("'", '"') and isinstance(value, str)
    written = write.quoted(value) if was_quoted else write.inline(value, parent.in_brackets)
    column = _column(text, node.lead)
    on_lines = not (parent.in_brackets or parent.is_list) and write.needs_lines(value, column)
    if not on_lines and (not node.on_lines or parent.is_list):
        space = " " if node.start == node.end else ""
        return text[: node.start] + space + prefix + written + text[node.end :]

    # The key's own line keeps its comment, and the lines under it are written afresh.
    colon, end = text.index(":", node.lead) + 1, _line_end(text, node.end)
    if node.on_lines:
        key_line_end = _line_end(text, colon)
        comment = re.sub(r"^ *&\S+", "", text[colon:key_line_end])
        remarks = _remarks(text, node, key_line_end, end)
    else:
        comment, remarks = text[node.end : end], ""
    beside = f" {prefix}".rstrip() if on_lines else f" {prefix}{written}"
    under = write.lines_under(value, column) if on_lines else ""
    return text[:colon] + beside + comment + remarks + under + text[end:]


def _append(text: str, parent: _Node, name: str, value: Any) -> str:
    last = list(parent.children.values())[-1]
    if parent.in_brackets:
        item = write.inline(value, True) if parent.is_list else write.inline({name: value})[1:-1]
        return f"{text[: last.end]}, {item}{text[last.end :]}"
    column, end = _column(text, last.lead), _line_end(text, last.end)
    item = f"- {write.inline(value)}" if parent.is_list else write.entry(name, value, column)
    return f"{text[:end]}\n{' ' * column}{item}{text[end:]}"


def _remove(text: str, parent: _Node, node: _Node) -> str:
    """Take out one of several children."""
    siblings = list(parent.children.values())
    position = next(i for i, sibling in enumerate(siblings) if sibling is node)
    start, end = _line_start(text, node.lead), _line_end(text, node.end)
    if not parent.in_brackets and not text[start : node.lead].strip():
        kept = _remarks(text, node, start, end)
        return text[:start] + (kept[1:] + text[end:] if kept else text[end + 1 :])
    is_last = position + 1 == len(siblings)
    start, end = (siblings[position - 1].end, node.end) if is_last else (node.lead, siblings[position + 1].lead)
    remarks = _remarks(text, node, start, end)
    text = text[:start] + text[end:]
    line = _line_start(text, start)
    return text[:line] + remarks[1:] + "\n" * bool(remarks) + text[line:]


def _edited(text: str, key: Key, wanted: Any) -> str:
    """The text with the least rewritten that makes this key as it is in the `wanted` tree."""
    path = [_root(text)]
    while len(path) <= len(key) and (child := path[-1].children.get(key[len(path) - 1])):
        path.append(child)
    node, found = path[-1], key[: len(path) - 1]
    if found != key and node.children:
        name = key[len(found)]
        return _append(text, node, name, value_at(wanted, (*found, name)))
    if found == key and _is_removal(path[-2], value_at(wanted, key[:-1]), key[-1]):
        if len(path[-2].children) > 1:
            return _remove(text, path[-2], node)
        path, found = path[:-1], found[:-1]
    return _replace(text, path[-2], path[-1], value_at(wanted, found))


def _is_removal(parent: _Node, wanted: Any, name: str) -> bool:
    return len(wanted) < len(parent.children) if parent.is_list else name not in wanted


def with_key(text: str, key: Key, value: Any) -> str:
    """The text with one key set, or removed if the value is `ABSENT`. A comment is never lost with its line."""
    tree = read_tree(text)
    if value_at(tree, key) == value:
        return text
    wanted = with_value(tree, key, value)
    try:
        edited, shares_values = _edited(text, key, wanted), any(node.event.anchor for node in _root(text).walk())
        got = read_tree(edited)
        # What shares an anchored value follows it, so then only the key itself can be checked.
        follows = shares_values and value is not ABSENT and value_at(got, key) == value
        if got == wanted or follows:
            return edited
    except (DesignError, YAMLError, IndexError, ValueError):
        pass
    reason = "cannot be changed from the form without disturbing the rest, as where an anchor shares it"
    raise refusal(".".join(key), f"{reason}; change it under Design file")
