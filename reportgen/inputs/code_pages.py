"""Tells Japanese or Chinese text in a double-byte code page from Windows-1252.

Both are often valid readings of the same bytes: the ’B of O’Brien is also a kanji. So a file is suspect only if all
of it is valid in the other code page, and some run of characters there is nothing that a Western writer would type.
"""

import re

# GBK and the EUC code pages are not here: they give four accented letters in a row, which `text.decode` refuses.
_CODE_PAGES = {"Shift-JIS": "cp932", "Big5": "cp950"}
_RUN = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]{2,6}")  # kana, ideographs and full-width forms

_SMALL, _CAPITAL = "a-zß-öø-ÿšœžµ", "A-ZÀ-ÖØ-ÞŠŒŽŸ"
_LETTER = f"[{_SMALL}{_CAPITAL}]"
_OPENING = "[“”‘„‚«»‹¿¡•§©€£¥±°†‡[]{0,2}"
_WORD = f"(?:[{_CAPITAL}]*[{_SMALL}]*)"
_CLOSING = r"[”“’‘»«›…®™†‡§¶¹²³°ºª‰€¢¼½¾\]}]{0,3}"
_JOINER = "[’´–—…·×÷_|\u00a0\u00ad]"
_TERM = _OPENING + _WORD + _CLOSING
_WESTERN = re.compile(f"{_TERM}(?:{_JOINER}{_TERM})*")
_UNLIKELY = re.compile("[ŠŒŽŸšœž]{2}|‚.‚")
_SIGN_OF_WORDS = re.compile(f"{_LETTER}{{2}}|’{_LETTER}|[“”].”|‘.’|„.“|«.»|^[^{_SMALL}{_CAPITAL}]+$")


def _is_western(run: str, stands_alone: bool) -> bool:
    """Whether these Windows-1252 characters could be words with their punctuation."""
    if not _WESTERN.fullmatch(run) or _UNLIKELY.search(run):
        return False
    return not stands_alone or bool(_SIGN_OF_WORDS.search(run))


def double_byte_text(data: bytes) -> tuple[str, int] | None:
    """The code page that a file seems to be in, and the line that shows it; nothing, if Windows-1252 is as likely."""
    for name, codec in _CODE_PAGES.items():
        try:
            text = data.decode(codec)
        except UnicodeDecodeError:
            continue
        for run in _RUN.finditer(text):
            neighbours = text[max(run.start() - 1, 0) : run.start()] + text[run.end() : run.end() + 1]
            stands_alone = not any(character.isalpha() for character in neighbours)
            saved = run[0].encode(codec)
            # A rare kanji can have two codes, and so come back as other bytes. Such a run is passed over.
            if saved in data and not _is_western(saved.decode("cp1252", "replace"), stands_alone):
                return name, text.count("\n", 0, run.start()) + 1
    return None
