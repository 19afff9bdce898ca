"""Keeps output readable where its encoding lacks a sign, as that of a pipe on Windows lacks the true minus."""

import codecs
import io
import sys
import unicodedata

_SPELLINGS = {
    "−": "-",
    "–": "-",
    "‑": "-",
    "—": "--",
    "→": "->",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≈": "~",
    "±": "+/-",
    "×": "x",
    "·": "*",
    "√": "sqrt",
    "∞": "infinity",
    "²": "^2",
    "³": "^3",
    "′": "'",
    "∶": ":",
    "‘": "'",
    "’": "'",
    "“": '"',
    "”": '"',
}


def _in_ascii(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    unaccented = "".join(part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part))
    if unaccented.isascii():
        return unaccented
    name = unicodedata.name(unaccented[0], "")
    if name.startswith("GREEK SMALL LETTER"):
        return name.split()[-1].lower()
    if name.startswith("GREEK CAPITAL LETTER"):
        return name.split()[-1].capitalize()
    return character.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def spell_out_missing_signs() -> None:
    """Have standard output and standard error write in ASCII whatever they cannot encode."""
    codecs.register_error("reportgen.spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="reportgen.spell_out")
