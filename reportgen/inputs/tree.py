"""YAML, or a Python mapping, as a tree of dicts, lists and scalars within the limits.

Scalars from YAML stay as typed: only the key they stand under decides whether `1.10` or `no` is a number, a
choice or a word.
"""

import datetime
import numbers
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from reportgen import limits
from reportgen.errors import Problem, refusal

Key: TypeAlias = tuple[str, ...]

_NULLS = {"", "~", "null", "Null", "NULL"}
_WHOLE = re.compile(r"[-+−–]?\d+")
_FRACTION = re.compile(r"\d+(e[-+]?\d+)?\s?%?", re.IGNORECASE)


@dataclass
class Parsed:
    """A tree, the line of each key, and what looked wrong on the way."""

    tree: Any = None
    lines: dict[Key, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    cut_short: dict[Key, str] = field(default_factory=dict)  # plain scalars that a `#` seems to have cut


def _too_much(name: str, key: Key, size: int, line: int | None = None) -> None:
    if len(key) > limits.NESTING:
        raise refusal(name, f"nesting is deeper than the limit of {limits.NESTING} levels", line, ".".join(key[:3]))
    if size > limits.VALUES:
        raise refusal(name, f"holds more than the limit of {limits.VALUES:,} values, aliases expanded", line)


class _Reader:
    """Builds the tree from parser events, so that a limit stops the work as soon as it is passed."""

    def __init__(self, text: str, name: str) -> None:
        self.text, self.name, self.result = text, name, Parsed()
        self.events: Iterator[Any] = iter(YAML(typ="safe", pure=True).parse(text))
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.unused: dict[str, tuple[Any, Key]] = {}  # anchors on scalars, which may be text that starts with &
        self.size = 0

    def read(self) -> Parsed:
        for event in self.events:
            if isinstance(event, events.NodeEvent):
                if self.result.tree is not None and getattr(event, "value", None) != "":
                    line = event.start_mark.line + 1
                    raise refusal(self.name, "a second YAML document starts here; keep one design to a file", line)
                self.result.tree = self.node(event, ()) or self.result.tree
        for anchor, place in self.unused.items():
            self.complain(*place, f"'&{anchor}' is read as an anchor that nothing uses; delete it, or quote the text")
        return self.result

    def complain(self, event: Any, key: Key, message: str) -> None:
        self.result.problems.append(Problem(self.name, event.start_mark.line + 1, ".".join(key), message))

    def node(self, event: Any, key: Key) -> Any:
        line, before = event.start_mark.line + 1, self.size
        self.result.lines.setdefault(key, line)
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                message = f"the alias *{event.anchor} has no complete anchor before it; if this is text, quote it"
                raise refusal(self.name, message, line, ".".join(key))
            self.unused.pop(event.anchor, None)
            value, size = self.anchors[event.anchor]
            self.size += size
            _too_much(self.name, key, self.size, line)
            return value
        self.size += 1
        _too_much(self.name, key, self.size, line)
        if event.tag and not re.fullmatch(r"tag:yaml.org,2002:(str|int|float|map|seq)", str(event.tag)):
            self.complain(event, key, "YAML tags are not read; remove the tag, or quote text that starts with '!'")
        if isinstance(event, events.ScalarEvent):
            value = self.scalar(event, key)
            self.unused |= {event.anchor: (event, key)} if event.anchor else {}
        else:
            value = (
                self.mapping(event, key) if isinstance(event, events.MappingStartEvent) else self.sequence(event, key)
            )
        if event.anchor:
            self.anchors[event.anchor] = value, self.size - before
        return value

    def scalar(self, event: Any, key: Key) -> str | None:
        if event.style:
            return str(event.value)
        tail = re.compile(r" #(?:\S| ?\d)[^\n]*").match(self.text, event.end_mark.index)
        if tail and event.value:
            self.result.cut_short[key] = tail[0]
        if event.value == "" and key and key[0] != "scenarios":
            line = self.result.lines[key]
            message = "has no value; write one, or delete the line"
            self.result.problems.append(Problem(self.name, line, ".".join(key), message))
        return None if event.value in _NULLS else str(event.value)

    @staticmethod
    def split_number(before: Any, after: Any) -> bool:
        """Whether, inside brackets, YAML took a decimal comma for a separator."""
        plain = all(isinstance(event, events.ScalarEvent) and not event.style for event in (before, after))
        touching = plain and before.end_mark.index + 1 == after.start_mark.index
        return bool(touching and _WHOLE.fullmatch(before.value) and _FRACTION.fullmatch(after.value))

    def sequence(self, start: Any, key: Key) -> list[Any]:
        found: list[tuple[Any, Any]] = []
        while not isinstance(event := next(self.events), events.SequenceEndEvent):
            found.append((event, self.node(event, (*key, str(len(found))))))
        # [0,5, 0,6] has decimal commas; [10,12,14] has none, for no other separator sets them apart.
        written = self.text[start.start_mark.index : event.end_mark.index]
        if not (start.flow_style and re.search(r",\s", written)):
            return [value for _, value in found]
        items: list[Any] = []
        for i, (event, value) in enumerate(found):
            if i and self.split_number(found[i - 1][0], event):
                items[-1] += f",{value}"
            else:
                items.append(value)
        return items

    def mapping(self, start: Any, key: Key) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        name, last = "", None
        while not isinstance(event := next(self.events), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                message = "text that starts with '{' or '[' must be in quotes, and a key must be a plain word"
                raise refusal(self.name, message, event.start_mark.line + 1, ".".join(key))
            following = next(self.events)
            if start.flow_style and name in own and getattr(following, "value", None) == "" and not following.style:
                if self.split_number(last, event):
                    own[name], last = f"{own[name]},{event.value}", event
                else:
                    advice = "inside { }, write key: value, and put text with a comma in quotes"
                    self.complain(event, (*key, name), f"is followed by '{event.value}' with no value; {advice}")
                continue
            name, last = event.value.strip(), following
            if name in own:
                first = self.result.lines[(*key, name)]
                self.complain(event, (*key, name), f"is repeated (first on line {first}); keep one of them")
            self.result.lines.setdefault((*key, name), event.start_mark.line + 1)
            value = self.node(following, (*key, name))
            sources = value if isinstance(value, list) else [value]
            if name == "<<" and all(isinstance(source, dict) for source in sources):
                merged = {k: v for source in reversed(sources) for k, v in source.items()} | merged
            else:
                own[name] = value
        return merged | own


def parse_yaml(text: str, name: str) -> Parsed:
    """Read one YAML or JSON document."""
    # Word and the web put no-break spaces and tabs where YAML needs plain spaces.
    text = re.sub(r"(?m)^[ \u00a0\u202f]+|(?<=[:,-])[\t\u00a0\u202f]+(?!\d{3}\b)|(?<=:)\s(?<!\n)", _spaces, text)
    text = re.sub(r"(?m)(?<![ \t])[ \t]++(?=#|$)", _spaces, text)
    if text.lstrip().startswith("{"):
        text = text.replace("\t", " ")
    tabbed = [number for number, line in enumerate(text.split("\n"), 1) if re.match(r" *\t", line)]
    if tabbed:
        others = f" (also on {len(tabbed) - 1} later lines)" if len(tabbed) > 1 else ""
        raise refusal(name, f"a tab is used for indentation{others}; use spaces", tabbed[0])
    try:
        return _Reader(text, name).read()
    except MarkedYAMLError as error:
        mark = error.context_mark if "quoted" in (error.context or "") else error.problem_mark or error.context_mark
        advice = "check the indentation and brackets, and put text with ': ' or a leading symbol in quotes"
        line = mark.line + 1 if mark else 1
        for number, near in list(enumerate(text.split("\n"), 1))[max(line - 2, 0) : line]:
            if tight := re.match(r" *(\w+):[^\s/]", near):
                raise refusal(name, "needs a space after its colon", number, tight[1]) from None
        raise refusal(name, f"is not valid YAML ({error.problem}); {advice}", line) from None
    except (YAMLError, AssertionError, OverflowError) as error:
        raise refusal(name, f"is not valid YAML ({str(error).splitlines()[0]}); remove that character") from None


def _spaces(match: re.Match[str]) -> str:
    return " " * len(match[0])


def from_python(value: Any, name: str) -> Any:
    """A private, plain copy of a caller's mapping, or of a tree with shared aliases."""
    size = 0

    def copy(value: Any, key: Key) -> Any:
        nonlocal size
        size += 1
        _too_much(name, key, size)
        if isinstance(value, Mapping):
            return {str(k): copy(v, (*key, str(k))) for k, v in value.items()}
        if hasattr(value, "tolist"):
            value = value.tolist()
        if value is None or isinstance(value, bool):
            return value
        if isinstance(value, str | datetime.date) or hasattr(value, "__fspath__"):
            return str(value)
        if isinstance(value, Sequence):
            return [copy(item, (*key, str(i))) for i, item in enumerate(value)]
        if isinstance(value, numbers.Number):
            return int(value) if isinstance(value, int) else float(value) if isinstance(value, float) else str(value)
        raise refusal(name, f"a {type(value).__name__} cannot be used; give a number or text", key=".".join(key))

    return copy(value, ())


def merge(base: Any, change: Any) -> Any:
    """`change` laid over `base`. A list is replaced whole, unless `change` names its items by number."""
    if isinstance(change, dict) and isinstance(base, dict):
        return base | {key: merge(base.get(key), value) for key, value in change.items()}
    if isinstance(change, dict) and isinstance(base, list) and set(change) <= set(map(str, range(len(base)))):
        items = (merge(item, change[str(i)]) if str(i) in change else item for i, item in enumerate(base))
        return [item for item in items if item is not None]
    return change


def nested(key: Key, value: Any) -> Any:
    """The change, for `merge`, that sets one key."""
    for part in reversed(key):
        value = {part: value}
    return value


def leaves(tree: Any, key: Key = ()) -> Iterator[tuple[Key, Any]]:
    """Every scalar with its key."""
    if isinstance(tree, dict | list):
        for part, value in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from leaves(value, (*key, str(part)))
    else:
        yield key, tree
