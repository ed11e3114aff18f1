import re

import pypdf
import pytest
from playwright.sync_api import expect

from calculators import registry
from tests.browser.forms import FORM, calculate, field, group, pick, press, preview, stored, use_units
from tests.services import eventually
from tests.shared_files import sample

# One input of each calculator's first example, typed anew, and how the run's page then shows it.
EDITS = {
    "u-value": ("Layer 1, thickness", "4 in", "101.6 mm"),
    "ground-floor": ("Area", "1000 ft²", "92.9"),
    "ztransfer": ("Layer 1, thickness", "4 in", "101.6 mm"),
    "wall-simulation": ("Inside temperature", "77 °F", "25 °C"),
    "condensation": ("Inside temperature", "77 °F", "25 °C"),
    "thermal-bridge": ("Inside temperature", "77 °F", "25 °C"),
    "glazing": ("Height", "1,5 m", "1.5 m"),
    "window": ("Height", "1,5 m", "1.5 m"),
    "convection": ("Height", "3 mm", "0.003 m"),
    "convection-correlation": ("Number of temperatures", "5", "5"),
    "room": ("Length", "20 ft", "6.096 m"),
    "storage": ("Depth", "20 ft", "6.096 m"),
    "store-replay": ("Depth", "35 ft", "10.668 m"),
}


def test_one_substance_is_not_offered_the_name_of_another(page):
    page.goto(f"{FORM}convection")
    field(page, "Fluid").fill("R454B")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(["Type in a new fluid “R454B”"])


def new_wall(page):
    """200 mm with k = 0.8, typed in, and a resistance of 2."""
    page.goto(f"{FORM}ztransfer&example=none")
    field(page, "Layer 1, material").fill("Tuff")
    page.get_by_role("option", name="Type in a new material").click()
    expect(field(page, "Layer 1, material, conductivity")).to_be_focused()
    page.keyboard.type("0,8")
    for label, text in {"Density": "1800", "Specific heat": "0.84 kJ/kgK", "Layer 1, thickness": "200"}.items():
        field(page, label).fill(text)
    press(page, "Add resistance")
    page.keyboard.type("2")


def download_pdf(page):
    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF report").click()
    return download.value


@pytest.mark.parametrize("name", sorted(registry.available()))
def test_each_calculator_from_home_to_its_pdf(page, snap, name):
    label, typed, shown = EDITS[name]
    page.goto(page.locator(f"main a[href$='calculator={name}']").first.get_attribute("href"))
    field(page, label).fill(typed)
    if registry.get(name).quick:
        expect(page.locator("#preview:not(.stale) .picture").locator("svg, canvas")).to_be_visible()
    snap(f"form-{name}")
    calculate(page)
    expect(page.locator("#checks")).to_contain_text("passed")
    expect(page.locator("#inputs")).to_contain_text(re.compile(rf"{label.split()[-1]}\s*{shown}", re.IGNORECASE))
    for plot in page.locator(".plot").locator("visible=true").all():
        expect(plot.locator("svg, canvas")).to_be_visible()
    snap(f"run-{name}")
    snap(f"report-{name}", report := download_pdf(page))
    headline = page.locator(".headlines dd").first.inner_text().split()[0]
    assert headline in pypdf.PdfReader(report.path()).pages[0].extract_text()


def test_a_wall_is_built_previewed_reordered_saved_and_run(page, site):
    before = site.client("ada").get("runs/")["count"]
    new_wall(page)
    expect(preview(page)).to_contain_text(f"{1 / (0.17 + 0.25 + 2):.4f}")
    assert site.client("ada").get("runs/")["count"] == before
    press(page, "Save to the library: this material")
    expect(group(page, "Layer 1").locator(".origin")).to_contain_text("ada's library")
    press(page, "Move layer 2 up")
    press(page, "Add layer")
    press(page, "Remove layer 3")
    calculate(page)
    [run, *_] = site.client("ada").get("runs/")["results"]
    [tuff] = site.client("ada").get("materials/?name=Tuff&library=ada%27s+library")["results"]
    layers = [{"resistance": 2}, {"material": f"ada's library/Tuff #{tuff['id']}", "thickness": "200 mm"}]
    assert run["inputs"] == {"construction": {"layers": layers}}


