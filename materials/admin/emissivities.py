"""Where the emissivities that calculators use for a glass type come from, for its page."""

from calculators.errors import InputError
from calculators.records import Glass
from materials.models import Record
from materials.services import history, loading

_SIDES = ("front", "back")
_DEFAULTS = "takes EnergyPlus's defaults"
"""In the note that an import leaves."""


def origins(row: Record) -> list[str]:
    """A sentence for each face. None for another kind of record."""
    if row.kind != Glass.kind:
        return []
    from calculators.adapters.glass import glass_of
    from calculators.physics.glazing.infrared import infrared

    try:
        glass = loading.load(row, loading.among({})).record()
    except InputError:  # the page says why
        return []
    assert isinstance(glass, Glass)
    of_rows = infrared(glass_of(glass), prefer_spectrum=True)
    derived = {name: getattr(of_rows, name) for name in of_rows.derived}
    return [f"{side.capitalize()}: {_origin(row, glass, side, derived.get(f'{side}_emissivity'))}." for side in _SIDES]


def _origin(row: Record, glass: Glass, side: str, derived: float | None) -> str:
    stated = getattr(glass, f"{side}_emissivity")
    if stated is None and derived is None:
        return "not stated, and there are no infrared rows to derive it from, so there is no U-value or SHGC"
    if stated is None:
        return f"{derived:.3f}, derived from the spectrum's infrared rows beyond 5 µm, since none is stated"
    defaults = glass.notes.partition(_DEFAULTS)[2].replace("_", " ")
    if f"{side} emissivity {stated:g}" in defaults:
        return f"{stated:g}, EnergyPlus's default, since the file states none"
    origin = f"{stated:g}, {_when_stated(row, f'{side}_emissivity')}"
    return origin if derived is None else f"{origin}; the spectrum's infrared rows would give {derived:.3f}"


def _when_stated(row: Record, field: str) -> str:
    """The version that gave the field its value, with its reason, which names an import's files."""
    since, earlier = None, None
    for version in history.versions(row).iterator(chunk_size=10):
        if (value := version.data.get(field)) != row.data.get(field):
            earlier = value
            break
        since = version
    if since is None:
        return "as stated"
    author = f" by {since.history_user.get_username()}" if since.history_user else ""
    reason = f" ({since.history_change_reason})" if since.history_change_reason else ""
    replaced = "" if earlier is None else f", in place of {earlier:g}"
    return f"as stated in version {since.version}{author}{reason}{replaced}"
