"""A form never stores or shows something other than what it displays, and loses nothing that was typed."""

import json
import random
import re
from calendar import month_abbr

import pytest
from playwright.sync_api import expect

from calculators import paths
from calculators.quantities import THICKNESS
from tests.browser.forms import FORM, calculate, field, group, paste, pick, press, preview, slow_down, stored, use_units

THIRD = "Layer 3, thickness"
LOADS = [2400, 2100, 1800, 1200, 600, 0, 0, 0, 300, 1100, 1900, 800]


def u_value(insulation):
    """The first example's resistances in series, with this many metres of insulation."""
    return f"{1 / (0.17 + 0.1 / 0.89 + 0.18 + insulation / 0.03 + 0.2 / 1.11 + 0.016 / 0.16):#.4g}"


def sign_in(page, name, password):
    page.get_by_label("User name").fill(name)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()


@pytest.fixture(scope="module")
def office(site):
    api = site.client("ada")
    api.post("libraries/", {"name": "Office"}, 201)
    figures = {"library": "Office", "density": 20, "specific_heat": 1400}
    return {
        name: api.post("materials/", figures | {"name": name, "conductivity": conductivity}, 201)
        for name, conductivity in {"White EPS board": 0.04, "Zinc foam": 0.05}.items()
    }


def test_back_shows_previews_and_stores_what_was_sent(page, site):
    page.goto(f"{FORM}ztransfer")
    slow_down(page)
    field(page, THIRD).fill("200")
    calculate(page)
    first = page.url
    page.go_back()
    expect(field(page, THIRD)).to_have_value("200")
    expect(preview(page)).to_contain_text(u_value(0.2))
    calculate(page)
    assert page.url == first

    page.goto(f"{FORM}storage&example=1")
    field(page, "Heating load given as").select_option("Monthly heating energies")
    paste(field(page, "Monthly heating energy, January"), "\n".join(map(str, LOADS)))
    calculate(page)  # at once, before the list has been read
    page.go_back()
    expect(field(page, "Monthly heating energy, December")).to_have_value("800")
    field(page, "Title").fill("Again")
    calculate(page)
    inputs = stored(page, site)["inputs"]
    assert (inputs["monthly_heating_energy"], "house_ua" in inputs) == (LOADS, False)


def test_the_form_outlives_units_a_reload_and_its_sign_in_but_stays_its_own(page, site):
    page.goto(f"{FORM}ztransfer")
    typed = {THIRD: "123.456789", "Layer 1, thickness": "1e", "Layer 4, material": "half a wo", "Title": "Mine"}
    for label, text in typed.items():
        field(page, label).fill(text)

    def is_as_typed():
        for label, text in typed.items():
            expect(field(page, label)).to_have_value(text)

    use_units(page, "ip")
    expect(field(page, THIRD)).to_have_value("4.8605")
    expect(field(page, "Layer 1, thickness")).to_have_value("1e")
    use_units(page, "si")
    is_as_typed()
    page.reload()
    is_as_typed()

    address, other_tab = page.url, page.context.new_page()
    other_tab.goto(address)
    expect(field(other_tab, THIRD)).to_have_value("80")
    other_tab.close()

    ben = site.json("user", "add", "ben")["password"]
    for name, password, thickness in (("ben", ben, "80"), ("ada", site.password, typed[THIRD])):
        page.context.clear_cookies()
        page.reload()
        sign_in(page, name, password)
        expect(field(page, THIRD)).to_have_value(thickness)
    is_as_typed()
    page.keyboard.press("Control+z")
    expect(field(page, "Title")).to_have_value("")

    page.goto("/admin/")
    page.goto(address)
    expect(field(page, THIRD)).to_have_value("80")
    press(page, "Bring them back")
    expect(field(page, THIRD)).to_have_value(typed[THIRD])