def test_an_error_stands_beside_its_field_and_nothing_is_lost(page, snap):
    new_wall(page)
    wrong = field(page, "Layer 2, resistance")
    wrong.fill("2 kg")
    field(page, "Title").fill("Kept")
    page.route("**/preview/**", lambda route: route.fulfill(json={"checked": True}))  # so that the server refuses it
    with page.expect_navigation():
        page.get_by_role("button", name="Calculate").click()
    expect(wrong).to_be_focused()
    expect(wrong).to_have_value("2 kg")
    expect(wrong).to_have_accessible_description(re.compile("kg. is not a unit of thermal resistance"))
    page.reload()
    expect(field(page, "Layer 1, material, conductivity")).to_have_value("0,8")
    expect(field(page, "Title")).to_have_value("Kept")
    snap("form-error")


@pytest.mark.both_databases
def test_imported_files_give_a_year_and_a_study_of_a_named_wall(page, site, snap):
    files = [sample("idf/ASHRAE_2005_HOF_Materials.idf"), sample("weather/mannheim.epw")]
    site.command("library", "import", *files, "--library", "Office", "--user", "ada")
    page.goto(f"{FORM}wall-simulation&example=none")
    pick(page, "Construction", "Light Exterior Wall")
    pick(page, "Climate", "Mannheim")
    calculate(page)
    expect(page.locator("#origin")).to_contain_text("Office/Light Exterior Wall, version 1")
    snap("year")

    page.get_by_role("link", name="Change and run again").click()
    press(page, "Vary layer 2, thickness")
    for label, text in {"From": "50", "To": "200", "Steps": "4"}.items():
        field(group(page, "Layer 2"), label).fill(text)
    press(page, "Vary azimuth")
    field(group(page, "Variation of azimuth"), "How to vary").select_option("over a list")
    field(page, "Values").fill("0; 90; 180")
    expect(preview(page)).to_be_visible()
    snap("form-study")
    calculate(page)
    expect(page.locator("#cases tbody tr")).to_have_count(12)
    expect(page.locator(".plot svg").first).to_be_visible()
    snap("study")
    snap("report-study", download_pdf(page))

    study = page.url
    page.get_by_role("link", name="Change and run again").click()
    expect(field(group(page, "Layer 2"), "To")).to_have_value("200")
    page.goto(study)
    page.click("#cases-tab")
    page.locator("#cases").get_by_role("button", name="as a run").last.click()
    expect(page.locator("#values")).to_contain_text(
        f"{1 / (0.17 + 0.0008 / 45.28 + 0.2 / 0.03 + 0.15 + 0.019 / 0.16):.4f}"
    )


def test_an_input_is_sought(page):
    new_wall(page)
    press(page, "Vary layer 2, resistance")
    field(page, "How to vary").select_option("to reach a target")
    for label, text in {"From": "1", "To": "9", "Target": "0.2"}.items():
        field(page, label).fill(text)
    calculate(page)
    expect(page.locator(".headlines dd").first).to_contain_text(f"{5 - 0.17 - 0.25:.3f}")


def test_a_pasted_column_in_inch_pound_units(page, site):
    page.goto(f"{FORM}wall-simulation")
    use_units(page, "ip")
    expect(field(page, "Inside temperature")).to_have_value("75.2")
    field(page, "Outside temperature").fill("Air\r\n" + "32\r\n50,0\r\n" * 12)
    calculate(page)
    expect(page.locator(".headlines")).to_contain_text("Btu/(h·ft²)")
    use_units(page, "si")
    resolved = stored(page, site)["resolved_inputs"]
    assert (resolved["outside_temperature"], resolved["inside_temperature"]) == ([0, 10] * 12, 24)


def test_a_preview_has_a_time_limit(page):
    page.goto(f"{FORM}hasty-probe")
    field(page, "Fault").select_option("Spin")
    expect(page.locator("#preview")).to_contain_text("time limit")
    field(page, "Fault").select_option("None")
    expect(preview(page)).to_contain_text("9.000")


@pytest.mark.both_databases
def test_a_running_job_shows_its_progress_and_is_cancelled(page, snap):
    page.goto(f"{FORM}slow-probe")
    field(page, "Seconds").fill("5 min")
    press(page, "Calculate")
    expect(page.locator("#progress").get_by_role("status")).to_have_text("waiting")
    snap("running")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator(".run-head .byline")).to_contain_text("cancelled")


def test_home_the_list_and_the_api_page(page, snap):
    expect(page.locator("#queue")).to_contain_text("at a time")
    snap("home")
    page.get_by_role("navigation", name="Main").get_by_role("link", name="Runs").click()
    snap("runs")
    page.goto("/api/docs/")
    expect(page.locator(".opblock").first).to_be_visible()
    for route in ("calculators", "runs"):  # a long list is drawn as it is scrolled
        shown = page.locator(f"[data-path='/api/v1/{route}/']")
        eventually(lambda shown=shown: shown.count() or page.mouse.wheel(0, 600), pause=0.1)


