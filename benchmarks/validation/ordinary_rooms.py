"""Six made-up rooms as IDF text, which EnergyPlus and `room` both read, and variants of them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

Point = tuple[float, float]
_OUTDOORS, _ADIABATIC = "Outdoors,,SunExposed,WindExposed", "Adiabatic,,NoSun,NoWind"
_GROUND, _RAISED = "Ground,,NoSun,NoWind", "Outdoors,,NoSun,NoWind"


class Room(NamedTuple):
    name: str
    weather: str
    idf: str


_COMMON = """
Version,25.2; Timestep,6; SimulationControl,No,No,No,No,Yes; RunPeriod,Year,1,1,2018,12,31,2018,,No,No,No,No,No;
ShadowCalculation,PolygonClipping,Periodic,1; GlobalGeometryRules,UpperLeftCorner,Counterclockwise,Relative;
Site:GroundTemperature:BuildingSurface,16,16,16,16,16,16,16,16,16,16,16,16; Zone,Room;
Material,Brick,MediumRough,0.11,0.8,1800,880,0.9,0.7; Material,Render,Rough,0.015,0.8,1600,1000,0.9,0.4;
Material,Block,Rough,0.175,0.99,1800,1000; Material,Concrete,Rough,0.22,2,2400,950,0.9,0.6;
Material,Wool 80,Rough,0.08,0.037,30,1030; Material,Wool 160,Rough,0.16,0.037,30,1030;
Material,Foam,Rough,0.1,0.033,30,1450; Material,Plaster,Smooth,0.015,0.5,1200,1000,0.9,0.35;
Material,Board,Smooth,0.0125,0.25,900,1000,0.9,0.4; Material,Timber,MediumRough,0.02,0.13,500,1600,0.9,0.65;
Material,Screed,Rough,0.05,1.2,2000,1000,0.9,0.6; Material,Sheet,Smooth,0.001,50,7800,450,0.85,0.55;
Material,Tiles,Rough,0.015,1,2000,800,0.9,0.75; Material,Felt,Rough,0.008,0.2,1100,1000,0.9,0.85;
Material:NoMass,Carpet,Rough,0.1,0.9,0.75; Material:AirGap,Cavity,0.17;
Construction,Cavity wall,Brick,Cavity,Wool 80,Block,Plaster; Construction,Panel,Sheet,Wool 80,Board;
Construction,Rendered wall,Render,Wool 160,Concrete,Plaster; Construction,Timber wall,Timber,Cavity,Wool 80,Board;
Construction,Stud wall,Board,Cavity,Board; Construction,Block wall,Plaster,Block,Plaster;
Construction,Floor,Concrete,Screed,Carpet; Construction,Ceiling,Carpet,Screed,Concrete;
Construction,Flat roof,Felt,Wool 160,Concrete; Construction,Tiled roof,Tiles,Cavity,Wool 160,Board;
Construction,Slab,Foam,Concrete,Screed; Construction,Raised floor,Timber,Wool 80,Timber;
Construction,Deck,Sheet,Foam,Sheet; Construction,Door,Timber,Timber;
WindowMaterial:Glazing,Clear,SpectralAverage,,0.004,0.82,0.075,0.075,0.89,0.08,0.08,0,0.84,0.84,1;
WindowMaterial:Glazing,Low-e,SpectralAverage,,0.004,0.6,0.26,0.22,0.87,0.05,0.06,0,0.04,0.84,1;
WindowMaterial:Glazing,Sun,SpectralAverage,,0.006,0.36,0.32,0.45,0.75,0.07,0.06,0,0.84,0.03,1;
WindowMaterial:Gas,Air,Air,0.012; WindowMaterial:GasMixture,Argon,0.016,2,Argon,0.9,Air,0.1;
WindowMaterial:SimpleGlazingSystem,Declared,1.6,0.5;
Construction,Double,Clear,Air,Clear; Construction,Warm double,Clear,Argon,Low-e;
Construction,Sun double,Sun,Argon,Clear; Construction,Triple,Clear,Argon,Low-e,Argon,Low-e;
Construction,Data sheet,Declared;
Schedule:Constant,Always,,1; Schedule:Constant,Seated,,120; Schedule:Constant,Dual,,4;
Schedule:Compact,Home,,Through: 12/31,For: Weekdays,Until: 8:00,1,Until: 17:00,0.3,Until: 24:00,1,
  For: AllOtherDays,Until: 24:00,0.9;
