"""What a memo's pages show, and where two memos differ."""

import re
from collections.abc import Collection, Iterator, Sequence
from difflib import SequenceMatcher
from typing import Any

import pypdfium2


def page_texts(data: bytes) -> list[str]:
    """Each page's text; nothing, if the file is too damaged to read, which then differs from the text expected."""
    try:
        with pypdfium2.PdfDocument(data) as pdf:
            return [page.get_textpage().get_text_range().replace("\ufffe", "-") for page in pdf]
    except pypdfium2.PdfiumError:
        return []


def look_alike(first: bytes, second: bytes) -> list[bool]:
    """For each page, whether two PDFs draw it pixel for pixel the same; nothing, if their pages do not pair up."""

    def pixels(page: Any) -> bytes:
        return bytes(page.render(1.5, draw_annots=False, may_draw_forms=False).buffer)

    try:
        with pypdfium2.PdfDocument(first) as a, pypdfium2.PdfDocument(second) as b:
            pairs = zip(a, b, strict=True) if len(a) == len(b) else ()
            return [x.get_size() == y.get_size() and pixels(x) == pixels(y) for x, y in pairs]
    except pypdfium2.PdfiumError:
        return []


def _words(pages: Sequence[tuple[int, str]], furniture: Collection[str]) -> list[tuple[int, str]]:
    """Each word with its page. With `furniture`, what depends on where the pages break is left out."""
    found = []
    for number, text in pages:
        if furniture:
            text = re.sub(r"Page \d+ of \d+|(\s*\.){3,}\s*\d+", " ", text)
            for phrase in filter(None, furniture):
                text = re.sub(r"\s*".join(map(re.escape, phrase.split())), " ", text)
        found += [(number, word) for word in text.split()]
    return found


def _numbers(words: Sequence[str]) -> list[str]:
    return sorted(re.findall(r"\d[\d,.]*\d", " ".join(words)))


def differences(
    found: Sequence[tuple[int, str]], expected: Sequence[tuple[int, str]], furniture: Collection[str] = ()
) -> Iterator[str]:
    """Each passage that differs, with its page. The pages are (number, text) pairs."""
    if len(found) == len(expected):
        unlike = [pair for pair in zip(found, expected, strict=True) if pair[0][1] != pair[1][1]]
        found, expected = [pair[0] for pair in unlike], [pair[1] for pair in unlike]
    ours, theirs = _words(found, furniture), _words(expected, furniture)
    a, b = ([word for _, word in words] for words in (ours, theirs))
    if "".join(a) == "".join(b):
        return
    if furniture and sorted("".join(a)) == sorted("".join(b)) and _numbers(a) == _numbers(b):
        return  # some passages are read last on their page, so they move with its breaks
    for tag, i, end, j, stop in SequenceMatcher(None, a, b, autojunk=len(a) > 5000).get_opcodes():
        if tag != "equal" and "".join(a[i:end]) != "".join(b[j:stop]):
            page = ours[min(i, len(ours) - 1)][0] if ours else theirs[j][0]
            reads, should = (" ".join(words[:14]) + " …" * (len(words) > 14) for words in (a[i:end], b[j:stop]))
            before = " ".join(a[max(0, i - 5) : i])
            yield f'page {page} reads "{reads}" where the design gives "{should}", after "{before}"'
