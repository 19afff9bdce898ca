"""Bytes to text, as Notepad, Word and Excel save them."""

import codecs
import re
from pathlib import Path

from reportgen.errors import refusal
from reportgen.inputs.code_pages import double_byte_text

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def is_macos_companion(path: Path) -> bool:
    """macOS keeps the attributes of x.yaml in ._x.yaml, on shared drives and in archives. It is not text."""
    return path.name.startswith("._")


def is_zip(data: bytes) -> bool:
    """As today's Word and Excel files are."""
    return data.startswith(b"PK\x03\x04")


def read_bytes(path: Path, limit: int, shown: object = None) -> bytes:
    """A file's content, read no further than its limit."""
    shown = path if shown is None else shown
    try:
        if not path.is_file():
            what = "is not a file" if path.exists() else "no such file"
            raise refusal(shown, f"{what}; check the name and the folder")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (OSError, UnicodeError) as error:
        raise refusal(shown, f"cannot be read ({getattr(error, 'strerror', error)}); check its permissions") from None
    if len(data) > limit:
        raise refusal(shown, f"is larger than the limit of {limit:,} bytes for this kind of file")
    return data


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:200]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "utf-8" if data.startswith(codecs.BOM_UTF8) else "cp1252"
    return "utf-8"


def decode(data: bytes, name: str) -> str:
    """The text, with plain line endings."""
    encoding = _encoding(data)
    remedy = "save the file as UTF-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise refusal(name, f"is not text in UTF-8, UTF-16 or Windows-1252; {remedy}", line) from None
    text = re.sub("\r*\n|[\r\x85\u2028\u2029]", "\n", text.lstrip("\ufeff").rstrip("\x1a\x00"))
    # Western words never run to four accented letters; other scripts and damaged UTF-8, read this way, do.
    odd = re.search("[¡-ÿ]{4}|[ÂÃ][\u00a0-¿]|â[€ˆ]", text) if encoding == "cp1252" else None
    if odd:
        line = text.count("\n", 0, odd.start()) + 1
        raise refusal(name, f"'{odd[0]}' suggests an encoding other than Windows-1252, or a mixture; {remedy}", line)
    if encoding == "cp1252" and (suspect := double_byte_text(data)):
        code_page, line = suspect
        raise refusal(name, f"seems to be in a double-byte encoding such as {code_page}; {remedy}", line)
    if control := re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]", text):
        line = text.count("\n", 0, control.start()) + 1
        message = f"holds the control character U+{ord(control[0]):04X}; remove it, or save the file as plain text"
        raise refusal(name, message, line)
    return text
