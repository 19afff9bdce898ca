"""Reads and changes a tree of dicts and lists by key."""

from typing import Any

from reportgen.inputs.tree import Key

ABSENT: Any = object()  # unlike None, which is YAML's null


def value_at(tree: Any, key: Key) -> Any:
    """The value, or `ABSENT`."""
    for part in key:
        if isinstance(tree, list) and part.isdecimal() and int(part) < len(tree):
            tree = tree[int(part)]
        elif isinstance(tree, dict) and part in tree:
            tree = tree[part]
        else:
            return ABSENT
    return tree


def with_value(tree: Any, key: Key, value: Any) -> Any:
    """A copy with one key set, or removed if the value is `ABSENT`. A position past a list's end adds to it."""
    if not key:
        return value
    part, inner = key[0], with_value(value_at(tree, key[:1]), key[1:], value)
    if part.isdecimal() and not isinstance(tree, dict):
        items = tree if isinstance(tree, list) else []
        return [*items[: int(part)], *([] if inner is ABSENT else [inner]), *items[int(part) + 1 :]]
    changed = (tree if isinstance(tree, dict) else {}) | {part: inner}
    return {name: item for name, item in changed.items() if item is not ABSENT}


def difference(base: dict[str, Any], wanted: dict[str, Any]) -> dict[str, Any]:
    """What a scenario must say to turn one tree into another."""
    change: dict[str, Any] = {}
    for name in wanted | base:
        old, new = base.get(name), wanted.get(name)
        if isinstance(old, dict) and isinstance(new, dict):
            change |= {name: inner} if (inner := difference(old, new)) else {}
        elif old != new:
            change[name] = new
    return change
