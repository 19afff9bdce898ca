"""Where the templates and the fonts are."""

from importlib.util import find_spec
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# Inside the package when it is installed from a wheel, and beside it in a checkout.
TEMPLATES = next(folder for folder in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if folder.is_dir())

# Family, weight, style and file. matplotlib ships these, so no system font is needed.
FACES = [
    ("STIXGeneral", "normal", "normal", "STIXGeneral.ttf"),
    ("STIXGeneral", "normal", "italic", "STIXGeneralItalic.ttf"),
    ("STIXGeneral", "bold", "normal", "STIXGeneralBol.ttf"),
    ("STIXGeneral", "bold", "italic", "STIXGeneralBolIta.ttf"),
    ("DejaVu Sans Mono", "normal", "normal", "DejaVuSansMono.ttf"),
    ("DejaVu Sans", "normal", "normal", "DejaVuSans.ttf"),
]


def font_file(name: str) -> bytes:
    """One of matplotlib's fonts, found without importing matplotlib."""
    spec = find_spec("matplotlib")
    assert spec is not None
    return (Path(spec.origin or "").parent / "mpl-data" / "fonts" / "ttf" / name).read_bytes()
