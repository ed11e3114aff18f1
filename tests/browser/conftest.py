"""Real Chromium against a real server. Anything that the console calls an error fails the test."""

import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=90_000)


@pytest.fixture(scope="module")
def browser():
    # Not for the whole session: Django refuses to query while Playwright's event loop runs.
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])  # it would be emulated


@pytest.fixture(scope="module")
def site(new_installation):
    """A running server, with the member `ada`."""
    installation = new_installation()
    installation.password = installation.json("user", "add", "ada", "--team", "Façades")["password"]
    installation.serve_with_workers()
    yield installation
    installation.stop()


@pytest.fixture(scope="module")
def window(browser, site):
    """A module's tests share it and its sign-in, since both take long to make. Its first tab keeps it open."""
    context = browser.new_context(base_url=site.address, viewport={"width": 1366, "height": 900})
    first_tab = context.new_page()
    first_tab.goto("/static/thermoserver/theme.css", timeout=90_000)
    yield SimpleNamespace(context=context, first_tab=first_tab, cookies=[])
    context.close()


@pytest.fixture
def page(window, site):
    """A new tab at home, signed in as an ordinary member, with nothing that an earlier test stored in the browser."""
    context = window.context
    context.clear_cookies()
    context.add_cookies(window.cookies)
    window.first_tab.evaluate("localStorage.clear()")
    page, errors = context.new_page(), []
    page.set_default_timeout(90_000)
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda r: r.url.startswith((site.address, "data:", "blob:")) or errors.append(r.url))
    page.goto("/")
    if "/login/" in page.url:
        page.get_by_label("User name").fill("ada")
        page.get_by_label("Password").fill(site.password)
        page.get_by_role("button", name="Sign in").click()
        page.wait_for_url("/admin/")
        window.cookies = context.cookies()
    yield page
    for tab in context.pages[1:]:
        tab.close()
    context.unroute_all()
    context.set_offline(False)
    assert not errors


@pytest.fixture
def snap(page):
    """Saves a screenshot, or a downloaded report, if THERMOSERVER_SCREENSHOTS names a folder."""

    def save(name, report=None, of=page):
        if (folder := os.environ.get("THERMOSERVER_SCREENSHOTS")) and report:
            report.save_as(Path(folder) / f"{name}.pdf")
        elif folder:
            of.screenshot(path=Path(folder) / f"{name}.png", full_page=True)

    return save
