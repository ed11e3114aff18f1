"""The starter library's climates with hours, read in place from the typical years that pvlib ships.

The importers must doubt every cell, and would add seconds to a first start. These files are known by their checksums.
"""

import hashlib
import json
import logging
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from calculators.physics.water_vapour import saturation_pressure
from calculators.records.climate import Climate, Hours, monthly_means
from calculators.records.sky import sky_infrared

_log = logging.getLogger(__name__)

_SERIES = ("global_horizontal", "direct_normal", "diffuse_horizontal", "air_temperature", "wind_speed", "dew", "cloud")
_TMY3_FIELDS = (4, 7, 10, 31, 46, 34, 28)
_TMY2_CHARACTERS = [slice(*span) for span in ((17, 21), (23, 27), (29, 33), (67, 71), (95, 98), (73, 77), (63, 65))]
_TMY2_STEPS_PER_UNIT = (1, 1, 1, 10, 10, 10, 1)


def sites() -> bytes:
    """JSON: the climates whose hours lie in `weather_folder`."""
    return Path(__file__).with_suffix(".json").read_bytes()


def weather_folder() -> Path | None:
    """That of pvlib's own data. It is found without importing pvlib, which takes a second and brings pandas."""
    spec = find_spec("pvlib")
    return Path(spec.origin).parent / "data" if spec and spec.origin else None


def named(reference: str) -> Climate | None:
    """By ``Starter/NAME``, for those who calculate without a library."""
    return next((_one(site["name"]) for site in json.loads(sites()) if reference == f"Starter/{site['name']}"), None)


@cache
def _one(name: str) -> Climate | None:
    return next(read(only=name), None)


def read(only: str = "") -> Iterator[Climate]:
    """A year that the installed pvlib lacks, or has in another form, is left out: all else works without it."""
    for site in (site for site in json.loads(sites()) if only in ("", site["name"])):
        file, checksum = site.pop("file"), site.pop("sha256")
        if hashlib.sha256(content := _content(file)).hexdigest() != checksum:
            _log.warning(
                "The starter climate %r is left out: pvlib's file %s is missing or changed.", site["name"], file
            )
            continue
        lines = content.decode().splitlines()
        hours = dict(zip(_SERIES, (_tmy2(lines) if file.endswith(".tm2") else _tmy3(lines)).T, strict=True))
        pressure = saturation_pressure(hours.pop("dew"))
        hours["sky_infrared"] = sky_infrared(hours["air_temperature"], pressure, hours.pop("cloud"))
        yield Climate(
            **site,
            air_temperature=monthly_means(hours["air_temperature"]).round(6).tolist(),
            irradiance=monthly_means(hours["global_horizontal"]).round(6).tolist(),
            vapour_pressure=monthly_means(pressure).round(2).tolist(),
            hours=Hours(**{name: (values + 0.0).tolist() for name, values in hours.items()}),
        )


def _content(file: str) -> bytes:
    folder = weather_folder()
    return (folder / file).read_bytes().replace(b"\r", b"") if folder and (folder / file).is_file() else b""


def _tmy3(lines: list[str]) -> np.ndarray:
    return np.loadtxt(lines[2:], delimiter=",", usecols=_TMY3_FIELDS)


def _tmy2(lines: list[str]) -> np.ndarray:
    return np.array([[int(line[field]) for field in _TMY2_CHARACTERS] for line in lines[1:]]) / _TMY2_STEPS_PER_UNIT
