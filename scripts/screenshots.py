"""Saves every kind of page of a throwaway installation: at 1280 × 800, at a tablet's and a phone's width, and in dark.

python -m scripts.screenshots build/screenshots [--only form- home] [--whole] [--readme]
"""

import argparse
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from scripts import school_tour
from tests.browser import tour
from tests.installation import Installation
from tests.shared_files import ROOT

VIEWS = {
    "desktop": (tour.DESKTOP, "light"),
    "dark": (tour.DESKTOP, "dark"),
    "tablet": (tour.TABLET, "light"),
    "phone": (tour.PHONE, "light"),
}
IMAGES = ROOT / "docs" / "images"
IN_README = {"form.png": "form-u-value", "result.png": "result-storage"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path, help="Gets PAGE.VIEW.png for each page.")
    parser.add_argument("--only", nargs="+", default=[""], metavar="START", help="The pages whose names start so.")
    parser.add_argument("--views", nargs="+", default=list(VIEWS), choices=VIEWS)
    parser.add_argument("--whole", action="store_true", help="Whole pages, and not what shows without scrolling.")
    parser.add_argument("--readme", action="store_true", help="Also renew the pictures in docs/images.")
    options = parser.parse_args()
    if not (chromium := shutil.which("chromium")):
        parser.error("chromium is not on PATH")
    options.folder.mkdir(parents=True, exist_ok=True)

    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        installation, browser = Installation(home), playwright.chromium.launch(executable_path=chromium)
        try:
            stops = {stop.name: stop for stop in tour.fill(installation)}
            if options.readme:
                with tour.visitor(browser, installation) as visit:
                    for file, name in IN_README.items():
                        school_tour.save_small(visit(stops[name]), IMAGES / file)
            wanted = [stop for name, stop in stops.items() if name.startswith(tuple(options.only))]
            save(browser, installation, wanted, options)
        finally:
            installation.stop()
        if options.readme:
            school_tour.walk(browser, IMAGES)


def save(browser: Browser, installation: Installation, stops: Iterable[tour.Stop], options: argparse.Namespace) -> None:
    with tour.visitor(browser, installation) as visit:
        for stop in stops:
            page = visit(stop)
            for view in options.views:
                tour.show(page, *VIEWS[view])
                page.screenshot(path=options.folder / f"{stop.name}.{view}.png", full_page=options.whole)
            print(stop.name, flush=True)


if __name__ == "__main__":
    main()
