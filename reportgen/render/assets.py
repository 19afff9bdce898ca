"""A design's own font and logo, and the check that all its text can be printed."""

import io
import unicodedata
from collections.abc import Iterable
from functools import cache

from reportgen import limits
from reportgen.errors import DesignError
from reportgen.inputs.tree import leaves
from reportgen.render.resources import font_file
from reportgen.spec.design import Design
from reportgen.spec.loading import file_name


def _characters(font: bytes) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    return frozenset(TTFont(io.BytesIO(font), lazy=True).getBestCmap())


@cache
def _built_in() -> frozenset[int]:
    return _characters(font_file("STIXGeneral.ttf")) | _characters(font_file("DejaVuSans.ttf"))


def unprintable(text: str, named: frozenset[int] = frozenset()) -> list[str]:
    """The characters that no font of the document has."""
    unusual = [c for c in dict.fromkeys(text) if c > "\u017f" and unicodedata.category(c) not in ("Cf", "Zs")]
    return [c for c in unusual if ord(c) not in named and ord(c) not in _built_in()]


def _named_font(design: Design) -> tuple[bytes, frozenset[int]]:
    data = design.origin.files[file_name(design.document.font or "")]
    try:
        return data, _characters(data)
    except Exception:  # fontTools lets its parsers' own errors through
        raise design.error(
            "document.font", "is not a single TrueType or OpenType font; give a .ttf or .otf file"
        ) from None


def _logo(design: Design) -> bytes:
    """The logo on white, as plain RGB, which every PDF/A profile allows."""
    from PIL import Image

    try:
        image = Image.open(
            io.BytesIO(design.origin.files[file_name(design.document.logo or "")]), formats=["PNG", "JPEG"]
        )
        if image.width * image.height > limits.LOGO_PIXELS:
            raise Image.DecompressionBombError
        image.thumbnail((1200, 400))
        flat, stream = Image.new("RGB", image.size, "white"), io.BytesIO()
        flat.paste(coloured := image.convert("RGBA"), mask=coloured)
    except Image.DecompressionBombError:
        raise design.error("document.logo", f"is past the limit of {limits.LOGO_PIXELS:,} pixels; shrink it") from None
    except (OSError, SyntaxError, ValueError):
        raise design.error("document.logo", "is not a PNG or JPEG picture; save it as one") from None
    flat.save(stream, "PNG")
    return stream.getvalue()


def _check_glyphs(design: Design, named: frozenset[int]) -> None:
    origin, said, problems = design.origin, set(), []
    texts: Iterable[tuple[tuple[str, ...], object]] = [
        *leaves(origin.tree),
        ((), origin.text + "".join(origin.overrides)),
    ]
    for key, value in texts:
        missing = [c for c in unprintable(f"{'.'.join(key)} {value}", named) if c not in said]
        if missing:
            said.update(missing)
            c = missing[0]
            problem = f"the memo's fonts have no '{c}' (U+{ord(c):04X}, {unicodedata.name(c, 'unnamed')})"
            found = origin.problem(
                key, f"{problem}; put a font that has it beside the design, and name it in document.font"
            )
            line = origin.text[: origin.text.find(c)].count("\n") + 1
            problems.append(found if key else type(found)(found.file, line, "", found.message))
    if problems:
        raise DesignError(problems)


def assets_of(design: Design) -> dict[str, bytes]:
    """The design's own logo and font, by URL, once it is certain that all its text can be printed."""
    assets, named = {}, frozenset[int]()
    if design.document.font:
        assets["font:named"], named = _named_font(design)
    if design.document.logo:
        assets["logo:own"] = _logo(design)
    _check_glyphs(design, named)
    return assets
