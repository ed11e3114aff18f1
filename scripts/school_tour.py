"""Does in a browser what docs/tour.md says, from a first start to revision B, and saves that page's pictures."""

import io
import re
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page, expect

from tests.browser.forms import field
from tests.browser.tour import DESKTOP, PASSWORD
from tests.installation import Installation
from tests.services import eventually

_PROJECT, _MATERIAL, _COLLEAGUE = "Example school", "School wall insulation", "colleague"
_PATIENCE = 120_000


def walk(browser: Browser, images: Path) -> None:
    with tempfile.TemporaryDirectory() as home:
        installation = Installation(home)
        installation.environment["PYTHONPATH"] = ""  # without the tests' own calculators
        try:
            server = installation.serve("--example")
            [password] = re.findall(r"with the password (\w+)", server.output())
            eventually(lambda: re.search("Example: (?!its first step)", server.output()), 600)
            page = _signed_in(browser, installation, "admin", password)
            _look_around(page, images)
            _correct(page, images)
            _add_colleague(page)
            _check(_signed_in(browser, installation, _COLLEAGUE, PASSWORD))
            _issue(page, images)
        finally:
            installation.stop()


def save_small(page: Page, file: Path) -> None:
    """A palette makes the file a third as large."""
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, optimize=True)


def _look_around(page: Page, images: Path) -> None:
    _open_project(page)
    _save(page, images / "tour-project.png")
    _follow(page, "Wall: U-value")
    _open_project(page)
    _follow(page, "Classroom: loads and overheating")
    _save(page, images / "tour-classroom.png")
    _follow(page, "Estate's store, at assumed prices")
    _save(page, images / "tour-store.png")
    _open_project(page)
    _follow(page, "Spread of the cost of heat")
    _open_project(page)
    _follow(page, "Revision A")
    _download(page)


def _correct(page: Page, images: Path) -> None:
    page.goto("/admin/")
    page.locator("main a[href*='/library/']", has_text=_PROJECT).click()
    _follow(page, _MATERIAL)
    _follow(page, "Change")
    field(page, "Conductivity").fill("0.040")
    page.get_by_label("Reason").fill("As delivered")
    _press(page, "Save")
    _open_project(page)
    expect(page.locator("#out-of-date tr")).to_have_count(6)
    _follow(page, "Wall: U-value")
    _follow(page, "See the impact")
    _press(page, "Re-run them with today's figures")
    expect(page.locator("#impact summary")).to_have_count(6, timeout=_PATIENCE)
    _save(page, images / "tour-impact.png")


def _add_colleague(page: Page) -> None:
    _follow(page, "People")
    _follow(page, "New user")
    page.fill("[name=username]", _COLLEAGUE)
    for name in ("password1", "password2"):
        page.fill(f"[name={name}]", PASSWORD)
    with page.expect_navigation():
        page.press("[name=password2]", "Enter")
    _open_project(page)
    _follow(page, "Add or change")
    page.fill("input[name=user]:visible", _COLLEAGUE)
    _press(page, "Add")


def _check(page: Page) -> None:
    for newest in range(6):
        _open_project(page)
        page.locator("#result_list tbody tr").nth(newest).locator("th a").first.click()
        page.click("#checking summary")
        _press(page, "Accept")


def _issue(page: Page, images: Path) -> None:
    _open_project(page)
    _press(page, "Supersede them by their re-runs")
    _follow(page, "Issue a package")
    page.get_by_label("Reason for issue").fill("The wool as delivered")
    _press(page, "Issue the package")
    expect(page.locator("#download")).to_be_visible(timeout=_PATIENCE)
    expect(page.locator("#contents tr")).to_have_count(9)
    _save(page, images / "tour-revision.png")
    _download(page)


def _signed_in(browser: Browser, installation: Installation, name: str, password: str) -> Page:
    page = browser.new_context(base_url=installation.address).new_page()
    page.set_viewport_size({"width": DESKTOP["width"], "height": DESKTOP["height"]})
    page.set_default_timeout(_PATIENCE)
    page.goto("/")
    page.get_by_label("User name").fill(name)
    page.get_by_label("Password").fill(password)
    _press(page, "Sign in")
    return page


def _open_project(page: Page) -> None:
    page.goto("/admin/")
    with page.expect_navigation():
        page.locator("main a[href*='/projects/']", has_text=_PROJECT).first.click()


def _follow(page: Page, link: str) -> None:
    with page.expect_navigation():
        page.get_by_role("link", name=link, exact=True).first.click()


def _press(page: Page, button: str) -> None:
    with page.expect_navigation():
        page.get_by_role("button", name=button, exact=True).click()


def _download(page: Page) -> None:
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    download.value.path()


def _save(page: Page, file: Path) -> None:
    page.wait_for_load_state("networkidle")
    save_small(page, file)
