"""How soon the form's numbers and figures follow a keystroke, in Chromium: python benchmarks/form.py"""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from serving import serving

from reportgen.cli import starter_kinds

# Types a power, and times the page until it is no longer waiting for its numbers, and then for its figures.
KEYSTROKE = """async (power) => {
    const until = async (done) => { while (!done()) await new Promise((resolve) => setTimeout(resolve, 2)); };
    const field = document.getElementsByName("size.power")[0];
    const start = performance.now();
    field.value = power;
    field.dispatchEvent(new Event("input", { bubbles: true }));
    await until(() => !document.querySelector("#answer.working"));
    const numbers = performance.now() - start;
    await until(() => !document.querySelector("#figures.outdated"));
    return [numbers, performance.now() - start];
}"""

with tempfile.TemporaryDirectory() as folder, serving(folder) as server, sync_playwright() as playwright:
    page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
    print(f"{'Starter':<20}{'Numbers':>10}{'Figures':>10}   (median ms of 3)")
    for kind in sys.argv[1:] or starter_kinds():
        server.json("/open/starter", b"", name=kind)
        page.goto(server.address)
        page.wait_for_selector("#figures:not(.outdated)", state="attached")
        if page.locator('[name="size.power"]').count():
            times = [page.evaluate(KEYSTROKE, power) for power in ("0.81", "0.82", "0.83")]
            numbers, figures = map(statistics.median, zip(*times, strict=True))
            print(f"{kind:<20}{numbers:>10.0f}{figures:>10.0f}")
