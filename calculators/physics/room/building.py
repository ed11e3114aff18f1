"""What is built, and how it is used. Lengths are in metres, and a tilt or an azimuth is that of the outer face."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from calculators.physics.conduction.wall import Wall
from calculators.physics.room.glass import Glazing
from calculators.physics.room.weather import axes

Outside = Literal["outdoors", "sheltered", "adiabatic", "held", "ground", "zone"]

SIDES = ("north", "east", "south", "west", "roof", "floor")
"""Those of a box, before its rotation."""
ROOM = 0
"""The zone with the plant."""

_NORMALS = dict(zip(SIDES, [(0, 1, 0), (1, 0, 0), (0, -1, 0), (-1, 0, 0), (0, 0, 1), (0, 0, -1)], strict=True))


def side_towards(tilt: float, azimuth: float, among: Sequence[str]) -> str:
    """The side of a box that looks most nearly this way."""
    return max(among, key=lambda side: float(axes(tilt, azimuth)[2] @ _NORMALS[side]))


class Box(NamedTuple):
    length: float
    """From east to west."""
    width: float
    height: float
    rotation: float = 0.0
    """Clockwise."""


@dataclass(frozen=True)
class Zone:
    name: str
    volume: float
    box: Box | None = None
    """With one, the sun's beam is traced to the side that it strikes."""


@dataclass(frozen=True)
class Face:
    zone: int | None = None
    """The one that it looks into."""
    side: int | None = None
    """Of that zone's box, among `SIDES`."""
    absorptance: float = 0.6
    emissivity: float = 0.9
    convection: float | None = None
    """W/(m²·K) to the air, in place of the correlations for both convection and long-wave exchange."""
    radiation: float = 0.0
    """W/(m²·K) to the zone's radiant node, beside a given `convection`."""


@dataclass(frozen=True)
class Surface:
    name: str
    area: float
    """Without its openings."""
    tilt: float
    azimuth: float
    wall: Wall
    """Its surface resistances count only for U-values."""
    outside: Outside
    outer: Face
    inner: Face
    rough: bool = True
    is_door: bool = False
    held_temperature: float = 0.0
    perimeter: float = 0.0
    """The exposed edge of a floor on the ground."""


class Frame(NamedTuple):
    fraction: float
    u_value: float


class Shades(NamedTuple):
    """An overhang, and a fin on each side from the sill up to it. Left and right are as seen from outside."""

    overhang_depth: float = 0.0
    overhang_gap: float = 0.0
    left: float = 0.0
    right: float = 0.0
    fin_depth: float = 0.0
    fin_gap: float = 0.0


class Blind(NamedTuple):
    position: Literal["outside", "inside"]
    transmittance: float
    reflectance: float
    closes_above: float
    """W/m² on the unshaded plane."""


@dataclass(frozen=True)
class Window:
    """It is always outdoors. Its faces are the frame's; the glass has an emissivity and an absorptance of its own."""

    name: str
    width: float
    height: float
    tilt: float
    azimuth: float
    glazing: Glazing
    outer: Face
    inner: Face
    offset: float = 0.0
    """From the left of its side of a box."""
    sill: float = 0.0
    frame: Frame | None = None
    shades: Shades | None = None
    blind: Blind | None = None

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def glass_area(self) -> float:
        return self.area * (1 - self.frame.fraction) if self.frame else self.area

    @property
    def u_value(self) -> float:
        fraction, of_frame = self.frame or (0.0, 0.0)
        return (1 - fraction) * self.glazing.u_value + fraction * of_frame


@dataclass(frozen=True, eq=False)
class Building:
    zones: Sequence[Zone]
    surfaces: Sequence[Surface]
    windows: Sequence[Window] = ()
    thermal_bridges: float = 0.0
    """W/K from the room's air to the outdoor air."""


class OpenedWindow(NamedTuple):
    flow: np.ndarray
    """The most, in each hour."""
    above: float


@dataclass(frozen=True, eq=False)
class Use:
    """For each hour. All but the infiltration is the room's. Flows are in m³/s of outdoor air, and powers in W."""

    infiltration: np.ndarray
    """Shape (zones, hours)."""
    ventilation: np.ndarray
    """Less the share whose heat is recovered."""
    convective_gains: np.ndarray
    radiant_gains: np.ndarray
    heating_setpoint: np.ndarray
    """NaN is off."""
    cooling_setpoint: np.ndarray
    opened_windows: Sequence[OpenedWindow] = ()
    heating_capacity: float = np.inf
    cooling_capacity: float = np.inf
    ramp: float = 0.0
    """The seconds over which each rise of the heating's set-point is spread."""
