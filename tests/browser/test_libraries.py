import pytest
from playwright.sync_api import expect

from tests.materials.formats import sunny_year
from tests.materials.formats.site_files import CONDITIONS
from tests.shared_files import sample

SHEET = "Our materials\n\nName;λ [W/mK];Density;cp kJ/kgK;Price\nTuff;{};1500;0,9;12\n<b>Lime</b>;0,7;1600;0,00084;3\n"


def upload(page, content):
    page.goto("/admin/materials/library/import/")
    page.get_by_label("File").set_input_files({"name": "ours.csv", "mimeType": "text/csv", "buffer": content.encode()})
    page.get_by_role("button", name="Preview").click()


def switch_units(page, name):
    page.click("#account summary")
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def test_a_sheet_is_previewed_imported_found_restored_and_shared(page, site, snap):
    upload(page, SHEET.format("soft"))
    expect(page.locator(".errorlist")).to_contain_text("cell B4")
    snap("libraries-refused")
    for conductivity, outcome in (("0,5", "2 created"), ("0,55", "1 updated")):
        upload(page, SHEET.format(conductivity))
        expect(page.locator("#report")).to_contain_text("Nothing has changed yet")
        snap("libraries-preview")
        switch_units(page, "Inch-pound" if "created" in outcome else "SI")
        page.reload()
        page.get_by_role("button", name="Import").click()
        expect(page.locator("#report .good")).to_contain_text(outcome)

    page.goto("/admin/materials/material/")
    page.locator(".figures-filter > summary").click()
    page.get_by_label("Conductivity from").fill("0.54")
    page.get_by_label("Conductivity to").fill("560 mW/mK")
    page.get_by_role("button", name="Filter").click()
    expect(page.locator("#result_list")).not_to_contain_text("Lime")
    snap("libraries-list")
    page.get_by_role("link", name="Tuff", exact=True).click()
    page.get_by_role("link", name="Restore").click()
    page.get_by_label("Reason").fill("The old figure was right")
    page.get_by_role("button", name="Restore").click()
    expect(page.locator(".history ins").first).to_have_text("0.5")
    snap("libraries-record")

    site.command("user", "add", "ben")
    page.locator(".byline").get_by_role("link", name="ada's library").click()
    page.locator(".page-head summary", has_text="Export").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Workbook").click()
    assert download.value.suggested_filename == "ada's library.xlsx"
    snap("libraries-library")
    page.get_by_role("link", name="Share").click()
    page.get_by_label("Person").fill("ben")
    page.get_by_label("May").select_option("edit")
    page.reload()
    switch_units(page, "SI")
    page.get_by_role("button", name="Share").click()
    expect(page.locator("#shares")).to_contain_text("benedit")
    snap("libraries-share")
    found = site.client("ben").get("materials/", library="ada's library")["results"]
    assert [(row["name"], row["conductivity"]) for row in found] == [("<b>Lime</b>", 0.7), ("Tuff", 0.5)]


@pytest.mark.both_databases
def test_a_copy_is_edited_by_two_at_once_and_loses_nothing(page, site, snap):
    client = site.client("ada")
    client.post("libraries/", {"name": "Copies"}, 201)
    page.goto("/admin/materials/construction/")
    page.locator(".action-select").first.check()
    page.get_by_role("button", name="Copy to a library").click()
    page.get_by_label("Library", exact=True).select_option(label="Copies (ada)")
    page.get_by_role("button", name="Copy").click()
    expect(page.locator(".messagelist")).to_contain_text("Copied 1 record")
    [copy] = client.get("constructions/", library="Copies")["results"]

    page.goto(f"/admin/materials/construction/{copy['id']}/edit/")
    page.locator("#id_notes").fill("Typed with care")
    client.request("PATCH", f"constructions/{copy['id']}/", json={"source": "Drawing 12"})
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#conflict")).to_contain_text("in the meantime")
    snap("libraries-conflict")
    page.get_by_role("button", name="Save").click()
    for text in ("Typed with care", "Drawing 12"):
        expect(page.locator("#facts")).to_contain_text(text)
    expect(page.locator(".byline")).to_contain_text("copied from version 1 of Starter/")
    snap("libraries-construction")


def test_a_construction_leads_from_its_list_to_a_calculation_and_an_export_names_what_it_lacks(page, site, snap):
    client, wool = site.client("ada"), {"name": "Wool", "conductivity": 0.04, "density": 30, "specific_heat": 840}
    client.post("libraries/", {"name": "Roofs"}, 201)
    layer, studs = {"material": wool, "thickness": 0.2}, {"material": wool | {"conductivity": 0.13}, "fraction": 0.1}
    for name, layers in (("Warm deck", [layer]), ("Rafters", [layer | {"bridge": studs}])):
        client.post("constructions/", {"library": "Roofs", "name": name, "use": "roof", "layers": layers}, 201)
    u_value = f"{1 / (0.04 + 0.2 / 0.04 + 0.10):.4f}"

    page.goto("/admin/materials/material/")
    page.locator(".filter summary").click()
    page.get_by_role("link", name="Roofs", exact=True).click()
    page.locator(".kinds").get_by_role("link", name="Constructions").click()
    expect(page.locator("#result_list tbody tr")).to_have_count(2)
    expect(page.locator("#result_list tr", has_text="Warm deck")).to_contain_text(f"200{u_value}Surfaces: Roof")
    page.locator("#action-toggle").check()
    page.get_by_role("button", name="EnergyPlus IDF").click()
    expect(page.locator(".outcome")).to_contain_text("RaftersConstructionIDF has no way to describe studs")
    snap("libraries-left-out")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert "Warm deck," in download.value.path().read_text()

    page.get_by_role("link", name="Back").click()
    page.get_by_role("link", name="Warm deck").click()
    expect(page.locator("#answer")).to_contain_text(u_value)
    expect(page.locator("svg.drawing")).to_be_visible()
    page.get_by_text("Calculate with this", exact=True).click()
    page.locator("#calculate a").first.click()
    expect(page.locator(".headlines").first).to_contain_text(u_value)


def test_a_climate_plots_its_year_and_a_glass_its_spectrum(page, site, snap):
    files = [sample("weather/mannheim.epw"), sample("glass/LOW-E_5.LOF")]
    created = site.json("library", "import", *files, "--library", "Plots", "--user", "ada")["created"]
    for record, charts in zip(created, (7, 2), strict=True):
        page.goto("/admin/materials/record/")
        page.locator("#searchbar").fill(record["name"])
        page.keyboard.press("Enter")
        page.locator("#result_list tr", has_text="Plots").get_by_role("link").click()
        expect(page.locator(".plot svg, .plot canvas")).to_have_count(charts)
        snap(f"libraries-{record['kind']}")


def test_a_climate_shows_its_year_before_it_is_saved(page, site, snap):
    page.goto("/admin/materials/library/import/")
    expect(page.locator("#weather-sources").get_by_role("link", name="PVGIS")).to_be_visible()
    snap("import")
    upload(page, "\n".join(sunny_year.epw(CONDITIONS, late=-0.5)))
    expect(page.locator("#report")).to_contain_text("30 min before solar noon")
    expect(page.locator(".year .plot svg")).to_have_count(4)
    snap("import-year")
    page.get_by_role("button", name="Import").click()
    expect(page.locator("#report .good")).to_contain_text("1 created")
