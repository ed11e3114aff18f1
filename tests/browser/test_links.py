"""Taking figures from other runs in the form, and following a correction along them."""

from playwright.sync_api import expect

from calculators.room.examples import EXAMPLES as ROOMS
from tests.browser.forms import FORM, calculate, field, group, press, preview, stored, use_units
from tests.records import BRICK


def test_the_preview_follows_a_link_and_its_factor(page, site):
    ada = site.client("ada")
    wall = {"construction": {"layers": [{"material": {"conductivity": 1}, "thickness": 0.33}]}}
    source = ada.ended(ada.post("runs/", {"calculator": "u-value", "title": "Thick", "inputs": wall}, 202))
    page.goto(f"/admin/runs/run/add/?from={source['id']}")
    press(page, "Link layer 1, thickness to a run")
    group(page, "Thick").get_by_role("button").first.click()
    field(page, "Layer 1, thickness, times").fill("0,5")
    expect(field(page, "Layer 1, thickness")).to_have_text("165")
    expect(preview(page)).to_contain_text(f"{1 / (0.13 + 0.165 + 0.04):.3f}")


def test_a_junction_feeds_a_room_and_that_a_store(page, site, snap):
    ada = site.client("ada")
    library = ada.post("libraries/", {"name": "Office"}, 201)["id"]
    brick = ada.post("materials/", {"library": library, "name": "Clinker", **BRICK}, 201)["id"]
    layers = [{"material": "Clinker", "thickness": 0.1}, {"material": {"conductivity": 0.04}, "thickness": 0.1}]
    slab = {
        "type": "slab",
        "layer": 0,
        "construction": {"layers": layers},
        "material": {"conductivity": 2.3},
        "thickness": 0.2,
    }
    body = {"calculator": "thermal-bridge", "title": "Slab edge", "inputs": {"junction": slab}}
    junction = ada.ended(ada.post("runs/", body, 202))
    start = ada.submit("room", ROOMS[0].inputs)

    page.goto(f"/admin/runs/run/add/?from={start['id']}")
    press(page, "As a table: thermal bridges")
    field(page, "Thermal bridge 1, length").fill("12")
    field(page, "Thermal bridge 1, ψ").hover()
    page.get_by_role("button", name="Link thermal bridge 1, ψ to a run").click()
    expect(page.locator(".link-box .runs > div")).to_have_count(1)
    snap("link-list")
    group(page, "Slab edge").get_by_role("button", name="external").click()
    expect(group(page, "Source of thermal bridge 1, ψ")).to_contain_text("The room is measured inside")
    expect(page.locator("#preview")).to_contain_text("Thermal bridge 1, ψ: This takes “ψ (external dimensions)”")
    snap("link-to-the-wrong-value")
    press(page, "Change the source of thermal bridge 1, ψ")
    group(page, "Slab edge").get_by_role("button").first.dblclick()
    expect(group(page, "Source of thermal bridge 1, ψ")).to_contain_text("of Slab edge")
    field(page, "Title").fill("Office")
    snap("link-in-a-row")
    calculate(page)
    room = stored(page, site)
    assert room["resolved_inputs"]["thermal_bridges"][0]["psi"] == junction["values"]["psi_internal"]
    assert "doubtful_link" not in str(room)

    page.goto(f"{FORM}storage")
    field(page, "Number of houses").fill("1")
    field(page, "Collector area per house").fill("500")
    field(page, "Heating load given as").select_option("Hourly heating loads")
    press(page, "Link hourly heating load to a run")
    field(page, "Find a run").fill("office")
    field(page, "Find a run").press("Enter")
    snap("link-list-of-columns")
    group(page, "Office").get_by_role("button", name="heating").click()
    field(page, "Hourly heating load, times").fill("200")
    load = field(page, "Hourly heating load")
    expect(load).to_contain_text("8760 values")
    snap("link-to-a-column")
    use_units(page, "ip")
    expect(load).to_contain_text("Btu/h")
    calculate(page)
    link = {"from_run": room["id"], "table": "series", "column": "heating", "times": 200}
    assert stored(page, site)["inputs"]["hourly_heating_load"] == link
    store = page.url
    page.go_back()
    expect(field(page, "Hourly heating load, times")).to_have_value("200")
    use_units(page, "si")
    press(page, "Stop taking hourly heating load from a run")
    expect(load).to_have_value("")

    ada.request("PATCH", f"materials/{brick}/", json={"conductivity": 1.6}).raise_for_status()
    page.goto(store)
    expect(page.locator("#fed-by")).to_contain_text("Office")
    snap("fed-and-out-of-date")
    page.get_by_role("link", name="See the impact").click()
    page.get_by_role("button", name="Re-run them").click()
    snap("chain-waiting")
    expect(page.locator("tr.affected details")).to_have_count(3)
    page.locator("tr.affected summary").last.click()
    expect(page.locator("tr.affected").last).to_contain_text("Cost of heat")
    snap("chain")