def test_two_opened_runs_keep_apart_and_a_record_s_form_is_kept_too(page, site):
    first, second = (site.client("ada").submit("probe", {"x": x})["id"] for x in (5, 6))
    page.goto(f"/admin/runs/run/add/?from={first}")
    field(page, "X").fill("50")
    page.goto(f"/admin/runs/run/add/?from={second}")
    page.reload()
    expect(field(page, "X")).to_have_value("6")
    page.go_back()
    expect(field(page, "X")).to_have_value("50")

    page.goto("/admin/materials/material/add/")
    expect(field(page, "Name")).to_be_focused()
    field(page, "Name").fill("Cork")
    field(page, "Density").fill("120")
    field(page, "Density").press("Enter")
    use_units(page, "ip")
    expect(field(page, "Density")).to_have_value("7.49136")
    use_units(page, "si")
    expect(field(page, "Name")).to_have_value("Cork")
    expect(field(page, "Density")).to_have_value("120")


def test_a_bare_number_in_any_spelling_takes_the_unit_of_its_field(page, site):
    spellings = {
        1.5: "1-1/2|1 1/2|1½|1 ½|1–1/2|1 1⁄2|3/2|1,5|+1.5|15e-1|15E−1|１.５|١.5|1\N{NO-BREAK SPACE}1/2",
        1200: "1 200|1'200|1’200|1\N{NO-BREAK SPACE}200|1\N{NARROW NO-BREAK SPACE}200|1\N{THIN SPACE}200|1.2e3",
        -0.5: "-½|−0.5|–0,5|-1/2",
    }
    own = {'1-1/2"': 0.0381, "1½″": 0.0381, "2'": 0.6096, "1'6\"": 0.4572, "4 cm": 0.04, "4㎝": 0.04, "1e-1 m": 0.1}
    read = """async ([quantity, texts]) => {
        const { Scale } = await import("/static/thermoserver/editor/scale.js");
        return texts.map((text) => new Scale(quantity).read(text));
    }"""
    page.goto(f"{FORM}ztransfer")
    for units, size in (("si", 0.001), ("ip", 0.0254)):
        if units == "ip":
            use_units(page, units)
        metres = own | {text: number * size for number, texts in spellings.items() for text in texts.split("|")}
        sent = page.evaluate(read, [{"kind": "thickness", **THICKNESS.to_dict()}, list(metres)])
        assert dict(zip(metres, map(THICKNESS.parse, sent), strict=True)) == pytest.approx(metres)
    field(page, THIRD).fill("7-5/8")
    expect(preview(page)).to_be_visible()
    calculate(page)
    use_units(page, "si")
    assert stored(page, site)["resolved_inputs"]["construction"]["layers"][2]["thickness"] == pytest.approx(0.193675)


def test_whatever_discards_input_can_be_undone(page):
    page.goto(f"{FORM}ztransfer")
    layers = page.get_by_role("group", name=re.compile(r"^Layer \d"))
    field(page, THIRD).fill("200")

    def type_in():
        field(page, "Construction").click()
        page.get_by_role("option", name="Type in a new construction").click()

    def start_empty():
        page.get_by_text("Start from").click()
        press(page, "An empty form")

    remove = page.get_by_role("button", name="Remove layer 3")
    for discard, left in ((type_in, 1), (start_empty, 1), (remove.dblclick, 4)):
        discard()
        expect(layers).to_have_count(left)
        press(page, "Undo")
        expect(layers).to_have_count(5)
        expect(preview(page)).to_contain_text(u_value(0.2))
    page.keyboard.press("Control+Shift+z")
    expect(layers).to_have_count(4)
    page.keyboard.press("Control+z")

    press(page, "Details of layer 3")
    for kind in ("Air gap", "Material"):
        field(page, "Kind of layer").select_option(kind)
    expect(field(page, "Layer 3, material")).to_have_value("Insulation board")
    press(page, "Edit as JSON")
    inputs = page.locator("[name=inputs]")
    inputs.fill(inputs.input_value().replace("200 mm", "100 mm"))
    expect(preview(page)).to_contain_text(u_value(0.1))
    press(page, "Edit as fields")
    expect(field(page, THIRD)).to_have_value("100")


