"""Takes the README's picture of the form, with Chromium: python docs/screenshot.py"""

import io
import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from serving import serving

with tempfile.TemporaryDirectory() as folder, serving(folder) as server, sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1366, "height": 820}, device_scale_factor=1.25)
    server.json("/open/starter", b"", name="binary")
    server.edit("save", text="trial.yaml")
    page.goto(server.address)
    page.wait_for_selector("#figures:not(.outdated)")
    page.locator('[id="key:endpoint"]').evaluate("section => section.scrollIntoView()")
    picture = Image.open(io.BytesIO(page.screenshot(animations="disabled"))).convert("RGB")
    picture.save(Path(__file__).with_name("form.png"), optimize=True)
