"""The memo as one HTML file that needs no other, for a computer that cannot make a PDF."""

import base64
import re
from collections.abc import Mapping

from reportgen.render.resources import FACES, font_file

# As in a PDF, a house template can neither fetch anything nor run a script.
_POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'"
_NOTICE = (
    '<p class="stand-in">This page stands in for memo.pdf, which could not be made without the Pango library. '
    "Its text and figures are the memo’s, but no files are attached to it, "
    "and <code>reportgen verify</code> needs the PDF.</p>"
)
_FIGURE = re.compile(r'<img src="figure:(?P<name>[^"]+)" alt="(?P<alt>[^"]*)"[^>]*>')


def _data_url(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def _font_rules(assets: Mapping[str, bytes]) -> str:
    """The text's own faces. A browser has its own stand-ins for the rest."""
    faces = [
        (family, weight, slant, font_file(file)) for family, weight, slant, file in FACES if family == "STIXGeneral"
    ]
    if "font:named" in assets:
        faces.append(("Named", "normal", "normal", assets["font:named"]))
    return "".join(
        f"@font-face {{ font-family: '{family}'; font-weight: {weight}; font-style: {slant}; "
        f"src: url({_data_url('font/ttf', data)}) }}\n"
        for family, weight, slant, data in faces
    )


def _after_tag(name: str, html: str, addition: str) -> str:
    """The page with an addition just inside an element, or at its start if a house template has left the tag out."""
    tag = re.search(rf"<{name}\b[^>]*>", html, re.IGNORECASE)
    position = tag.end() if tag else 0
    return f"{html[:position]}\n{addition}{html[position:]}"


def write_webpage(html: str, style: str, assets: Mapping[str, bytes], figures: Mapping[str, str]) -> bytes:
    """`figures` holds SVG by name. They become part of the page, and so share its fonts."""

    def figure(image: re.Match[str]) -> str:
        return f'<div role="img" aria-label="{image["alt"]}">{figures.get(image["name"], "")}</div>'

    html = _FIGURE.sub(figure, html)
    if "logo:own" in assets:
        html = html.replace('src="logo:own"', f'src="{_data_url("image/png", assets["logo:own"])}"')
    sheet = _font_rules(assets) + style.replace("</", r"<\/")
    head = (
        '<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<style>\n{sheet}</style>"
    )
    html = _after_tag("body", html.replace('<meta charset="utf-8">\n', "", 1), _NOTICE)
    return _after_tag("head", html, head).encode()
