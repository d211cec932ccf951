import io
import os
import re
import shutil
import subprocess

import pytest
from PIL import Image, ImageChops
from playwright.sync_api import expect, sync_playwright

from tests.support import COMMAND, CORPUS, needs

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = needs(CHROMIUM, "Chromium")


@pytest.fixture
def browser(sample_store, db):
    command = [*COMMAND, "serve", "--port", "0", "--db", db]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            url = re.search(r"http://\S+", server.stderr.readline())[0]
            with sync_playwright() as playwright:
                chromium = playwright.chromium.launch(
                    executable_path=CHROMIUM,
                    args=["--no-sandbox"] if os.geteuid() == 0 else [],  # root has no sandbox
                )
                tab = chromium.new_page(base_url=url, viewport={"width": 1366, "height": 800})
                tab.set_default_timeout(90_000)
                expect.set_options(timeout=90_000)
                complaints = []
                tab.on("console", lambda message: complaints.append(message.text))
                tab.on("request", lambda r: r.url.startswith(url) or complaints.append(r.url))
                tab.goto("/")
                yield tab
                assert not complaints
        finally:
            server.terminate()


def press(tab, text):
    """Reach a link or button with Tab alone, and press Enter."""
    tab.wait_for_load_state()
    for _ in range(80):
        tab.keyboard.press("Tab")
        if (
            tab.evaluate(
                "document.activeElement.matches('a, button') && document.activeElement.innerText"
            )
            == text
        ):
            with tab.expect_navigation():
                tab.keyboard.press("Enter")
            return
    pytest.fail(f"Tab never reaches {text!r}")


def test_a_transmittal_from_upload_to_its_highlighted_source(browser, sample_store):
    transmittal = CORPUS / "transmittal-15.txt"
    diff = sample_store.ingest(transmittal, dry_run=True).diff
    change = next(each for each in diff.rate_changes if each.change == "increased")

    press(browser, "Upload a filing")
    browser.get_by_label("Transmittal or whole tariff").set_input_files(transmittal)
    press(browser, "Upload and review")
    expect(browser.get_by_role("row").filter(has_text="increased")).to_contain_text(
        str(change.new_amount)
    )
    assert len(sample_store.filings()) == 1
    press(browser, "Accept")
    expect(browser.get_by_role("status")).to_have_text("The filing is stored.")

    browser.get_by_label("Words in the label").fill(change.label)
    press(browser, "Show rates")
    press(browser, change.label)
    expect(browser.locator("mark")).to_contain_text(str(change.new_amount))
    expect(browser.locator("mark")).to_be_in_viewport()
    expect(browser.locator("figcaption")).to_contain_text(transmittal.name)
    expect(browser.locator(".chart .step")).to_have_count(2)


def test_a_pdfs_figure_is_framed_on_its_page(browser, sample_store):
    stored = sample_store.ingest(CORPUS / "juniper-hollow-id-2.pdf")
    rate = next(each for each in sample_store.rates(stored.tariff) if each.amount)
    browser.goto(f"/tariffs/{stored.tariff}/rates/{rate.id}")
    picture = browser.get_by_alt_text("The filed page")
    assert picture.evaluate("image => image.naturalWidth") > 1000

    image = Image.open(io.BytesIO(browser.request.get(picture.get_attribute("src")).body()))
    red, _, blue = image.split()
    frame = [edge * 72 / 130 for edge in ImageChops.difference(red, blue).getbbox()]
    assert frame == pytest.approx(list(rate.source.bbox), abs=6)
