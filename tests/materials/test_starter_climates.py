import logging

import numpy as np
import pytest
from pvlib.iotools import read_tmy2

from calculators import InputError, registry
from calculators.records import typical_years
from materials import formats
from materials.services.lookup import Finder

TEXTS = {"name", "source", "notes"}


@pytest.mark.parametrize(
    ("name", "file"), [("Greensboro, North Carolina", "723170TYA.CSV"), ("Sand Point, Alaska", "703165TY.csv")]
)
def test_a_tmy3_year_is_stored_as_an_import_would_store_it(ada, name, file):
    [imported] = formats.read(typical_years.weather_folder() / file)
    assert Finder(ada)("climate", name).model_dump(exclude=TEXTS) == imported.model_dump(exclude=TEXTS)


def test_the_tmy2_year_is_what_pvlib_reads(ada):
    table, site = read_tmy2(str(typical_years.weather_folder() / "12839.tm2"))
    miami = Finder(ada)("climate", "Miami, Florida")
    place = [site[name] for name in ("latitude", "longitude", "TZ", "altitude")]
    assert [miami.latitude, miami.longitude, miami.utc_offset, miami.elevation] == pytest.approx(place, abs=5e-4)
    assert miami.hours.model_dump(exclude={"sky_infrared"}) == {
        "air_temperature": (table.DryBulb / 10).tolist(),
        "global_horizontal": table.GHI.tolist(),
        "direct_normal": table.DNI.tolist(),
        "diffuse_horizontal": table.DHI.tolist(),
        "wind_speed": (table.Wspd / 10).tolist(),
    }
    [imported] = formats.read(typical_years.weather_folder() / "12839.tm2")
    assert (imported.hours, imported.vapour_pressure) == (miami.hours, miami.vapour_pressure)
    assert [imported.latitude, imported.longitude, imported.utc_offset, imported.elevation] == pytest.approx(
        place, 1e-6
    )
    # From the file's relative humidity, by Bolton (1980), where the climate takes the dew point.
    air = table.DryBulb / 10
    pressure = table.RHum / 100 * 611.2 * np.exp(17.67 * air / (air + 243.5))
    assert miami.vapour_pressure == pytest.approx(pressure.groupby(table.month).mean().tolist(), rel=0.01)


def test_a_fresh_install_checks_a_year_of_condensation(ada):
    calculator = registry.get("condensation")

    def verdict(construction):
        inputs = {"construction": construction, "climate": "Sand Point, Alaska"}
        return calculator.run(calculator.validate(inputs, Finder(ada))).values["verdict"]

    # Two walls with OSB on the cold side, with a vapour barrier and without.
    assert (verdict("Timber-stud wall"), verdict("Timber frame wall")) == ("none", "accumulates")


def test_a_year_that_pvlib_has_dropped_or_changed_is_left_out(tmp_path, monkeypatch, caplog):
    (tmp_path / "12839.tm2").write_bytes(
        (typical_years.weather_folder() / "12839.tm2").read_bytes().replace(b"\n", b"\r\n")
    )
    (tmp_path / "703165TY.csv").write_text("Another year")
    monkeypatch.setattr(typical_years, "weather_folder", lambda: tmp_path)
    with caplog.at_level(logging.WARNING):
        assert [climate.name for climate in typical_years.read()] == ["Miami, Florida"]
    assert "'Sand Point, Alaska' is left out" in caplog.text


def test_these_climates_need_no_library(ada):
    wall = registry.get("u-value")
    inputs = {"construction": {"layers": [{"resistance": 2}]}}
    found = wall.validate(inputs | {"climate": "Starter/Sand Point, Alaska"}).climate
    assert found == Finder(ada)("climate", "Sand Point, Alaska")
    for name in ("Sand Point, Alaska", "Starter/Izmir"):
        with pytest.raises(InputError, match=r"^climate: No library is open"):
            wall.validate(inputs | {"climate": name})