def test_the_picker_takes_only_what_was_chosen_for_what_was_typed(page, site, office):
    runs = site.client("ada").get("runs/")["count"]
    page.goto(f"{FORM}ztransfer")
    slow_down(page)
    material = field(page, "Layer 1, material")
    material.click()
    expect(page.get_by_role("listbox").get_by_role("option").first).to_contain_text("White EPS board")
    held = []
    page.route("**/pick/**", lambda route: held.append(route))
    material.fill("eps")
    material.press("Enter")
    expect(page.get_by_text("Searching…")).to_be_visible()
    expect(material).to_have_value("eps")
    page.unroute("**/pick/**")

    material.fill("qqq")
    expect(page.get_by_text("No material matches “qqq”.")).to_be_visible()
    material.press("Enter")
    material.fill("Concrete")
    material.press("Tab")
    expect(material).to_have_value("Concrete")
    expect(material).to_have_accessible_description(re.compile("“Concrete” has not been chosen"))
    expect(page.locator("#preview.stale")).to_contain_text("Layer 1, material")
    page.get_by_role("button", name="Calculate").click()
    expect(material).to_be_focused()
    press(page, "Keep “Brick”")
    expect(preview(page)).to_contain_text(u_value(0.08))

    pick(page, "Layer 1, material", "EPS")
    expect(material).to_have_value("White EPS board")
    expect(field(page, "Layer 1, material, conductivity")).to_have_value("0.04")
    assert site.client("ada").get("runs/")["count"] == runs


def test_pasted_months_are_read_as_a_whole(page):
    page.goto(f"{FORM}storage&example=1")
    slow_down(page)
    field(page, "Heating load given as").select_option("Monthly heating energies")
    months, january = group(page, "Monthly heating energy"), field(page, "Monthly heating energy, January")
    english = [f"{load:,}" for load in LOADS]
    beside_months = [f"{month}\t{load}" for month, load in zip(month_abbr[1:], LOADS, strict=True)]
    for lines in ([each.replace(",", ".") for each in english], english, beside_months):
        paste(january, "\r\n".join(lines) + "\r\n")
        expect(january).to_have_value("2400")
        expect(months).to_contain_text("Total 12\N{NO-BREAK SPACE}200 kWh")
        press(page, "Undo")
        expect(january).to_have_value("")

    paste(january, "\n".join(str(load or "") for load in LOADS))
    expect(months).to_contain_text("June, July and August are blank")
    field(page, "Monthly heating energy, as a list").fill("2,400\n" * 12)
    press(page, "Read as 2400")
    expect(months).to_contain_text("Total 28\N{NO-BREAK SPACE}800 kWh")
    field(page, "Monthly heating energy, March").fill("")
    expect(months).to_contain_text("March: This is required.")
    page.get_by_role("button", name=re.compile("^Typed in")).click()
    expect(group(page, "Air temperature")).to_contain_text(re.compile(r"Mean [\d.]+ °C"))


def test_a_changed_record_shows_its_changed_figures(page, site, office):
    page.goto(f"{FORM}storage&record={office['Zinc foam']['id']}")
    folded = page.get_by_role("button", name=re.compile("^Office: "))
    folded.click()
    field(page, "Specific heat").fill("900")
    folded.click()
    expect(folded).to_contain_text("specific heat 900 J/(kg·K)")
    expect(folded).not_to_contain_text("1400")

    page.goto(f"{FORM}ztransfer&record={office['Zinc foam']['id']}")
    conductivity = field(page, "Layer 1, material, conductivity")
    conductivity.fill("0.025")
    expect(group(page, "Layer 1")).to_contain_text(re.compile(r"changed[\s\S]*R 4\.000"))
    conductivity.fill("0,05")
    expect(group(page, "Layer 1")).not_to_contain_text("changed")
    conductivity.fill("0.025")
    calculate(page)
    material = stored(page, site)["inputs"]["construction"]["layers"][0]["material"]
    assert material == {"based_on": f"Office/Zinc foam #{office['Zinc foam']['id']}", "set": {"conductivity": 0.025}}
    page.get_by_role("link", name="Change and run again").click()
    expect(conductivity).to_have_value("0.025")


