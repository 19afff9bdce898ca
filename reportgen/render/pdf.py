"""HTML to tagged PDF through WeasyPrint, which can reach nothing but what it is handed."""

import contextlib
import io
import os
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any
from xml.etree import ElementTree

from reportgen.errors import NoPangoError, broken_installation, lack_of_room
from reportgen.render.floats import floating
from reportgen.render.resources import FACES, TEMPLATES, font_file
from reportgen.render.shaping import shaping_once

_GETTING_PANGO = r"""Install it, then try again:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora, RHEL:    sudo dnf install pango
  macOS:           brew install pango
                   export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"
  Windows:         in MSYS2, pacman -S mingw-w64-ucrt-x86_64-pango
                   set WEASYPRINT_DLL_DIRECTORIES to its ucrt64\bin folder, if MSYS2 is not in C:\msys64
Without administrator rights, install Miniforge for yourself alone, and then:
  conda create -n pango -c conda-forge pango glib
and name that environment's folder, ENV, which `conda env list` shows:
  Windows:         set WEASYPRINT_DLL_DIRECTORIES=ENV\Library\bin
  macOS:           export DYLD_FALLBACK_LIBRARY_PATH=ENV/lib
  Linux:           export LD_LIBRARY_PATH=ENV/lib"""
_OLDEST_PANGO = 14400  # 1.44, as Pango numbers it
_TYPES = {"figure": "image/svg+xml", "logo": "image/png", "font": "font/ttf"}


def no_pango(consequence: str = "no PDF can be made", place: object = "reportgen") -> NoPangoError:
    """The error that says what was not done, and how to get Pango."""
    cause = "a PDF needs the Pango library, 1.44 or later, which could not be loaded"
    return NoPangoError.at(place, f"{consequence}: {cause}.\n{_GETTING_PANGO}")


@contextlib.contextmanager
def _without_library_search() -> Iterator[None]:
    """On Linux, spare WeasyPrint the search for each of its libraries under other systems' names.

    Every such search runs ldconfig, a compiler and a linker. The loader finds the Linux names without one.
    """
    import ctypes.util

    search = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search


@cache
def _weasyprint() -> Any:
    """The module, or None if the system's libraries that it opens are missing or too old."""
    try:
        with (
            contextlib.redirect_stdout(io.StringIO()),
            contextlib.redirect_stderr(io.StringIO()),
            _without_library_search(),
        ):
            import weasyprint
    except ImportError as error:
        raise broken_installation(error) from None
    except OSError as error:
        if lack_of_room(error):
            raise
        return None
    return weasyprint if weasyprint.text.ffi.pango.pango_version() >= _OLDEST_PANGO else None


def has_pango() -> bool:
    """Whether a PDF can be made."""
    return _weasyprint() is not None


def engine() -> Any:
    """The weasyprint module, or an error that says what to install."""
    if not has_pango():
        raise no_pango()
    return _weasyprint()


def pango_version() -> str:
    """Its version shapes the text, so it belongs in the record."""
    number = engine().text.ffi.pango.pango_version()
    return f"{number // 10000}.{number // 100 % 100}.{number % 100}"


@cache
def harfbuzz_version() -> str:
    """HarfBuzz cuts the fonts down, or leaves that to fonttools if it lacks the part. Either shapes the bytes."""
    libraries = engine().text.ffi
    libraries.ffi.cdef("const char * hb_version_string (void);", override=True)
    version = str(libraries.ffi.string(libraries.harfbuzz.hb_version_string()).decode())
    return version if libraries.harfbuzz_subset else f"{version} without its subsetter"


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


def blank_figure(width: float, height: float) -> str:
    """SVG to hold the place of a figure of this many inches."""
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{72 * width:f}pt" height="{72 * height:f}pt"/>'


@contextlib.contextmanager
def laid_out(
    html: str,
    style: str,
    resources: Mapping[str, bytes],
    figures: Mapping[str, str],
    variant: str,
    compress: bool = True,
    whole_fonts: bool = False,
) -> Iterator[Callable[[Mapping[str, str]], bytes]]:
    """The first half of `write_pdf`. It yields the second, which takes figures to draw in place of blank ones."""
    weasyprint, fetcher = engine(), _fetcher(resources, figures)
    faces = [*FACES, ("Named", "normal", "normal", "named")] if "font:named" in resources else FACES
    rules = "".join(
        f"@font-face {{ font-family: '{family}'; font-weight: {weight}; font-style: {slant}; src: url(font:{name}) }}"
        for family, weight, slant, name in faces
    )
    # A private, empty font configuration keeps the machine's own fonts and preferences out of the document.
    with (
        _environment(FONTCONFIG_FILE=str(TEMPLATES / "fonts.conf"), SOURCE_DATE_EPOCH="946684800"),
        floating(weasyprint),
        shaping_once(weasyprint),
        contextlib.ExitStack() as stack,
    ):
        fonts = weasyprint.text.fonts.FontConfiguration()
        stack.callback(fonts.__del__)  # its temporary folder would outlive a worker, which ends without collecting
        sheet = weasyprint.CSS(string=rules + style, font_config=fonts, url_fetcher=fetcher)
        document = weasyprint.HTML(string=_without_trailing_spaces(html), url_fetcher=fetcher)
        options = {"pdf_variant": variant, "pdf_tags": True, "full_fonts": whole_fonts, "pdf_identifier": True}
        images: dict[str, Any] = {}
        options |= {"uncompressed_pdf": not compress, "stylesheets": [sheet], "cache": images}
        pages = document.render(font_config=fonts, **options)

        def write(late_figures: Mapping[str, str]) -> bytes:
            for name, svg in late_figures.items():
                if image := images.get(url := f"figure:{name}"):
                    image._svg = weasyprint.svg.SVG(ElementTree.fromstring(svg), url, fonts, fetcher)
            return bytes(pages.write_pdf(**options))

        yield write


def write_pdf(
    html: str,
    style: str,
    resources: Mapping[str, bytes],
    figures: Mapping[str, str],
    variant: str,
    compress: bool = True,
    whole_fonts: bool = False,
) -> bytes:
    """`figures` holds SVG by name. A font is cut down to the glyphs in use, unless `whole_fonts` is set."""
    with laid_out(html, style, resources, figures, variant, compress, whole_fonts) as write:
        return write({})
