"""The inputs of a calculator that takes a construction between two surfaces."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from calculators.adapters.construction import Assembly, assemble
from calculators.errors import InputError, Problem
from calculators.inputs import ADVANCED, BY_SHAPE, COMPOUND, PLAIN, Adjustable, Inputs, choices, derived_default
from calculators.messages import term
from calculators.physics.conduction import iso6946
from calculators.physics.conduction.iso6946 import HeatFlow
from calculators.physics.conduction.wall import Wall
from calculators.quantities import RESISTANCE
from calculators.records import AnyConstruction, AnyLayer
from calculators.result import Assumption, Warning

SURFACES_OF_USE = {"wall": "wall", "roof": "roof", "floor": "floor", "ground": "floor"}
GROUND_IGNORED = Warning(
    "ground_ignored",
    "This construction lies against the ground, but the soil is not modelled: it is calculated as a floor over outdoor "
    "air. That overstates its heat loss, often severalfold. The U-value of a floor on the ground follows ISO 13370.",
)

_SURFACES = {"wall": "Wall", "roof": "Roof", "floor": "Floor over outdoor air"}
_OVER_OUTDOOR_AIR = Warning(
    "floor_over_air",
    term('The surfaces "floor"', "The surface resistances")
    + " are those of a floor over outdoor air, as above a passage. A floor on the ground, or over a cellar or a crawl "
    "space, loses less heat.",
    "note",
)
_LEAST_RESISTANCE = 1e-15  # m²·K/W: the thinnest layer of the best conductor
_USUAL_OUTSIDE_FILM = (0.02, 0.065)
_USUAL_FILM = (0.02, 0.175)


class SurfaceResistances(Adjustable):
    outside: Annotated[float, RESISTANCE(at_least=0, at_most=1000)] = Field(title="Outside surface resistance")
    inside: Annotated[float, RESISTANCE(at_least=0, at_most=1000)] = Field(title="Inside surface resistance")
    element: Literal["wall", "roof", "floor"] | None = Field(
        None,
        title="Otherwise as for",
        description="It sets the defaults for the direction of heat flow and for the tilt.",
        json_schema_extra=ADVANCED | choices(_SURFACES),
    )

    @classmethod
    def preset(cls, name: str, changes: Mapping[str, Any]) -> dict[str, Any] | None:
        if flow := iso6946.HEAT_FLOW_THROUGH.get(name):
            return {"outside": iso6946.OUTSIDE_RESISTANCE, "inside": iso6946.INSIDE_RESISTANCE[flow], "element": name}
        return {"outside": 0.0, "inside": 0.0} if name == "none" else None


Surfaces = Annotated[
    Annotated[Literal["wall", "roof", "floor", "none"], PLAIN] | Annotated[SurfaceResistances, COMPOUND], BY_SHAPE
]
SURFACE_CHOICES = derived_default("by its use, or a wall's") | choices(
    _SURFACES | {"none": "None: the layers include them"}
)


def surface_resistances(surfaces: Surfaces) -> tuple[float, float]:
    """Outside and inside."""
    if isinstance(surfaces, SurfaceResistances):
        return surfaces.outside, surfaces.inside
    flow = iso6946.HEAT_FLOW_THROUGH.get(surfaces)
    return (iso6946.OUTSIDE_RESISTANCE, iso6946.INSIDE_RESISTANCE[flow]) if flow else (0.0, 0.0)


def unsuited_surfaces(construction: AnyConstruction, surfaces: Surfaces) -> Iterator[Problem]:
    use, element = construction.use, _element(surfaces)
    if use and element not in (None, SURFACES_OF_USE[use]):
        its_use = AnyConstruction.choice_term("use", use)
        yield Problem("surfaces", f"These are a {element}'s, but the construction's use is " + its_use + ".")


def _element(surfaces: Surfaces) -> str | None:
    if isinstance(surfaces, SurfaceResistances):
        return surfaces.element
    return None if surfaces == "none" else surfaces


class ConstructionInputs(Inputs):
    is_steady: ClassVar[bool] = False
    """Its calculator gives no dynamic results."""

    construction: AnyConstruction = Field(description="From a library, or typed in.")
    surfaces: Surfaces = Field(
        "wall",
        description="The surface resistances of ISO 6946, your own, or none if the layers include them.",
        json_schema_extra=SURFACE_CHOICES,
    )
    heat_flow: HeatFlow | None = Field(
        None,
        title="Direction of heat flow",
        description="For the resistance of air gaps. By default that of the surfaces, or else horizontal.",
        json_schema_extra=ADVANCED | choices({"upward": "Upward", "horizontal": "Horizontal", "downward": "Downward"}),
    )

    @property
    def element(self) -> str | None:
        """Wall, roof or floor, if the surfaces say which."""
        return _element(self.surfaces)

    @property
    def lies_as(self) -> str:
        """Wall, roof or floor, for its drawing."""
        return self.element or SURFACES_OF_USE[self.construction.use or "wall"]

    def assembly(self) -> Assembly:
        """The wall to calculate, with the warnings and assumptions that led to it."""
        layers = self.construction.layers
        usual_flow = iso6946.HEAT_FLOW_THROUGH.get(self.surfaces) if isinstance(self.surfaces, str) else None
        outside, inside = surface_resistances(self.surfaces)
        heat_flow = self.heat_flow or iso6946.HEAT_FLOW_THROUGH[self.element or "wall"]
        assembly = assemble(layers, outside, inside, heat_flow, steady=self.is_steady)

        if usual_flow or assembly.wall.outside_resistance != outside:
            reason = "ISO 6946, behind a ventilated gap" if assembly.ventilated else "ISO 6946"
            assembly.assumptions.append(Assumption("surfaces.outside", assembly.wall.outside_resistance, reason))
        if usual_flow:
            assembly.assumptions.append(Assumption("surfaces.inside", inside, f"ISO 6946, {usual_flow} heat flow"))
        if self.element == "floor":
            assembly.warnings.append(GROUND_IGNORED if self.construction.use == "ground" else _OVER_OUTDOOR_AIR)
        if outside and inside and seems_to_list_surfaces(layers):
            message = self.worded(
                "The outermost layers look like surface resistances, and surface resistances are added as well. "
                "If the construction includes them, set {surfaces} to {surfaces:none}."
            )
            assembly.warnings.append(Warning("surfaces_twice", message))
        return assembly

    def doubts(self) -> Iterator[Problem]:
        return unsuited_surfaces(self.construction, self.surfaces)

    @model_validator(mode="after")
    def _can_be_assembled(self) -> Self:
        if "surfaces" not in self.model_fields_set and (use := self.construction.use):
            self._derive_default("surfaces", SURFACES_OF_USE[use])
        self._require_within_reach(self.assembly().wall)
        return self

    def _require_within_reach(self, wall: Wall) -> None:
        """A subclass adds the limits of its own method."""
        if wall.resistance < _LEAST_RESISTANCE:
            raise InputError("The wall has no thermal resistance at all.", "construction.layers")


def seems_to_list_surfaces(layers: Sequence[AnyLayer]) -> bool:
    def is_within(layer: AnyLayer, bounds: tuple[float, float]) -> bool:
        return bounds[0] <= ((layer.material or layer).resistance or 0) <= bounds[1] and layer.width is None

    at_both_ends = is_within(layers[0], _USUAL_FILM) and is_within(layers[-1], _USUAL_FILM)
    return len(layers) > 1 and (at_both_ends or is_within(layers[0], _USUAL_OUTSIDE_FILM))
