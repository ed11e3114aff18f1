"""EnergyPlus input files: opaque materials, the constructions made of them, and glazing."""

import re
from collections import Counter

from calculators.errors import Problem, quoted
from calculators.idf.objects import LAYER_CLASSES, has_macros, read_objects, without_comments
from calculators.records.labels import about
from calculators.records.material import VAPOUR_FIELDS, AnyMaterial
from materials.formats.contents import Draft, Field, Reading, Skipped
from materials.formats.idf import glazing
from materials.formats.text import printable, to_number

_ABSORPTANCES = ("thermal_absorptance", "solar_absorptance", "visible_absorptance")
_MATERIAL_FIELDS = {
    "material": ("roughness", "thickness", "conductivity", "density", "specific_heat", *_ABSORPTANCES),
    "material:nomass": ("roughness", "resistance", *_ABSORPTANCES),
    "material:airgap": ("resistance",),
}
_UNUSED_ABSORPTANCES = ("thermal_absorptance", "visible_absorptance")
_LOWEST_SPECIFIC_HEAT = 100
"""J/(kg·K), in EnergyPlus. An absorptance this large is a specific heat that an extra comma has pushed along."""

_KNOWN_OBJECT = re.compile(rf"(?:^|;)[ \t]*(?:{LAYER_CLASSES}|version|building|zone)\s*,", re.IGNORECASE | re.MULTILINE)
_STATED_OF_MATERIALS = frozenset(AnyMaterial.model_fields) - {"source", "notes", *VAPOUR_FIELDS}


def recognises(text: str) -> bool:
    return bool(_KNOWN_OBJECT.search(without_comments(text)))


def recognises_whole(text: str) -> bool:
    """It also ends as an object does."""
    return without_comments(text).rstrip().endswith(";") and recognises(text)


def read(text: str, reading: Reading) -> None:
    others: Counter[str] = Counter()
    of_glass: dict[str, list[list[Field]]] = {glazing.PANE: [], glazing.SPECTRUM: []}
    if has_macros(text):
        reading.warn("Macro lines (##) were ignored. Import any included files together with this one.")
    for each in read_objects(text, reading.refuse):
        spelling, kind = each.spelling, each.kind
        if kind in of_glass:
            of_glass[kind].append([Field(spelling, each.line), *each.fields])
            continue
        if re.fullmatch(LAYER_CLASSES, kind):
            _read_object(kind, [Field(spelling, each.line), *each.fields], reading)
            continue
        others[spelling] += 1
        if kind.startswith("materialproperty:"):
            _note_ignored_property("material", 1, [Field(spelling, each.line), *each.fields], reading)
        elif kind == "constructionproperty:internalheatsource":
            _note_ignored_property("construction", 2, [Field(spelling, each.line), *each.fields], reading)
    glazing.read(of_glass[glazing.PANE], of_glass[glazing.SPECTRUM], reading)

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


def _read_object(kind: str, fields: list[Field], reading: Reading) -> None:
    heading, *rest = fields
    name, values = (rest[0].text if rest else ""), rest[1:]
    if kind != "construction" and kind not in _MATERIAL_FIELDS:
        _skip(heading.text, name, reading)
    elif not name:
        reading.refuse(heading.line, f"This {printable(heading.text)} has no name.")
    else:
        common = {"name": name, "source": f"EnergyPlus input file {reading.file}"}
        draft = Draft(kind.partition(":")[0], common, heading.line, {"name": rest[0].line})
        if kind == "construction":
            _add_layers(draft, values)
        else:
            draft.stated = _STATED_OF_MATERIALS
            _add_properties(draft, _MATERIAL_FIELDS[kind], values, reading)
        reading.add(draft)


def _skip(class_name: str, name: str, reading: Reading) -> None:
    lowered = class_name.lower()
    if lowered.startswith("windowmaterial"):
        kind = "glass" if lowered.startswith("windowmaterial:glazing") else "material"
        reason = f"Of window materials only WindowMaterial:Glazing is imported, not {printable(class_name)}."
    elif lowered.startswith("material"):
        kind, reason = "material", f"A {printable(class_name)} is not a plain conducting layer."
    else:
        kind, reason = "construction", f"A {printable(class_name)} is not a plain list of opaque layers."
    reading.skipped.append(Skipped(kind, printable(name), reason))
    if kind != "construction":
        reading.unsupported_layers[name] = reason


def _add_layers(draft: Draft, layers: list[Field]) -> None:
    draft.fields["layers"] = [{"material": layer.text} for layer in layers]
    for index, layer in enumerate(layers):
        path = f"layers.{index}.material"
        draft.field_lines[path] = layer.line
        if not layer.text:
            draft.faults.append(Problem(path, "The layer's name is empty."))


def _add_properties(draft: Draft, names: tuple[str, ...], values: list[Field], reading: Reading) -> None:
    if len(values) > len(names):
        hint = "Is there a decimal comma, a comma in the name, or a comma in place of the semicolon?"
        draft.faults.append(Problem("", f"It has {len(values)} fields after its name, not {len(names)}. {hint}"))
    given = dict(zip(names, values, strict=False))
    for name in names:
        text, line = given.get(name, ("", draft.line))
        draft.field_lines[name] = line
        number = to_number(text)
        if name == "roughness":
            if number is not None and not number.is_integer():
                draft.faults.append(Problem(name, f"A word such as Rough is missing before {text[:30]}."))
        elif not text:
            if name not in _ABSORPTANCES:
                draft.faults.append(Problem(name, "This is required."))
        elif name in _UNUSED_ABSORPTANCES and (number is None or number < 0 or 1 < number < _LOWEST_SPECIFIC_HEAT):
            problem = Problem(name, f"{quoted(text)} is not between 0 and 1, and was left out.")
            reading.warn(about("material", draft.fields["name"], problem), line)
        elif number is None:
            draft.faults.append(Problem(name, f"{quoted(text)} is not a number."))
        else:
            draft.fields[name] = number
    if "resistance" in names and "resistance" not in draft.fields:
        draft.fields["resistance"] = "unreadable"  # or validation would ask for the properties of a solid


def _note_ignored_property(kind: str, owner_index: int, fields: list[Field], reading: Reading) -> None:
    if owner_index < len(fields):
        heading, owner = fields[0], fields[owner_index].text
        message = f"{printable(heading.text)} is ignored: {quoted(owner)} is imported without it."
        reading.caveats.append((kind, owner, f"{reading.place(heading.line)}: {message}"))
