"""HTML to tagged PDF through WeasyPrint, which can reach nothing but what it is handed."""

import contextlib
import io
import os
import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from reportgen.errors import refusal
from reportgen.render.resources import FACES, TEMPLATES, font_file

_NO_PANGO = """a PDF needs the Pango library, which could not be loaded. Install it, then try again:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0
  Fedora, RHEL:    sudo dnf install pango
  macOS:           brew install pango
  Windows:         in MSYS2, pacman -S mingw-w64-x86_64-pango
`reportgen compute` and `reportgen check` work without it."""
_TYPES = {"figure": "image/svg+xml", "logo": "image/png", "font": "font/ttf"}


@cache
def engine() -> Any:
    """The weasyprint module, or an error that says what to install."""
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (ImportError, OSError):
        raise refusal("reportgen", _NO_PANGO) from None
    return weasyprint


def pango_version() -> str:
    """Its version shapes the text, so it belongs in the record."""
    number = engine().text.ffi.pango.pango_version()
    return f"{number // 10000}.{number // 100 % 100}.{number % 100}"


@contextlib.contextmanager
def _environment(**settings: str) -> Iterator[None]:
    before = {name: os.environ.get(name) for name in settings}
    os.environ.update(settings)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value


def _fetcher(resources: Mapping[str, bytes], figures: Mapping[str, str]) -> Any:
    urls = engine().urls

    class InMemory(urls.URLFetcher):  # type: ignore[name-defined,misc]
        def __init__(self) -> None:
            self._fail_on_errors = False  # the base class would set up network handlers, which must not exist

        def fetch(self, url: str, headers: Any = None) -> Any:
            scheme, _, name = url.partition(":")
            if scheme == "figure":
                body = figures[name].encode()
            else:
                body = font_file(name) if scheme == "font" and name in [face[3] for face in FACES] else resources[url]
            return urls.URLFetcherResponse(url, body, {"Content-Type": _TYPES[scheme]})

    return InMemory()


def _without_trailing_spaces(html: str) -> str:
    """When only a final space overflows a line, WeasyPrint sets the line's first word alone. So drop them."""
    html = re.sub(r"(?<![ \n])[ \n]++(?=</(?:p|li|td)>)", "", html)
    return re.sub(r"(?<=[^ \n>])[ \n]++(<(?:a|b|code|span)\b[^>]*>)", r"\1 ", html)


def write_pdf(
    html: str,
    style: str,
    resources: Mapping[str, bytes],
    figures: Mapping[str, str],
    variant: str,
    compress: bool = True,
) -> bytes:
    """`figures` holds SVG by name. Fonts are embedded whole, so no subsetter can change the bytes."""
    weasyprint, fetcher = engine(), _fetcher(resources, figures)
    faces = [*FACES, *[("Named", "normal", "normal", "named")] * ("font:named" in resources)]
    rules = "".join(
        f"@font-face {{ font-family: '{family}'; font-weight: {weight}; font-style: {slant}; src: url(font:{name}) }}"
        for family, weight, slant, name in faces
    )
    # A private, empty font configuration keeps the machine's own fonts and preferences out of the document.
    with (
        _environment(FONTCONFIG_FILE=str(TEMPLATES / "fonts.conf"), SOURCE_DATE_EPOCH="946684800"),
        contextlib.ExitStack() as stack,
    ):
        fonts = weasyprint.text.fonts.FontConfiguration()
        stack.callback(fonts.__del__)  # its temporary folder would outlive a worker, which ends without collecting
        sheet = weasyprint.CSS(string=rules + style, font_config=fonts, url_fetcher=fetcher)
        document = weasyprint.HTML(string=_without_trailing_spaces(html), url_fetcher=fetcher)
        options = {"pdf_variant": variant, "pdf_tags": True, "full_fonts": True, "pdf_identifier": True}
        options["uncompressed_pdf"] = not compress
        return bytes(document.write_pdf(stylesheets=[sheet], font_config=fonts, **options))
