"""The real page, in Chromium. `.ci/browser` runs these, and `make test` does not."""

import os
import re
import shutil
from pathlib import Path

import docx
import pytest
from playwright.sync_api import expect, sync_playwright
from serving import serving

import reportgen
from reportgen.cli import STARTERS, starter_kinds

expect.set_options(timeout=60_000)
BINARY = Path(STARTERS, "binary.yaml").read_text("utf-8")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which(os.environ.get("CHROMIUM", "chromium")))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("designs")) as running:
        yield running


@pytest.fixture
def page(browser, server):
    """At the gallery. A script error, a breach of the policy or a request to anywhere else fails the test."""
    faults = []
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        page.on("request", lambda sent: f"//127.0.0.1:{server.port}/" in sent.url or faults.append(sent.url))
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto(server.address.replace("/?", "/gallery?"))
        yield page
    assert not faults


def choose(page, name):
    page.locator(f'[data-name="{name}"]').click()
    expect(page.locator(".headlines")).to_be_visible()


def field(page, name):
    return page.locator(f'[name="{name}"]')


def randomized(page):
    return page.locator('[data-headline="Randomized"] .figure')


def size_with(*overrides):
    design = reportgen.load(Path(STARTERS, "binary.yaml"), overrides)
    return f"{reportgen.compute(design).size.randomized_total:,}"


def download(page, name):
    page.get_by_role("tab", name="Documents").click()
    expect(page.locator("#documents")).not_to_have_class("outdated")
    with page.expect_download() as started:
        page.get_by_role("link", name=f"Download {name}").click()
    return Path(started.value.path())


@pytest.mark.parametrize("kind", starter_kinds())
def test_each_starter_from_gallery_to_download(page, kind):
    choose(page, kind)
    expect(page.locator("#figures svg").first).to_be_visible()
    unlabelled = "all => all.filter(one => !one.labels.length && !one.ariaLabel).map(one => one.outerHTML)"
    assert page.locator("input, select, textarea").evaluate_all(unlabelled) == []
    ids = page.locator("#form [id]").evaluate_all("all => all.map(one => one.id)")
    assert len(ids) == len(set(ids))
    assert download(page, "memo.pdf").read_bytes().startswith(b"%PDF")
    with download(page, "protocol.docx").open("rb") as file:
        assert len(docx.Document(file).paragraphs) > 10
    for link in page.locator("#documents .card").all():
        assert page.request.get(link.evaluate("link => link.href")).ok
    expect(page.get_by_alt_text("Page 1 of the memo")).not_to_have_js_property("naturalWidth", 0)


def test_the_check_for_r_is_offered(page):
    choose(page, "binary")
    assert "claimed_power <- " in download(page, "check.R").read_text("utf-8")


def test_an_error_and_its_repair(page):
    choose(page, "binary")
    rate = field(page, "assumptions.control_rate")
    rate.fill("75")
    expect(rate).to_have_accessible_description(re.compile("for 75 percent, write 0.75 or 75%"))
    expect(page.locator("#problems")).to_contain_text("stale")
    expect(randomized(page)).to_have_text("756")
    page.locator("#problems").get_by_role("button").click()
    expect(rate).to_be_focused()
    page.keyboard.press("End")
    page.keyboard.type("%")
    expect(randomized(page)).to_have_text(size_with("assumptions.control_rate=0.75"))
    expect(page.locator("#problems")).to_be_empty()
    expect(rate).to_be_focused()


def test_a_save_round_trips(page, server):
    path = server.folder / "mine.yaml"
    path.write_text(BINARY, "utf-8")
    page.reload()
    choose(page, "mine.yaml")
    field(page, "size.evaluable").clear()
    field(page, "size.evaluable").press_sequentially("0.85")
    page.reload()
    expect(field(page, "size.evaluable")).to_have_value("0.85")
    expect(page.locator("#heading")).to_contain_text("changes not saved")
    page.keyboard.press("Control+s")
    expect(page.locator("#heading")).not_to_contain_text("not saved")
    assert path.read_text("utf-8") == BINARY.replace("evaluable: 0.90", "evaluable: 0.85")

    path.write_text(BINARY + "# theirs\n", "utf-8")
    field(page, "size.power").fill("0.8")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("dialog")).to_contain_text("has changed on disk")
    page.keyboard.type("copy")
    page.keyboard.press("Enter")
    expect(page.locator("#heading")).to_contain_text("copy.yaml")
    assert path.read_text("utf-8") == BINARY + "# theirs\n"
    assert reportgen.load(server.folder / "copy.yaml").size.power == 0.8


