"""Asking "how sure?" and "what is best?" in the form."""

from playwright.sync_api import expect

from tests.browser.forms import FORM, calculate, field, group, press, preview, stored, use_units

LAYER = "construction.layers.1.thickness"


def test_the_thinnest_stock_size(page, site, snap):
    page.goto(f"{FORM}u-value")
    expect(preview(page)).to_be_visible()
    press(page, "Vary layer 2, thickness")
    field(page, "How to vary").select_option("to find the best")
    for label, text in {"From": "20", "To": "400", "Stock size step": "-20"}.items():
        field(page, label).fill(text)
    expect(group(page, "Variation of layer 2, thickness")).to_contain_text("Must be above 0")
    field(page, "Stock size step").fill("20")
    press(page, "Add a limit")
    limited = field(page, "Limit 1, result")
    expect(limited.locator("option:checked")).not_to_contain_text("U-value")
    field(page, "Result to optimise").select_option(LAYER)
    expect(limited).to_have_value("u_value")
    expect(limited).not_to_contain_text("condensate", ignore_case=True)  # that takes a climate
    limited.select_option("Add those that need other inputs…")
    expect(limited).to_contain_text("condensate", ignore_case=True)
    field(page, "Limit 1").fill("0.15")
    snap("optimise-form")
    calculate(page)
    expect(page.locator(".headlines .leading")).to_contain_text("Best")
    plan = stored(page, site)["study"]["optimise"]
    assert (plan["minimise"], plan["subject_to"]["u_value"]["at_most"]) == (LAYER, 0.15)
    expect(page.locator(".plot svg").first).to_be_visible()
    snap("optimise")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.click("#export summary")
    field(page, "What to export").select_option(label="Solution")
    press(page, "Copy address")
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    snap("export-menu")
    assert LAYER in page.request.get(page.evaluate("navigator.clipboard.readText()")).text()
    assert "tables/solution/?format=xlsx" in page.get_by_text("Download as XLSX").get_attribute("href")
    page.get_by_text("Change and run again").click()
    expect(field(page, "Limit 1")).to_have_value("0.15")
    expect(field(page, "Result to optimise")).to_have_value(LAYER)


def test_an_uncertain_thickness_in_inch_pound_units(page, site, snap):
    page.goto(f"{FORM}u-value")
    use_units(page, "ip")
    press(page, "Vary layer 2, thickness")
    field(page, "How to vary").select_option("as uncertain: normal")
    for label, text in {"Mean": "6", "Standard deviation": "0.5", "Samples": "32"}.items():
        field(page, label).fill(text)
    page.get_by_label("Rank the inputs").check()
    snap("uncertain-form")
    calculate(page)
    expect(page.locator(".headlines")).to_contain_text("U-value, P10 to P90")
    expect(page.locator("#plan")).to_contain_text("about 6 in, with a standard deviation of 0.5 in")
    expect(page.locator(".plot svg").nth(1)).to_be_visible()
    page.get_by_role("tab", name="Tables").click()
    snap("uncertain")
    use_units(page, "si")
    expect(page.locator("#plan")).to_contain_text("standard deviation of 12.7 mm")
