"""Makes the README's picture from three pages of the example memo. Needs pdftoppm."""

import io
import subprocess
from pathlib import Path

from PIL import Image, ImageOps

ROOT = Path(__file__).parents[1]
MEMO = ROOT / "output" / "examples" / "habp-vabp" / "memo.pdf"


def page(number):
    command = ["pdftoppm", "-r", "70", "-png", "-f", str(number), "-l", str(number), str(MEMO)]
    image = Image.open(io.BytesIO(subprocess.run(command, check=True, capture_output=True).stdout))
    return ImageOps.expand(ImageOps.expand(image, 1, "#b0b0b0"), 5, "white")


pages = [page(number) for number in (1, 3, 7)]
sheet = Image.new("RGB", (sum(one.width for one in pages), pages[0].height))
for i, one in enumerate(pages):
    sheet.paste(one, (i * one.width, 0))
sheet.quantize(128).save(ROOT / "docs" / "memo.png", optimize=True)
