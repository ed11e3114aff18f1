"""A log or an IDF fills a form, and the form's lists may have gaps or be one number."""

from playwright.sync_api import expect

from tests.browser.forms import FORM, calculate, field, paste, pick, press, preview, stored, use_units
from tests.shared_files import ROOT
from tests.thermoserver.test_text_input import TWO_ZONES

LOG = (ROOT / "fixtures" / "examples" / "logs" / "tank.csv").read_text(encoding="utf-8")


def upload(page, text):
    with page.expect_file_chooser() as chooser:
        press(page, "Read a plant's log…")
    chooser.value.set_files({"name": "log.csv", "mimeType": "text/csv", "buffer": text.encode("cp1252")})


def test_a_log_is_refused_by_its_line_mended_by_its_columns_and_replayed(page, site, snap):
    page.goto(f"{FORM}store-replay&example=1")
    upload(page, LOG.replace(",6.7,", ",6..7,", 1))
    expect(page.locator("#data-read [role=alert]")).to_contain_text("Line 3, column 'Air [°C]'")
    expect(field(page, "Time step")).to_have_value("86400")

    upload(page, LOG.replace("Air [°C]", "TT001").replace(",", ";").replace(".", ","))
    expect(page.locator("#data-read")).to_contain_text("The log has no air temperature. Add it.")
    page.locator("#data-read").get_by_label("TT001").select_option(label="Air temperature")
    expect(page.locator("#data-read [role=status]")).to_have_text("Read 48 steps of 1 hour from 8 of 8 columns.")
    press(page, "Details of sensor 2")
    expect(page.get_by_text("45 of 48 values")).to_be_visible()
    field(page, "Measured").select_text()
    paste(field(page, "Measured"), "Sensor (°F)\r\n" + f"{122:.90f}\r\n\r\n" * 24)  # long enough to be pasted at once
    field(page, "Start").select_option("From given temperatures")
    press(page, "As a table: initial temperature")
    for label, text in {"1, height": "1", "1, temperature": "40", "2, height": "11", "2, temperature": "80"}.items():
        field(page, f"Point {label}").fill(text)
    expect(preview(page)).to_contain_text("Error against the sensors")
    snap("form-with-a-log")

    use_units(page, "ip")
    expect(field(page, "Point 2, temperature")).to_have_value("176")
    snap("form-with-a-log-ip")
    calculate(page)
    inputs = stored(page, site)["inputs"]
    expect(page.locator(".plot").first.locator("svg, canvas")).to_be_visible()
    snap("run-of-a-log-ip")
    use_units(page, "si")
    assert inputs["time_step"] == 3600
    assert inputs["initial_temperature"] == [{"height": 1, "temperature": 40}, {"height": 11, "temperature": 80}]
    assert inputs["sensors"][1] == {"name": "T 6 m [°C]", "height": 6, "measured": [50, None] * 24}
    charging = inputs["circuits"][0]
    assert (charging["inlet_height"], round(max(charging["flow"]) * 3.6), "power" in charging) == (13.5, 42, False)


def test_a_rectangular_pit_becomes_a_tank_and_comes_back(page):
    page.goto(f"{FORM}store-replay&example=0")
    field(page, "Length of the lid").fill("85")
    field(page, "Shape").select_option("Tank")
    field(page, "Volume").fill("8000")
    field(page, "Shape").select_option("Pit")
    expect(field(page, "Length of the lid")).to_have_value("85")
    field(page, "Shape").select_option("Tank")
    expect(field(page, "Volume")).to_have_value("8000")
    expect(preview(page)).to_be_visible()


def open_file(page, text):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open an IDF").click()
    chooser.value.set_files({"name": "school.idf", "mimeType": "text/plain", "buffer": text.encode("utf-16")})


def test_a_zone_of_an_idf_fills_the_form(page, site, snap):
    page.goto(FORM + "room")
    panel = page.locator(".text-file")
    open_file(page, "Zone, Study")
    expect(panel.get_by_role("alert")).to_contain_text("line 1")
    open_file(page, TWO_ZONES.replace("Draught", "<b>Draught</b>"))
    page.get_by_label("The zone to read").select_option("Study")
    expect(panel).to_contain_text("An IDF has no weather")
    snap("idf-opened")
    pick(page, "Climate", "Greensboro")
    expect(panel).not_to_contain_text("An IDF has no weather")
    page.get_by_label("The zone to read").select_option("Hall")
    expect(panel).to_contain_text("ZoneMixing '<b>Draught</b>'")
    expect(preview(page)).to_contain_text("Overheating by TM52")  # the hall has no thermostat, and so no energies
    snap("idf-ready")
    page.reload()
    expect(panel).to_contain_text("Started from “Hall” in school.idf")
    calculate(page)
    assert stored(page, site)["inputs"]["box"]["length"] == 8
    expect(page.locator("main, #content").first).to_contain_text("ZoneMixing '<b>Draught</b>'")
