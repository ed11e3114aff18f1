"""A room from an empty form to its map of the year."""

from playwright.sync_api import expect

from tests.browser.forms import FORM, calculate, field, pick, press, preview, stored


def test_a_box_with_a_window_and_schedules(page, site, snap):
    page.goto(f"{FORM}room&example=none")
    pick(page, "Climate", "Greensboro")
    for label, text in {"Length": "5", "Width": "4", "Height": "2.7"}.items():
        field(page, label).fill(text)
    pick(page, "Construction", "Insulated cavity wall")
    press(page, "Add window")
    field(page, "Window 1, surface").select_option("West")
    field(page, "Window 1, width").fill("2")
    field(page, "Window 1, height").fill("1.2")
    pick(page, "Window 1, glazing", "Double glazing, uncoated")
    before = preview(page).inner_text()
    field(page, "Window 1, width").fill("4.5")
    expect(page.locator("#preview .faults")).to_contain_text("the width of 'west' is only 4 m")
    field(page, "Window 1, width").fill("1")
    expect(preview(page)).not_to_have_text(before, use_inner_text=True)

    field(page, "Heating").check()
    way = field(page, "How heating, set-point is given")
    field(page, "Set-point").fill("19")
    way.select_option("Weekday and weekend")
    field(page, "Weekday").fill("; ".join(["off"] * 7 + ["20"] * 17))
    field(page, "Set-point").select_option("Constant")
    expect(field(page, "Set-point")).to_have_value("19")
    way.select_option("Weekday and weekend")
    field(page, "How occupied is given").select_option("By a pattern of use")
    field(page, "Pattern").select_option("Office")
    expect(preview(page)).to_contain_text("Design heating load")
    press(page, "Details of window 1")
    field(page, "Sill").fill("0.8")
    press(page, "Details of window 1")
    page.locator(".row .tag", has_text="Sill").click()
    expect(field(page, "Sill")).to_have_value("0.8")
    snap("room-form")
    calculate(page)
    expect(page.locator("figure.chart", has_text="Temperature through the year").locator("canvas")).to_be_visible()
    snap("room")
    inputs = stored(page, site)["inputs"]
    assert inputs["heating"] == {"setpoint": {"weekday": [None] * 7 + [20] * 17}}
    assert (inputs["occupied"], inputs["windows"][0]["surface"]) == ({"pattern": "office"}, "west")
