"""Pydantic's errors, reworded to say what to write."""

import difflib
from collections.abc import Iterator
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from reportgen.formats import series
from reportgen.inputs.fields import Section
from reportgen.inputs.scalars import quoted, squeezed
from reportgen.inputs.tree import Key
from reportgen.spec.composed import Assumptions, EndpointSection
from reportgen.spec.design import Design
from reportgen.spec.scope import out_of_scope

_LISTS = ("observed", "published")  # a key of their items is never what was meant outside them


def _section_in(annotation: Any) -> type[Section] | None:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    return next(filter(None, map(_section_in, get_args(annotation))), None)


def section_at(key: Key) -> type[Section]:
    """The model of the group of keys at this path."""
    section: type[Section] = Design
    for part in key:
        if part in section.model_fields:
            section = _section_in(section.model_fields[part].annotation) or section
    return section


def known_keys(section: type[Section] = Design, key: Key = ()) -> Iterator[Key]:
    """Every key of a design file, without list positions."""
    for name, field in section.model_fields.items():
        yield (*key, name)
        if inner := _section_in(field.annotation):
            yield from known_keys(inner, (*key, name))


def meant(key: Key) -> list[str]:
    """The keys of the same section that an unknown one may be a slip for."""
    word, options = squeezed(key[-1])[:60], {squeezed(name): name for name in section_at(key[:-1]).model_fields}
    longer = [option for option in options if len(word) > 2 and option.startswith(word)]
    near = [word] if word in options else longer or difflib.get_close_matches(word, options, 1, 0.8)
    return [options[option] for option in near]


def _keys_that_apply(section: Key, tree: Any) -> list[str]:
    keys = list(section_at(section).model_fields)
    if section not in (("assumptions",), ("sensitivity",)):
        return keys
    try:
        endpoint = EndpointSection.model_validate(tree.get("endpoint"))
    except ValidationError:
        return keys
    own = Design.model_construct(endpoint=endpoint).assumption_keys
    return [key for key in keys if key in own or key not in Assumptions.model_fields]


def _unknown(key: Key, tree: Any) -> str:
    if unsupported := out_of_scope(key[-1]):
        return f"{unsupported}; delete the key only if the trial can do without it"
    options = _keys_that_apply(key[:-1], tree)
    if near := [name for name in meant(key) if name in options]:
        return f"is not a known key; did you mean {series(near, 'or')}?"
    if key[0] == "observed" and key[2:] == ("events",):
        return "is not needed, since a result's information comes from its limits, its se or its arms; delete it"
    homes = [path for path in known_keys() if path[-1] == key[-1] and len(path) <= 2 and path[0] not in _LISTS]
    is_reported_data = key[0] in _LISTS or "trials" in key[:-1]  # which no key of the plan can hold
    if homes and not is_reported_data:
        return f"does not belong here; write it as {series(map('.'.join, homes[:3]), 'or')}"
    return f"is not a known key; the keys here are {series(options)}"


def _unreadable(error: ErrorDetails) -> str:
    message = str(error["ctx"]["error"])
    unsupported = out_of_scope(error["input"]) if isinstance(error["input"], str) else None
    return f"{unsupported}: {message}" if unsupported and "is not a choice" in message else message


def reword(error: ErrorDetails, tree: Any) -> str:
    """What is wrong, and what to write. `tree` is the whole design."""
    key = tuple(map(str, error["loc"]))
    match error["type"]:
        case "value_error":
            return _unreadable(error)
        case "extra_forbidden":
            return _unknown(key, tree)
        case "missing":
            return f"is missing; give {section_at(key[:-1]).model_fields[key[-1]].description}"
        case "model_type":
            keys = series(section_at(key).model_fields, "or")
            return f"must be a group of keys, not {quoted(error['input'])}; under it write 'key: value' for {keys}"
        case "dict_type":
            return f"must be a group of names, not {quoted(error['input'])}; under it write 'name:' and the changes"
    return error["msg"]
