"""EnergyPlus input as drafts: opaque materials, the constructions made of them, and glass."""

import re
from collections import Counter
from collections.abc import Iterable

from calculators.errors import InputError, quoted
from calculators.idf import layers
from calculators.idf.objects import LAYER_CLASSES, IdfObject, has_macros, read_objects, without_comments
from calculators.records.material import VAPOUR_FIELDS, AnyMaterial
from materials.formats.contents import Draft, FormatError, Reading, Skipped
from materials.formats.glass import panes
from materials.formats.text import printable

HEAT_SOURCE = "constructionproperty:internalheatsource"

_KNOWN_OBJECT = re.compile(rf"(?:^|;)[ \t]*(?:{LAYER_CLASSES}|version|building|zone)\s*,", re.IGNORECASE | re.MULTILINE)
_STATED_OF_MATERIALS = frozenset(AnyMaterial.model_fields) - {"source", "notes", *VAPOUR_FIELDS}


def recognises(text: str) -> bool:
    return bool(_KNOWN_OBJECT.search(without_comments(text)))


def recognises_whole(text: str) -> bool:
    """It also ends as an object does."""
    return without_comments(text).rstrip().endswith(";") and recognises(text)


def read(text: str, reading: Reading) -> None:
    if has_macros(text):
        reading.warn("Macro lines (##) were ignored. Import any included files together with this one.")
    add_objects(read_objects(text, reading.refuse), reading)


def add_objects(objects: Iterable[IdfObject], reading: Reading) -> None:
    others: Counter[str] = Counter()
    glasses, spectra = [], {}
    for each in objects:
        if each.kind == layers.SPECTRUM:
            spectra[each.name.casefold()] = each
        elif each.kind == layers.PANE:
            glasses.append(each)
        elif each.kind == "construction" or each.kind in layers.MATERIAL_FIELDS:
            _add_opaque(each, reading)
        elif re.fullmatch(LAYER_CLASSES, each.kind):
            _skip(each, reading)
        else:
            others[each.spelling] += 1
            _note_if_a_property(each, reading)
    for each in glasses:
        _add_glass(each, spectra, reading)

    if others:
        commonest = ", ".join(f"{name} ({count})" for name, count in others.most_common(5))
        count = (
            "1 object of another class was"
            if others.total() == 1
            else f"{others.total()} objects of other classes were"
        )
        reading.warn(f"{count} skipped: {commonest}{', …' if len(others) > 5 else '.'}")
    if not (reading.drafts or reading.skipped):
        reading.warn("The file holds no material or construction.")


def _has_name(source: IdfObject, reading: Reading) -> bool:
    if not source.name:
        reading.refuse(source.line, f"This {source.spelling} has no name.")
    return bool(source.name)


def _draft(kind: str, source: IdfObject, figures: layers.Figures, reading: Reading) -> Draft:
    fields = figures.fields | {"source": f"EnergyPlus input file {reading.file}"}
    return Draft(kind, fields, source.line, figures.lines, figures.faults)


def _add_opaque(source: IdfObject, reading: Reading) -> None:
    if not _has_name(source, reading):
        return
    if source.kind == "construction":
        reading.add(_draft("construction", source, layers.construction(source), reading))
        return
    figures = layers.material(source)
    for remark in figures.remarks:
        reading.warn(*remark)
    draft = _draft("material", source, figures, reading)
    draft.stated = _STATED_OF_MATERIALS
    reading.add(draft)


def _add_glass(source: IdfObject, spectra: dict[str, IdfObject], reading: Reading) -> None:
    if not _has_name(source, reading):
        return
    reading.unsupported_layers[source.name] = "Windows are not imported: build the unit from its glass types."
    if reason := panes.SCATTERING if layers.scatters(source) else layers.unreadable_optics(source):
        reading.skipped.append(Skipped("glass", printable(source.name), reason))
        return
    try:
        figures = layers.glass(source, spectra)
    except InputError as error:
        raise FormatError.of(error.problems) from None
    draft = _draft("glass", source, figures, reading)
    if figures.spectrum:
        panes.add_spectrum(draft, reading, [panes.Row(*row) for row in figures.spectrum], panes.MICROMETRE)
    for remark in figures.remarks:
        panes.note(draft, reading, *remark)
    reading.add(draft)


def _skip(source: IdfObject, reading: Reading) -> None:
    if source.kind.startswith("windowmaterial"):
        kind = "glass" if source.kind.startswith(layers.PANE) else "material"
        reason = f"Of window materials only WindowMaterial:Glazing is imported, not {source.spelling}."
    elif source.kind.startswith("material"):
        kind, reason = "material", f"A {source.spelling} is not a plain conducting layer."
    else:
        kind, reason = "construction", f"A {source.spelling} is not a plain list of opaque layers."
    reading.skipped.append(Skipped(kind, printable(source.name), reason))
    if kind != "construction":
        reading.unsupported_layers[source.name] = reason


def _note_if_a_property(source: IdfObject, reading: Reading) -> None:
    if source.kind.startswith("materialproperty:"):
        kind, owner = "material", source.name
    elif source.kind == HEAT_SOURCE:
        kind, owner = "construction", source.field(1).text
    else:
        return
    message = f"{source.spelling} is ignored: {quoted(owner)} is imported without it."
    reading.caveats.append((kind, owner, f"{reading.place(source.line)}: {message}"))
