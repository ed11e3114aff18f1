"""Whether a row is a header, and of which kind of record."""

from dataclasses import dataclass, field

from calculators.months import MONTHS
from calculators.records import RECORD_TYPES
from calculators.records.climate import HUMIDITY_FIELDS
from calculators.records.material import VAPOUR_FIELDS
from materials.formats.sheets.columns import OF_CONDUCTION, OWN_LAYOUT, SOLID, TEXTS
from materials.formats.sheets.grid import Row
from materials.formats.sheets.headings import Heading, read_heading
from materials.formats.sheets.vocabulary import plain

_WIDEST = 500
_VISCOSITIES = ("viscosity", "kinematic_viscosity")
_NOT_WORDS = ("lambda", "index")
_WINDOW_PARTS = ("glazing", "frame", "blind")
"""Their columns, such as a U-value and a width, are also the extras of many a table of materials."""


@dataclass
class Header:
    row: Row
    kind: str
    bindings: dict[int, Heading]
    """By column index."""
    months: dict[int, int] = field(default_factory=dict)
    """By column index, in a climate's table with a row for each quantity."""


def find_header(row: Row) -> Header | None:
    texts = {index: cell for index, cell in enumerate(row.cells[:_WIDEST]) if cell and isinstance(cell, str)}
    if len(texts) < 2 or next(iter(texts.values())).startswith("!"):  # a comment in an IDF file
        return None
    months = {index: MONTHS[word] for index, text in texts.items() if (word := plain(text).strip(".")) in MONTHS}
    if sorted(months.values()) == list(range(1, 13)):
        return Header(row, "climate", bound(row, "climate"), months)
    # The first of those that understand the most columns.
    own = _of_own_layout(row, texts)
    passed_over = (*OWN_LAYOUT, *(_WINDOW_PARTS if own else ()))
    found = [own, *(_of_fields(row, kind) for kind in RECORD_TYPES if kind not in passed_over)]
    return max(filter(None, found), key=lambda header: len(header.bindings), default=None)


def _of_fields(row: Row, kind: str) -> Header | None:
    """A header with a name and some of the kind's fields, among them half of those that it requires."""
    bindings = bound(row, kind)
    keys = {heading.column.key for heading in bindings.values()}
    required = {name for name, each in RECORD_TYPES[kind].model_fields.items() if each.is_required()}
    fits = "name" in keys and keys - set(TEXTS) and 2 * len(keys & required) >= len(required)
    return Header(row, kind, bindings) if fits else None


def _of_own_layout(row: Row, texts: dict[int, str]) -> Header | None:
    for kind in OWN_LAYOUT:
        bindings = bound(row, kind)
        keys = {heading.column.key for heading in bindings.values()}
        worded = {h.column.key for index, h in bindings.items() if _is_word(texts[index]) and not h.fault}
        if kind == "construction" and any(names_construction(texts[i], h) for i, h in bindings.items()):
            worded.add("construction")
        # A material's μ has no unit.
        worded |= {h.column.key for h in bindings.values() if h.column.key in _VISCOSITIES and h.unit}
        sound = [heading for heading in bindings.values() if not heading.fault]
        if sound and len(bindings) > 1 and _fits(kind, keys, worded):
            return Header(row, kind, bindings)
    return None


def _fits(kind: str, keys: set[str], worded: set[str]) -> bool:
    """`worded` are the columns named by more than a symbol, which another kind may use too."""

    def has(*wanted: str) -> bool:
        return not keys.isdisjoint(wanted)

    match kind:
        case "climate":
            both = {"air_temperature", "irradiance"}
            return both <= worded or (has("month", "latitude") and has(*both, *HUMIDITY_FIELDS))
        case "collector":
            return has("tau_alpha", "optical_efficiency") or "loss_coefficient" in worded
        case "glass":
            optical = has("kl", "solar_transmittance") or not worded.isdisjoint({"refractive_index", "wavelength"})
            return optical or (has("transmittance") and has("refractive_index", "back_reflectance"))
        case "fluid":
            flowing = has(*_VISCOSITIES) and has("expansion_coefficient", "pressure", "temperature")
            return flowing or not worded.isdisjoint(_VISCOSITIES) or (has("model") and has("substance"))
        case "construction":
            unmeasured = not has(*SOLID) and (has("name") or (has("thickness") and not has("resistance")))
            return has("material", "air_gap") and ("construction" in worded or has("layer") or unmeasured)
    return has(*SOLID, *OF_CONDUCTION) or (has("name") and has(*VAPOUR_FIELDS))


def bound(row: Row, kind: str) -> dict[int, Heading]:
    cells = enumerate(row.cells[:_WIDEST])
    return {i: found for i, cell in cells if cell and isinstance(cell, str) and (found := read_heading(cell, kind))}


def kind_named(cell: object) -> str | None:
    """For the column `kind` of a table that mixes kinds."""
    return cell.lower() if isinstance(cell, str) and cell.lower() in RECORD_TYPES else None


def _is_word(text: str) -> bool:
    is_ideographic = text[0] >= "\u3040"
    return is_ideographic or (
        len(text) > 3 and text[:3].isalpha() and not (plain(text).startswith(_NOT_WORDS) and "refr" not in text)
    )


def names_construction(text: str, heading: Heading) -> bool:
    return heading.item is not None or (heading.column.key == "name" and plain(text) != "name")