def test_a_colleague_s_new_figure_is_shown_before_it_is_stored(page, site, office):
    api = site.client("ada")
    figures = {"library": "Office", "name": "Reed", "conductivity": 0.05, "density": 20, "specific_heat": 1400}
    reed = api.post("materials/", figures, 201)["id"]
    page.goto(f"{FORM}ztransfer&record={reed}")
    field(page, "Layer 1, thickness").fill("10 cm")
    field(page, "Title").focus()
    expect(field(page, "Layer 1, thickness")).to_have_value("100")
    expect(group(page, "Layer 1")).to_contain_text("R 2.000")
    api.request("PATCH", f"materials/{reed}/", json={"conductivity": 0.04}).raise_for_status()
    page.get_by_role("button", name="Calculate").dblclick()
    expect(page.locator("#revised")).to_be_focused()
    expect(field(page, "Layer 1, material, conductivity")).to_have_value("0.04")
    expect(group(page, "Layer 1")).to_contain_text("R 2.500")
    page.wait_for_timeout(1000)  # a sooner press counts as part of the double click
    calculate(page)


def test_alternatives_are_seen_edited_and_all_sent(page, site):
    page.goto(f"{FORM}ztransfer")
    slow_down(page)
    name = field(page, "Name of the alternative")
    press(page, "Compare alternatives")
    name.fill("Thick")
    name.press("Enter")
    field(page, THIRD).fill("200")
    expect(preview(page)).to_contain_text(u_value(0.2))
    press(page, "Add an alternative")
    field(page, THIRD).fill("-1")
    page.get_by_role("tab", name="Alternative 1").click()
    expect(page.locator("#preview.stale")).to_contain_text("Alternative 3: Layer 3, thickness")
    page.get_by_role("button", name="Calculate the study").click()
    expect(field(page, THIRD)).to_be_focused()
    press(page, "Remove this alternative")
    page.get_by_role("tab", name="Thick").press("ArrowLeft")
    expect(preview(page)).to_contain_text(u_value(0.08))
    calculate(page)
    expect(page.locator("#alternatives")).to_contain_text(re.compile(f"{u_value(0.08)}.*{u_value(0.2)}", re.DOTALL))

    page.get_by_role("link", name="Change and run again").click()
    page.get_by_role("tab", name="Thick").click()
    expect(field(page, THIRD)).to_have_value("200")
    field(page, THIRD).fill("300")
    name.fill("Thicker")
    calculate(page)
    expect(page.locator("#alternatives")).to_contain_text(re.compile(f"Thicker.*{u_value(0.3)}", re.DOTALL))


def test_each_case_is_exactly_its_alternative(page):
    """The browser splits them, and the server's own rule puts them together again."""
    dice = random.Random(6)

    def layer():
        changed = {"based_on": "A", "set": {"density": dice.choice([1, 2])}}
        material = dice.choice(["A", "A", "B", changed, {"name": dice.choice("CD"), "density": dice.choice([1, 2])}])
        return some_of(
            {"material": material, "thickness": dice.choice([0.1, "2 mm"]), "hours": [1, dice.randint(1, 2)]}
        )

    def some_of(fields):
        return {name: value for name, value in fields.items() if dice.random() < 0.85}

    def inputs():
        layers = [layer() for _ in range(dice.choice([2, 2, 2, 3]))]
        surfaces = dice.choice(["roof", {"inside": 0.1}])
        return some_of({"wall": some_of({"layers": layers}), "surfaces": surfaces, "edge": None})

    studies = [[{"name": str(n), "inputs": inputs()} for n in range(dice.randint(2, 3))] for _ in range(300)]
    page.goto(f"{FORM}probe")
    script = "async (all) => JSON.stringify(all.map((await import('/static/thermoserver/study/cases.js')).casesOf))"
    for alternatives, study in zip(studies, json.loads(page.evaluate(script, studies)), strict=True):
        joined = [paths.with_changes(study["inputs"], case["set"]) for case in study["cases"]]
        assert joined == [each["inputs"] for each in alternatives]


