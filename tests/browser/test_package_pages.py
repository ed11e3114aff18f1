"""A package, from picking its runs to its download."""

from pathlib import Path

from playwright.sync_api import expect

from tests.reading import pages_of


def test_runs_are_picked_ordered_issued_and_downloaded(page, site, snap):
    api = site.client("ada")
    project = api.post("projects/", {"name": "School", "client": "Town of Bern", "independent_check": False}, 201)["id"]
    for title in ("North wall", "Roof", "Shed"):
        api.post("runs/?wait=120", {"calculator": "probe", "inputs": {}, "title": title, "project": "School"}, 202)
    page.goto(f"/admin/projects/{project}/")
    page.get_by_role("link", name="Issue a package").click()
    expect(page.get_by_label("Revision")).to_have_value("A")
    page.get_by_role("button", name="all", exact=True).click()
    page.get_by_role("checkbox", name="Shed").uncheck()
    page.get_by_role("row", name="Roof").get_by_label("Move up").click()
    page.get_by_label("Title").fill("Tender")
    page.get_by_label("Title").press("Enter")
    snap("package-new")
    assert api.get("packages/")["count"] == 0
    page.get_by_role("button", name="Issue the package").dblclick()
    expect(page.locator("h1")).to_have_text("Tender, revision A")
    snap("package-making")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    snap("package")
    assert download.value.suggested_filename == "tender-revision-a.pdf"
    assert "1 Roof Probe 4 2 North wall Probe 5 " in pages_of(Path(download.value.path()).read_bytes())[1]
    page.get_by_role("link", name="School").click()
    expect(page.locator("#packages tr")).to_have_count(1)
    snap("package-project")