def test_a_late_answer_never_replaces_a_newer_one(page):
    choose(page, "binary")
    held = []
    page.route("**/stage/numbers*", lambda route: held.append((route, route.fetch())), times=1)
    field(page, "size.power").fill("0.7")
    while not held:
        page.wait_for_timeout(20)
    field(page, "size.power").fill("0.8")
    expect(page.locator("#figures")).to_have_class("")
    expect(randomized(page)).to_have_text(size_with("size.power=0.8"))
    route, late = held[0]
    assert size_with("size.power=0.7") in late.text()
    with page.expect_request_finished(lambda request: request == route.request):
        route.fulfill(response=late)
    page.wait_for_timeout(200)
    assert randomized(page).text_content() == size_with("size.power=0.8")


def test_the_text_and_the_form_follow_each_other(page):
    choose(page, "binary")
    page.get_by_role("tab", name="Results").focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    text = page.get_by_label("The design file.")
    text.fill(BINARY + "size: [\n")
    expect(field(page, "size.power")).to_be_disabled()
    text.fill(BINARY.replace("power: 0.90", "power: 0.80"))
    expect(field(page, "size.power")).to_have_value("0.80")
    field(page, "analysis.method").select_option("wald")
    expect(text).to_have_value(re.compile("  method: wald\n"))
    page.get_by_role("button", name="Undo").click()
    expect(field(page, "analysis.method")).to_have_value("")


def test_sections_and_tables_by_keyboard(page):
    choose(page, "pooled")
    page.get_by_text("Paste or upload").click()
    page.get_by_label("Copy the cells").fill("study\testimate\tse\nOne\t0.3\t0.04\nTwo\t0.32\t0.05\n")
    page.get_by_role("button", name="Use the pasted table").press("Enter")
    expect(field(page, "history.trials.1.estimate")).to_have_value("0.32")
    table = {"name": "trials.csv", "mimeType": "text/csv", "buffer": b"study,estimate,se\nA,0.2,0.03\nB,0.3,0.03\n"}
    page.get_by_label("Upload CSV").set_input_files(table)
    expect(field(page, "history.trials.0.study")).to_have_value("A")
    page.locator('[id="key:history/trials/0:remove"]').press("Enter")
    expect(field(page, "history.trials.0.study")).to_have_value("B")
    page.get_by_role("button", name="Add a row").press("Enter")
    expect(field(page, "history.trials.1.study")).to_be_focused()
    page.get_by_role("button", name="Undo").press("Enter")

    page.locator('[id="key:interim:add"]').press("Enter")
    expect(field(page, "interim.looks")).to_be_focused()
    page.keyboard.type("0.5, 1")
    expect(page.locator("#details")).to_contain_text("Efficacy bounds")
    page.locator('[id="key:interim:remove"]').press("Enter")
    expect(page.locator('[id="key:interim:add"]')).to_be_focused()


def test_nothing_pasted_is_dropped_in_silence(page):
    choose(page, "pooled")
    rows = "study\testimate\tse\tYear\nOne\t0.3\t0.04\t1999\nTwo\t0.32\t0.05\t2001\n"
    cell, box = field(page, "history.trials.0.study"), page.get_by_label("Copy the cells")
    name = cell.input_value()
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", rows)
    cell.press("Control+v")
    expect(box).to_be_focused()
    expect(cell).to_have_value(name)
    page.get_by_role("button", name="Use the pasted table").click()
    expect(cell).to_have_value("One")
    expect(page.locator("#message")).to_contain_text("Not read from the table: “Year”")
    expect(box).to_have_value(rows)


def test_warnings_stand_beside_the_downloads(page):
    choose(page, "pooled")
    field(page, "margin.value").fill("-0.4")
    page.get_by_role("tab", name="Documents").click()
    expect(page.locator("#documents")).to_contain_text("no better than placebo", timeout=60_000)


def test_comparing(page):
    choose(page, "binary")
    page.get_by_role("tab", name="Compare").click()
    page.locator("#keep-label").fill("<b>Before</b>")
    page.keyboard.press("Enter")
    field(page, "size.power").fill("0.8")
    now = size_with("size.power=0.8")
    expect(page.locator("#scenarios tbody tr")).to_contain_text([now, re.compile("<b>Before</b>.*756", re.S)])
    expect(page.locator("#changes")).to_contain_text(f"from 756 to {now}")


def test_a_memo_opens_as_its_design(page, built):
    page.get_by_label("Open a design file or a memo PDF").set_input_files(built / "memo.pdf")
    expect(field(page, "margin.value")).to_have_value("-0.10")
    assert download(page, "memo.pdf").read_bytes() == (built / "memo.pdf").read_bytes()


@pytest.mark.parametrize("width", [768, 1024, 1366])
def test_nothing_spills_sideways(page, width):
    page.set_viewport_size({"width": width, "height": 900})
    choose(page, "hierarchy")
    spills = "all => all.filter(one => one.scrollWidth > one.clientWidth).map(one => one.id || one.tagName)"
    assert page.locator("html, #form, #answer, [role=tabpanel]").evaluate_all(spills) == []