def test_a_second_target_is_refused_and_a_mark_follows_its_layer(page, site):
    page.goto(f"{FORM}ztransfer")
    for label in ("layer 3, thickness", "layer 1, thickness"):
        press(page, f"Vary {label}")
        variation = group(page, f"Variation of {label}")
        field(variation, "How to vary").select_option("to reach a target")
        for part, text in {"From": "10", "To": "400", "Target": "0.15"}.items():
            field(variation, part).fill(text)
    page.get_by_role("button", name="Calculate the study").click()
    expect(variation).to_contain_text("Only one input can be set to reach a target, and “Layer 3, thickness”")
    press(page, "Stop varying layer 1, thickness")
    field(page, THIRD).press("Alt+ArrowDown")
    expect(field(page, "Layer 4, thickness")).to_be_focused()
    expect(page.locator("#preview.partial")).to_contain_text("only the study's first case")
    calculate(page)
    needed = 30 * (1 / 0.15 - 0.17 - 0.1 / 0.89 - 0.18 - 0.2 / 1.11 - 0.1)
    expect(page.locator(".headlines dd").first).to_contain_text(f"{needed:.1f}")


def test_a_choice_is_made_once_and_every_fault_has_its_field(page, site):
    page.goto(f"{FORM}convection")
    page.get_by_role("button", name=re.compile("^Typed in")).click()
    expect(page.locator(".figures .model select")).to_have_count(1)
    field(page, "Properties from").select_option(index=2)
    expect(field(page, "Viscosity")).to_have_accessible_description(re.compile("This is required"))
    expect(page.get_by_label("Substance")).to_have_count(0)
    field(page, "Properties from").select_option(index=0)
    expect(field(page, "Substance")).to_have_value("CO2")
    field(page, "Wall temperature").fill("")
    expect(field(page, "Wall temperature")).to_have_accessible_description(re.compile("This is required"))
    expect(field(page, "Wall temperature")).to_have_attribute("aria-invalid", "true")

    page.goto(f"{FORM}glazing")
    press(page, "Add pane")
    pick(page, "Pane 3, glass", "Clear 4")
    expect(field(page, "Gap 2, width")).to_have_value("16")
    field(page, "Gap 2, width").fill("12")
    press(page, "Duplicate pane 3")
    press(page, "Remove pane 1")
    expect(preview(page)).to_be_visible()
    calculate(page)
    assert [gap["width"] for gap in stored(page, site)["inputs"]["gaps"]] == ["12 mm", "12 mm"]

    wall = {"layers": [{"resistance": 2}]}
    roof = {"construction": wall, "surfaces": {"based_on": "roof", "set": {"outside": 0.1}}}
    page.goto(f"/admin/runs/run/add/?from={site.client('ada').submit('ztransfer', roof)['id']}")
    field(page, "Outside surface resistance").fill("0.4")
    expect(preview(page)).to_contain_text(f"{1 / (0.4 + 2 + 0.1):.4f}")


def test_a_title_typed_before_the_editor_arrives_is_kept(page):
    held = []
    page.route("**/run-form.js", lambda route: held.append(route))
    with page.expect_request("**/run-form.js"):
        page.goto(f"{FORM}ztransfer", wait_until="commit")
    page.get_by_label("Title", exact=True).fill("Gable")
    held[0].continue_()
    expect(preview(page)).to_contain_text(u_value(0.08))
    expect(page.get_by_label("Title", exact=True)).to_have_value("Gable")


def test_a_late_answer_is_never_shown_as_current(page):
    page.goto(f"{FORM}ztransfer")
    expect(preview(page)).to_contain_text(u_value(0.08))
    held = []
    page.route("**/preview/**", lambda route: held.append(route))
    with page.expect_request("**/preview/**"):
        field(page, THIRD).fill("100")
    field(page, THIRD).fill("200")
    with page.expect_request("**/preview/**"):
        held[0].continue_()
    expect(page.locator("#preview.stale")).to_contain_text(re.compile(f"{u_value(0.08)}.*Calculating"))
    held[1].continue_()
    expect(preview(page)).to_contain_text(u_value(0.2))

    page.unroute("**/preview/**")
    page.context.clear_cookies(name="sessionid")
    field(page, THIRD).fill("300")
    expect(page.locator("#preview.stale")).to_contain_text("Your sign-in has ended")


