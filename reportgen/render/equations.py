r"""A small LaTeX-like notation, parsed once and set both as HTML for the PDF and as Office Math for Word.

It has \frac, \sqrt, \hat, \tilde, \bar, \text, \quad, sub- and superscripts and braces. Greek letters and
operators are typed as themselves. Equations stay text, so they can be searched and `verify` can read them.
"""

import re
from collections.abc import Iterator
from html import escape
from typing import NamedTuple

from markupsafe import Markup

_TOKEN = re.compile(r"\\text\{[^}]*\}|\\[a-z]+|\d(?:[\d,]*\d)?(?:\.\d+)?%?|\S")
_ACCENTS = {r"\hat": "\u0302", r"\tilde": "\u0303", r"\bar": "\u0304"}
_SPACING = {"\u0302": "ˆ", "\u0303": "˜", "\u0304": "¯"}
_TALL = "bdfhklβδθλABCDEFGHIJKLMNOPQRSTUVWXYZ"
_RELATIONS, _OPERATORS = "=<>≤≥≈", "+−×"
_GAP = "\u00a0"


class Node(NamedTuple):
    """`kind` is letter, plain, operator, accent, frac, sqrt, sub, sup or subsup; `parts` are its arguments."""

    kind: str
    text: str = ""
    parts: tuple[tuple["Node", ...], ...] = ()


def parse(source: str) -> tuple[Node, ...]:
    """The equation as a row of nodes."""
    return _row(iter(_TOKEN.findall(source)))


def _argument(tokens: Iterator[str]) -> tuple[Node, ...]:
    token = next(tokens)
    return _row(tokens) if token == "{" else _row(iter([token]))


def _row(tokens: Iterator[str]) -> tuple[Node, ...]:
    row: list[Node] = []
    for token in tokens:
        if token == "}":
            break
        if token in "_^":
            base, script = row.pop(), _argument(tokens)
            both = token == "^" and base.kind == "sub"
            row.append(
                Node("subsup", "", (*base.parts, script))
                if both
                else Node("sub" if token == "_" else "sup", "", ((base,), script))
            )
        elif token == "{":
            row += _row(tokens)
        else:
            row.append(_atom(token, tokens, row[-1] if row else None))
    return tuple(row)


def _atom(token: str, tokens: Iterator[str], before: Node | None) -> Node:
    if token in (r"\frac", r"\sqrt"):
        return Node(token[1:], "", tuple(_argument(tokens) for _ in range(2 if token == r"\frac" else 1)))
    if token in _ACCENTS:
        return Node("accent", _ACCENTS[token], (_argument(tokens),))
    if token == r"\quad":
        return Node("plain", _GAP * 6)
    if token.startswith("\\text{"):
        return Node("plain", token[6:-1].replace(" ", _GAP))
    if token.startswith("\\"):
        raise ValueError(f"{token} is not known in equations")
    leads = before is None or before.kind == "operator" or before.text[-1:] in ("(", "[", ",", ":", _GAP)
    if token in _RELATIONS or (token in _OPERATORS and not leads):
        return Node("operator", token)
    return Node("letter" if token.isalpha() and not "Α" <= token <= "Ω" else "plain", token + _GAP * (token in ",:"))


def as_element(source: str, display: bool = False) -> Markup:
    """An equation in a page: on a line of its own or in a sentence, and with its source, from which Word's is made."""
    tex = " ".join(Markup(source).unescape().split())
    markup = Markup(
        '<p class="equation" data-tex="{}">{}</p>' if display else '<span class="math" data-tex="{}">{}</span>'
    )
    return markup.format(tex, Markup(as_html(parse(tex))))


def as_html(row: tuple[Node, ...], script: bool = False) -> str:
    """HTML that the memo's style sheet sets as mathematics."""
    return "".join(_html(node, script) for node in row).replace("</i><i>", "")


def _html(node: Node, script: bool) -> str:
    parts = [as_html(part, script or (i > 0 and node.kind.startswith("su"))) for i, part in enumerate(node.parts)]
    match node.kind:
        case "letter":
            return node.text if script and node.text.isupper() else f"<i>{node.text}</i>"
        case "operator":
            return escape(node.text) if script else f"{_GAP}{escape(node.text)}{_GAP}"
        case "accent" if node.parts[0][0].text in _TALL:  # the font would set the accent through the letter
            return f'{parts[0]}<span class="high-accent">{_SPACING[node.text]}</span>'
        case "accent":
            return parts[0].replace("</i>", f"{node.text}</i>")
        case "frac":
            return (
                f'<span class="frac"><span class="over">{parts[0]}</span><span class="under">{parts[1]}</span></span>'
            )
        case "sqrt":
            return f'√<span class="root">{parts[0]}</span>'
        case "sub" | "sup":
            return f"{parts[0]}<{node.kind}>{parts[1]}</{node.kind}>"
        case "subsup":
            return f'{parts[0]}<sup class="stacked">{parts[2]}</sup><sub>{parts[1]}</sub>'
    return escape(node.text)


def as_omml(row: tuple[Node, ...]) -> str:
    """Office Math markup, in the `m` namespace, which Word's equation editor can change."""
    return "".join(map(_omml, row))


def _omml(node: Node) -> str:
    def holding(name: str, *tags: str, properties: str = "") -> str:
        inner = "".join(f"<m:{tag}>{as_omml(part)}</m:{tag}>" for tag, part in zip(tags, node.parts, strict=True))
        return f"<m:{name}>{properties}{inner}</m:{name}>"

    match node.kind:
        case "accent":
            return holding("acc", "e", properties=f'<m:accPr><m:chr m:val="{node.text}"/></m:accPr>')
        case "frac":
            return holding("f", "num", "den")
        case "sqrt":
            return holding("rad", "e", properties='<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>')
        case "sub" | "sup":
            return holding("s" + node.kind.title(), "e", node.kind)
        case "subsup":
            return holding("sSubSup", "e", "sub", "sup")
    upright = "<m:rPr><m:nor/></m:rPr>" if node.kind == "plain" else ""
    return f'<m:r>{upright}<m:t xml:space="preserve">{escape(node.text)}</m:t></m:r>'