"""


def _hours(name: str, start: int, end: int, during: float, otherwise: float, days: str = "Weekdays") -> str:
    day = f"Until: {start}:00,{otherwise},Until: {end}:00,{during},Until: 24:00,{otherwise}"
    return f"Schedule:Compact,{name},,Through: 12/31,For: {days},{day},For: AllOtherDays,Until: 24:00,{otherwise};\n"


def _surface(name: str, sort: str, construction: str, beyond: str, corners: Sequence[Sequence[float]]) -> str:
    vertices = ",".join(f"{value:g}" for corner in corners for value in corner)
    return f"BuildingSurface:Detailed,{name},{sort},{construction},Room,,{beyond},,,{vertices};\n"


def _prism(plan: Sequence[Point], height: float, walls: Sequence[tuple[str, str]], floor: tuple[str, str]) -> str:
    """Without its top. The plan runs anticlockwise, and its walls are named W1, W2 and so on."""
    text = _surface("Floor", "Floor", *floor, [(*point, 0) for point in reversed(plan)])
    for number, (left, right, wall) in enumerate(zip(plan, [*plan[1:], plan[0]], walls, strict=True), 1):
        text += _surface(f"W{number}", "Wall", *wall, [(*left, height), (*left, 0), (*right, 0), (*right, height)])
    return text


def _top(plan: Sequence[Point], height: float, construction: str, beyond: str) -> str:
    sort = "Roof" if beyond == _OUTDOORS else "Ceiling"
    return _surface("Top", sort, construction, beyond, [(*point, height) for point in plan])


def _rectangle(length: float, width: float) -> list[Point]:
    """Its walls face south, east, north and west."""
    return [(0, 0), (length, 0), (length, width), (0, width)]


def _building(north: float, terrain: str, leaks: float, is_convex: bool = True) -> str:
    sunlight = "FullInteriorAndExterior" if is_convex else "FullExterior"
    infiltration = f"ZoneInfiltration:DesignFlowRate,Leaks,Room,Always,AirChanges/Hour,,,,{leaks};\n"
    return f"Building,House,{north},{terrain},0.04,0.1,{sunlight},100,20;{_COMMON}{infiltration}"


def _use(schedule: str, people: int, lights: float, equipment: float) -> str:
    return f"""People,People,Room,{schedule},People,{people},,,0.4,0.6,Seated;
