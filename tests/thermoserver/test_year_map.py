"""A year's hours as a map, for the page and for paper."""

import base64
import io
import json
import re

import numpy as np
import pytest
import vl_convert
from PIL import Image

from calculators import Axis, Chart, Column, Result, Series, Table, Value
from calculators.quantities import HOUR_OF_YEAR, HOURS, TEMPERATURE
from thermoserver.display import vega
from thermoserver.display.result import ResultView


def view_of(temperatures, units="si"):
    columns = [Column("hour", "Hour", HOURS, np.arange(8760)), Column("air", "Air", TEMPERATURE, temperatures)]
    series = [Series("series", "hour", mark="days", color="air")]
    chart = Chart("map", "Map", Axis("", HOURS), Axis("Time of day", HOURS), series)
    result = Result({"when": 1417}, {"series": Table("Hours", columns)}, [chart])
    result.declared = [Value("when", "When", HOUR_OF_YEAR)]
    return ResultView(result.to_dict(), units)


@pytest.fixture(scope="module")
def one_warm_hour():
    """On 2 February, from 06:00."""
    return np.where(np.arange(8760) == 32 * 24 + 6, 30, 10 + np.random.default_rng(0).random(8760))


def test_the_page_gets_each_hour_in_its_units_in_a_small_spec(one_warm_hour):
    [spec] = vega.chart_specs(view_of(one_warm_hour, "ip"))
    day = spec["datasets"]["days"][32]
    assert (day["date"], day["value"][6]) == ("2 Feb", 86)
    assert len(json.dumps(spec)) < 100_000


def test_paper_gets_one_picture_with_each_hour_in_its_place(one_warm_hour):
    [spec] = vega.chart_specs(view_of(one_warm_hour), interactive=False)
    svg = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
    assert len(svg) < 50_000
    assert all(f">{text}<" in svg for text in ("Jan", "06:00", "Air (°C)"))
    picture = Image.open(io.BytesIO(base64.b64decode(re.search(r'base64,([^"]+)', svg)[1])))
    red, _, blue = np.transpose(picture.convert("RGB").resize((365, 24), Image.Resampling.NEAREST))
    assert np.argwhere(red > blue).tolist() == [[32, 23 - 6]]


def test_a_steady_year_has_one_colour_and_an_hour_reads_as_its_date():
    view = view_of(20 + 1e-9 * np.arange(8760))
    [spec] = vega.chart_specs(view)
    domain = spec["layer"][0]["encoding"]["fill"]["scale"]["domain"]
    assert (domain[0], domain[-1]) == pytest.approx((19.5, 20.5))
    assert view.values[0].text == "1 Mar, 01:00"