def test_eight_layers_and_the_answer_are_in_view_together(page, snap):
    page.set_viewport_size({"width": 1280, "height": 800})
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{FORM}ztransfer")
    for _ in range(3):
        press(page, "Duplicate layer 4")
    calculate_button = page.get_by_role("button", name="Calculate")
    parts = [group(page, "Layer 1"), group(page, "Layer 8"), page.locator("#preview svg.drawing"), preview(page)]
    for part in (*parts, calculate_button):
        expect(part).to_be_in_viewport(ratio=1)
    assert not [url for url in asked if url.endswith("/charts.js")]
    vary = page.get_by_role("button", name="Vary layer 1, thickness")
    expect(vary).to_have_css("opacity", "0")
    field(page, "Layer 1, thickness").focus()
    expect(vary).to_have_css("opacity", "1")
    page.keyboard.press("Enter")
    expect(field(page, "Layer 2, air gap")).to_be_focused()
    snap("form-eight-layers")

    page.set_viewport_size({"width": 820, "height": 500})
    for label in ("Construction", "Surfaces"):
        field(page, label).scroll_into_view_if_needed()
        for part in (preview(page), calculate_button):
            expect(part).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") <= 820


def test_rows_without_a_hint_are_a_table_and_can_be_dragged(page, snap):
    page.goto(f"{FORM}storage&example=1")
    field(page, "Model").select_option("A data sheet")
    for number, figures in enumerate((("0", "35", "4.5"), ("10", "55", "3.5")), 1):
        if number > 1:
            press(page, "Add rating point")
        for label, text in zip(("source temperature", "supply temperature", "COP"), figures, strict=True):
            field(page, f"Rating point {number}, {label}").fill(text)
    group(page, "Rating point 2").locator(".ordinal").drag_to(group(page, "Rating point 1").locator(".ordinal"))
    expect(field(page, "Rating point 1, COP")).to_have_value("3.5")
    snap("form-unhinted-rows")


def test_a_form_outlives_its_sign_in_and_a_double_click_makes_one_token(page, site, snap):
    page.goto("/admin/runs/run/add/?calculator=ztransfer")
    page.get_by_label("Title").fill("Typed with care")
    page.context.clear_cookies()
    page.get_by_role("button", name="Calculate").click()
    page.get_by_label("User name").fill("ada")
    page.get_by_label("Password").fill(site.password)
    snap("sign-in-ended")
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("heading", name="Typed with care")).to_be_visible()
    expect(page.locator(".headlines")).to_be_visible()

    page.goto("/admin/accounts/token/")
    before = page.locator("#result_list tbody tr").count()
    page.goto("/admin/accounts/token/add/")
    page.get_by_role("button", name="Create a token").dblclick()
    expect(page.locator("#token")).to_be_visible()
    page.reload()
    expect(page.locator(".messagelist")).to_contain_text("cannot be shown again")
    expect(page.locator("#result_list tbody tr")).to_have_count(before + 1)


def test_what_depends_on_a_choice_in_another_model_is_put_aside_and_comes_back(page, site):
    page.goto(f"{FORM}storage")
    expect(preview(page)).to_contain_text("Fuel to buy")
    field(page, "Shape").select_option("Sphere")
    for label in ("Depth", "Capacity", "Loss coefficient", "Fuel price per kWh"):
        expect(field(page, label)).to_have_count(0)
    expect(field(page, "Size given as").get_by_role("option")).to_have_text(["Volume", "Radius"])
    expect(preview(page)).not_to_contain_text("Fuel to buy")
    field(page, "Shape").select_option("Tank")
    calculate(page)
    inputs = stored(page, site)["inputs"]
    assert (inputs["heat_pump"]["capacity"], inputs["network"]["loss_coefficient"]) == (1_500_000, 3000)
