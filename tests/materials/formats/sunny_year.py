"""A made-up year whose sunshine follows the sun, by Spencer's series, and that year in each hourly format."""

import json
from datetime import datetime, timedelta
from functools import cache
from types import SimpleNamespace

import numpy as np

LATITUDE, LONGITUDE, ZONE = 44.5, -72.25, -5
HOURS = np.arange(8760)


def weather(times):
    """At these hours since New Year, in local standard time."""
    turn = 2 * np.pi * ((times - ZONE) / 24 - 0.5) / 365
    waves = np.array([np.ones_like(turn), *(f(n * turn) for n in (1, 2, 3) for f in (np.cos, np.sin))])
    declination = np.dot([0.006918, -0.399912, 0.070257, -0.006758, 0.000907, -0.002697, 0.00148], waves)
    equation_of_time = 3.82 * np.dot([0.000075, 0.001868, -0.032077, -0.014615, -0.040849, 0, 0], waves)
    angle, latitude = np.radians(15 * (times - ZONE + equation_of_time - 12) + LONGITUDE), np.radians(LATITUDE)
    height = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * np.cos(angle)
    height, day = np.maximum(height, 0), times // 24
    direct = np.round(1000 * np.exp(-0.2 / np.maximum(height, 0.01)) * (day * 7 % 10) / 9)
    diffuse = np.round(130 * np.sqrt(height))
    air = np.round(8 - 12 * np.cos(turn) + 4 * np.cos(angle - 0.7), 1)
    return SimpleNamespace(
        air=air,
        dew=np.round(air - 5, 1),
        total=np.round(direct * height + diffuse),
        direct=direct,
        diffuse=diffuse,
        beam=np.round(direct * height),
        wind=1 + times // 1 % 50 / 10,
        sky=np.round(280 + 4 * air),
        cloud=10 - day * 7 % 10,
    )


YEAR = weather(HOURS + 0.5)


def rows(template, times=HOURS + 0.5, *, late=0.0, zone=ZONE, year=2021, **changes):
    """`times` are on the file's clock, and the sunshine comes `late` hours after it should."""
    local = (times + ZONE - zone) % 8760
    columns = vars(weather(local)) | {name: getattr(weather(local - late), name) for name in SUNSHINE} | changes
    columns = {name: np.broadcast_to(values, len(times)).tolist() for name, values in columns.items()}
    columns["t"] = [datetime(year, 1, 1) + timedelta(hours=time) for time in times.tolist()]
    columns["end"] = [time.hour + 1 for time in columns["t"]]
    return [template.format_map(dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)]


SUNSHINE = ("total", "direct", "diffuse", "beam")


def epw(conditions="0", **options):
    row = "2021,{t.month},{t.day},{end},0,?,{air},{dew},999,999999,0,0,{sky},{total},{direct},{diffuse}"
    header = [f"LOCATION,Hill,VT,USA,Test,1,{LATITUDE},{LONGITUDE},{ZONE},300", f"DESIGN CONDITIONS,{conditions}"]
    return [*header, *rows(row + ",0,0,0,0,0,{wind},{cloud},{cloud}", **options)]


def tmy3(**options):
    headings = "GHI (W/m^2),DNI (W/m^2),DHI (W/m^2),Dry-bulb (C),Dew-point (C),Wspd (m/s),OpqCld (tenths)"
    header = [f"1,Hill,VT,{ZONE},{LATITUDE},{LONGITUDE},300", f"Date (MM/DD/YYYY),Time (HH:MM),{headings}"]
    return [*header, *rows("{t:%m/%d/%Y},{end}:00,{total},{direct},{diffuse},{air},{dew},{wind},{cloud}", **options)]


def tmy2(**options):
    row = " 88{t:%m%d}{end:02}00000000{total:04.0f}E4{direct:04.0f}E4{diffuse:04.0f}E4" + "0000I4" * 4
    row += "00A7{cloud:02.0f}A7{air:04.0f}A7{dew:04.0f}A7999A71000A7000A7{wind:03.0f}A7"
    tenths = {name: 10 * getattr(YEAR, name) for name in ("air", "dew", "wind")}
    return [" 00001 HIGH HILL              VT  -5 N 44 30 W  72 15   300", *rows(row, **tenths, **options)]


def nsrdb(zone=ZONE, **options):
    header = [
        "Source,Location ID,City,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,GHI Units,Temperature Units",
        f"NSRDB,1,-,{LATITUDE},{LONGITUDE},{zone},300,{ZONE},w/m2,c",
        "Year,Month,Day,Hour,Minute,Clearsky GHI,DHI,DNI,GHI,Temperature,Dew Point,Wind Speed,,,",
    ]
    row = "{t.year},{t.month},{t.day},{t.hour},{t.minute},1,{diffuse},{direct},{total},{air},{dew},{wind},,,"
    return [*header, *rows(row, zone=zone, **options)]


_PVGIS_SITE = [f"Latitude (decimal degrees):\t{LATITUDE}", f"Longitude (decimal degrees): {LONGITUDE}"]
_PVGIS_SITE += ["Elevation (m): 300.0"]
_PVGIS_LEGEND = ["", "T2m: 2-m air temperature (degree Celsius)", "PVGIS (c) European Union"]


def pvgis(**options):
    header = [
        "Irradiance Time Offset (h): 0.25",
        "month,year",
        "1,2021",
        "time(UTC),T2m,RH,G(h),Gb(n),Gd(h),IR(h),WS10m",
    ]
    row = "{t:%Y%m%d:%H}00,{air},60,{total},{direct},{diffuse},{sky},{wind}"
    return [*_PVGIS_SITE, *header, *rows(row, HOURS + 0.25, zone=0, **options), *_PVGIS_LEGEND]


def pvgis_json(**options):
    header, *table = (line.split(",") for line in pvgis(**options)[6:-3])
    hours = [dict(zip(header, [time, *map(float, rest)], strict=True)) for time, *rest in table]
    location = {"latitude": LATITUDE, "longitude": LONGITUDE, "elevation": 300, "irradiance_time_offset": 0.25}
    return [json.dumps({"inputs": {"location": location, "meteo_data": {}}, "outputs": {"tmy_hourly": hours}})]


def pvgis_series(slope=0, times=HOURS + 0.25):
    table = rows("{t:%Y%m%d:%H%M},{beam},{diffuse},0.0,{air},{wind}", times, zone=0)
    return [*_PVGIS_SITE, "", f"Slope: {slope} deg. ", "time,Gb(i),Gd(i),Gr(i),T2m,WS10m", *table, *_PVGIS_LEGEND]


@cache
def lines_of(write):
    return tuple(write())