Lights,Lights,Room,{schedule},Watts/Area,,{lights},,0,0.4,0.2;
ElectricEquipment,Equipment,Room,{schedule},Watts/Area,,{equipment},,0,0.3,0;
"""


_PLANT = """
ThermostatSetpoint:DualSetpoint,Both,Heating,Cooling;
ZoneControl:Thermostat,Thermostat,Room,Dual,ThermostatSetpoint:DualSetpoint,Both;
ZoneHVAC:EquipmentConnections,Room,Kit,Supply,,Air,Return;
ZoneHVAC:EquipmentList,Kit,SequentialLoad,ZoneHVAC:IdealLoadsAirSystem,Ideal,1,1;
ZoneHVAC:IdealLoadsAirSystem,Ideal,,Supply,,,50,13,0.0156,0.0077,NoLimit,,,NoLimit,,,,,ConstantSensibleHeatRatio,1,None;
"""


def _office() -> str:
    plan, outer, inner = _rectangle(6, 5), ("Panel", _OUTDOORS), ("Stud wall", _ADIABATIC)
    return (
        _building(0, "City", 0.2)
        + _prism(plan, 2.8, [outer, inner, inner, outer], ("Floor", _ADIABATIC))
        + _top(plan, 2.8, "Ceiling", _ADIABATIC)
        + "Window,South,Sun double,W1,,1,0.5,0.9,5,1.6; Window,West,Sun double,W4,,1,1,0.9,3,1.6;\n"
        + (_hours("Work", 8, 18, 1, 0) + _hours("Heating", 6, 18, 21, 16) + _hours("Cooling", 6, 18, 25, 30))
        + _use("Work", 3, 7, 9)
        + "ZoneVentilation:DesignFlowRate,Fresh air,Room,Work,Flow/Person,,,0.012;"
        + _PLANT
    )


def _flat() -> str:
    plan, outer, inner = _rectangle(7, 10), ("Rendered wall", _OUTDOORS), ("Block wall", _ADIABATIC)
    return (
        _building(25, "Suburbs", 0.1)
        + _prism(plan, 2.6, [outer, inner, outer, inner], ("Floor", _ADIABATIC))
        + _top(plan, 2.6, "Ceiling", _ADIABATIC)
        + "Window,Living,Triple,W1,,1,1,0.3,4,2;\n"
        + "FenestrationSurface:Detailed,Bedrooms,Window,Triple,W3,,,,2,4,6,10,2.3,6,10,0.9,4.5,10,0.9,4.5,10,2.3;\n"
        + "InternalMass,Partitions,Stud wall,Room,,80; Schedule:Constant,Heating,,21; Schedule:Constant,Cooling,,26;\n"
        + _use("Home", 2, 1.5, 2.5)
        + "ZoneVentilation:DesignFlowRate,Extract,Room,Always,AirChanges/Hour,,,,0.5;"
        + _PLANT
    )


def _classroom() -> str:
    plan, outer, inner = _rectangle(9, 7), ("Cavity wall", _OUTDOORS), ("Block wall", _ADIABATIC)
    return (
        _building(-15, "Suburbs", 0.15)
        + _prism(plan, 3.2, [outer, outer, inner, inner], ("Slab", _GROUND))
        + _top(plan, 3.2, "Flat roof", _OUTDOORS)
        + "Window,South,Warm double,W1,,1,0.5,0.9,8,2; Shading:Overhang,Canopy,South,0.2,90,0.5,0.5,0.9;\n"
        + "Window,East,Warm double,W2,,1,2,0.9,3,2; Shading:Fin,Cheeks,East,0.1,0,0,90,0.5,0.1,0,0,90,0.5;\n"
        + (_hours("School", 8, 16, 1, 0) + _hours("Heating", 6, 16, 20, 17) + _hours("Cooling", 7, 16, 25, 32))
        + _use("School", 25, 8, 4)
        + "ZoneVentilation:DesignFlowRate,Fresh air,Room,School,Flow/Person,,,0.005;"
        + _PLANT
    )


def _shop() -> str:
    plan: list[Point] = [(0, 0), (16, 0), (16, 8), (9, 8), (9, 14), (0, 14)]
    outer, inner = ("Cavity wall", _OUTDOORS), ("Block wall", _ADIABATIC)
    skylight = "3,3,4,6,3,4,6,5,4,3,5,4"
    return (
        _building(90, "Country", 0.4, is_convex=False)
        + _prism(plan, 4, [outer, outer, inner, inner, outer, outer], ("Slab", _GROUND))
        + _top(plan, 4, "Deck", _OUTDOORS)
        + "Window,Front,Data sheet,W1,,1,1,0.4,10,2.6; Door,Entrance,Door,W1,1,12,0.01,2,2.2;\n"
        + f"FenestrationSurface:Detailed,Skylight,Window,Double,Top,,,,1,4,{skylight};\n"
        + _hours("Open", 9, 20, 1, 0.1, "Weekdays Saturday")
        + (_hours("Heating", 7, 20, 19, 15, "Weekdays Saturday") + "Schedule:Constant,Cooling,,25;\n")
        + _use("Open", 12, 12, 3)
        + _PLANT
    )


def _cabin() -> str:
    length, width, eaves = 9, 6, 2.5
    ridge = eaves + width / 2 * math.tan(math.radians(30))
    wall, roof = ("Timber wall", _OUTDOORS), ("Tiled roof", _OUTDOORS)
    west, east = (0, width / 2, ridge), (length, width / 2, ridge)
    a, b, c, d = ((*point, eaves) for point in _rectangle(length, width))
    return (
        _building(10, "Country", 0.8)
        + _prism(_rectangle(length, width), eaves, [wall] * 4, ("Raised floor", _RAISED))
        + (_surface("R1", "Roof", *roof, [west, a, b, east]) + _surface("R2", "Roof", *roof, [east, c, d, west]))
        + (_surface("G1", "Wall", *wall, [east, b, c]) + _surface("G2", "Wall", *wall, [west, d, a]))
        + "Window,South,Double,W1,,1,2,0.9,3,1.3; Window,East,Double,W2,,1,2,0.9,1.5,1.3;\n"
        + "Window,North,Double,W3,,1,2,0.9,2,1.3; InternalMass,Partitions,Stud wall,Room,,50;\n"
        + _use("Home", 3, 1.5, 3)
    )


def _top_floor() -> str:
    plan, outer, inner = _rectangle(5, 4), ("Cavity wall", _OUTDOORS), ("Block wall", _ADIABATIC)
    return (
        _building(0, "Suburbs", 0.5)
        + _prism(plan, 2.6, [inner, inner, outer, outer], ("Floor", _ADIABATIC))
        + _top(plan, 2.6, "Flat roof", _OUTDOORS)
        + "Window,West,Warm double,W4,,1,1,0.9,2,1.4;\n"
        + _use("Home", 1, 1.5, 2)
        + "Schedule:Compact,Summer nights,,Through: 4/30,For: AllDays,Until: 24:00,0,Through: 9/30,For: AllDays,"
        + "Until: 7:00,1,Until: 21:00,0,Until: 24:00,1,Through: 12/31,For: AllDays,Until: 24:00,0;\n"
        + "ZoneVentilation:DesignFlowRate,Airing,Room,Summer nights,AirChanges/Hour,,,,3;"
    )


ROOMS = (
    Room("A corner office with set-back", "725650TYCST.epw", _office()),
    Room("A flat between others", "FIN_Helsinki.029740_IWEC.epw", _flat()),
    Room("A heavy classroom with shades", "mannheim.epw", _classroom()),
    Room("An L-shaped shop with a skylight", "725650TYCST.epw", _shop()),
    Room("A free-running timber cabin", "SRRL_2012AMY_60min.epw", _cabin()),
    Room("A free-running top floor, aired at night", "FIN_Helsinki.029740_IWEC.epw", _top_floor()),
)
_OFFICE, _FLAT, _CLASSROOM, _, _CABIN, _ = ROOMS


def _variant(room: Room, name: str, changes: dict[str, str], more: str = "") -> Room:
    text = room.idf
    for old, new in changes.items():
        assert old in text, old
        text = text.replace(old, new)
    return Room(name, room.weather, text + more)


def _blinds(position: str) -> str:
    return f"""WindowMaterial:Shade,Cloth,0.15,0.5,0.15,0.5,0.85,0,0.002,0.2,0.05,1,1,1,1;