def test_a_record_is_made_corrected_and_traced_to_its_run(page, site, snap):
    page.goto("/admin/materials/material/add/")
    for label, text in {"Name": "Cork", "Conductivity": "0.05", "Density": "-120", "Specific heat": "1800"}.items():
        field(page, label).fill(text)
    press(page, "Save")
    expect(field(page, "Density")).to_have_accessible_description(re.compile("Must be above 0"))
    snap("record-form")
    field(page, "Density").fill("120")
    press(page, "Save")
    expect(page.get_by_role("link", name="Change", exact=True)).to_be_visible()  # or the starter's cork is taken
    wall = {"construction": {"layers": [{"material": "Cork", "thickness": 0.1}]}}
    run = site.client("ada").submit("ztransfer", wall, wait=60)
    page.get_by_role("link", name="Change", exact=True).click()
    field(page, "Conductivity").fill("0.04")
    press(page, "Save")
    expect(page.get_by_role("link", name="Change", exact=True)).to_be_visible()

    page.goto(f"/admin/runs/run/{run['id']}/change/")
    page.get_by_role("link", name="See the impact").click()
    page.get_by_role("button", name="Re-run them").click()
    expect(page.locator(".affected summary")).to_contain_text("%")
    expect(page.locator(".affected")).to_contain_text(f"U-value{1 / 2.17:.4f}{1 / 2.67:.4f}")
    snap("impact")


def test_back_shows_the_form_as_it_was_sent(page, site):
    new_wall(page)
    press(page, "Move layer 1 down")
    calculate(page)
    run = page.url
    page.go_back()
    expect(field(page, "Layer 1, resistance")).to_have_value("2")
    expect(field(page, "Layer 2, material")).to_have_value("Tuff")
    expect(preview(page)).to_contain_text(f"{1 / 2.42:.4f}")
    calculate(page)
    assert page.url == run


def test_back_undoes_no_colleague_s_work(page, site):
    api = site.client("ada")
    api.post("libraries/", {"name": "Back"}, 201)
    api.post(
        "materials/", {"library": "Back", "name": "Peat", "conductivity": 1, "density": 9, "specific_heat": 9}, 201
    )
    layers = [{"material": "Peat", "thickness": thickness} for thickness in (0.1, 0.2)]
    wall = api.post("constructions/", {"library": "Back", "name": "Peat wall", "layers": layers}, 201)
    route = f"constructions/{wall['id']}/"
    page.goto(f"/admin/materials/construction/{wall['id']}/change/")
    page.get_by_role("link", name="Change", exact=True).click()
    thickness = field(page, "Layer 1, thickness")
    thickness.fill("115")
    press(page, "Save")
    expect(page.get_by_role("link", name="Change", exact=True)).to_be_visible()
    api.request("PATCH", route, json={"source": "A colleague"}).raise_for_status()

    page.go_back()
    expect(thickness).to_have_value("115")
    page.locator("[name=notes]").fill("Mine")
    with page.expect_navigation():
        press(page, "Save")
    expect(page.locator("#content")).to_contain_text("A colleague")
    press(page, "Save")
    expect(page.get_by_role("link", name="Change", exact=True)).to_be_visible()
    saved = api.get(route)
    assert (saved["source"], saved["notes"]) == ("A colleague", "Mine")
    assert [layer["thickness"] for layer in saved["layers"]] == [0.115, 0.2]


def test_a_library_wall_gets_another_vapour_figure_and_is_saved_as_a_new_one(page, site):
    page.goto(FORM + "u-value")
    pick(page, "Construction", "Solid brick wall")
    expect(field(page, "Layer 1, thickness")).to_have_value("215")
    expect(page.locator(".rows-head")).not_to_contain_text("μ")
    pick(page, "Climate", "Sand Point")
    field(page, "Layer 1, material, vapour resistance factor μ").fill("12")
    field(page, "Humidity class").select_option(label="2: offices, ventilated homes")
    expect(group(page, "Layer 1").locator(".result").last).to_contain_text("2.58")  # 12 times 0.215 m
    press(page, "Save as new: construction")
    field(page, "Name").fill("Mill Lane gable")
    press(page, "Save to the library: this construction")
    expect(group(page, "Layer 1")).to_be_visible()
    expect(page.locator(".origin").first).to_contain_text("ada's library")
    calculate(page)
    inputs = site.client("ada").get("runs/")["results"][0]["inputs"]
    assert "/Mill Lane gable" in inputs["construction"]
    assert inputs["humidity_class"] == 2