WindowShadingControl,Blinds,Room,1,{position}Shade,,OnIfHighSolarOnWindow,,250,No,No,Cloth,,,,,,South,West;"""


_THINNER = {"Concrete,Rough,0.22": "Concrete,Rough,0.2"}
_BY_DIFFERENCES = {"Timestep,6;": "Timestep,20; HeatBalanceAlgorithm,ConductionFiniteDifference;"}
_FRAMED = {
    "Window,South,Sun double,W1,,1,0.5,0.9,5,1.6;": "WindowProperty:FrameAndDivider,Frame,0.08,,,3;"
    "FenestrationSurface:Detailed,South,Window,Sun double,W1,,,Frame,1,4,0.5,0,2.5,0.5,0,0.9,5.5,0,0.9,5.5,0,2.5;"
}
_AIR_BY_THE_PLANT = {
    "ZoneVentilation:DesignFlowRate,Fresh air,Room,School,Flow/Person,,,0.005;": (
        "DesignSpecification:OutdoorAir,Fresh air,Flow/Person,0.005,,,,School;"
    ),
    "ConstantSensibleHeatRatio,1,None;": "None,1,None,Fresh air,Intake;",
}

AIRED_BY_THE_PLANT = _variant(_CLASSROOM, "The classroom, aired by its plant", _AIR_BY_THE_PLANT)
VARIANTS = (
    AIRED_BY_THE_PLANT,
    _variant(_OFFICE, "The office with 200 mm slabs", _THINNER),
    _variant(_FLAT, "The flat with 200 mm slabs", _THINNER),
    _variant(_FLAT, "The flat with 200 mm slabs, by EnergyPlus's finite differences", _THINNER | _BY_DIFFERENCES),
    _CABIN._replace(name="The cabin in Campinas", weather="BRA_SP_Campinas.837210_INMET.epw"),
    _CABIN._replace(name="The cabin in Mannheim", weather="mannheim.epw"),
    _variant(_OFFICE, "The office with outside blinds", {}, _blinds("Exterior")),
    _variant(_OFFICE, "The office with inside blinds", {}, _blinds("Interior")),
    _variant(_OFFICE, "The office with a frame", _FRAMED),
    _variant(_OFFICE, "The office with glazing from a data sheet", {"Sun double,W": "Data sheet,W"}),
    _variant(_CLASSROOM, "The classroom, with people's heat by temperature", {"0.6,Seated": "autocalculate,Seated"}),
)
"""Most of these miss a target. `room_energyplus.UNVERIFIED` says why."""
