"""How materials look in drawings and swatches. A texture is a guess for the eye, and shapes no number."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

TEXTURES = (
    *("masonry", "block", "concrete", "stone", "plaster", "timber", "board", "insulation", "foam", "membrane"),
    *("metal", "glass", "soil", "solid", "resistance", "water", "air", "gas", "outside", "inside"),
)
"""``solid`` is any other material, and ``resistance`` a layer known by that alone. The last two are surroundings."""

_BEST_INSULANT_CONDUCTS = 0.075  # W/(m·K): just under the lightest aerated concrete
LEAST_METAL_CONDUCTS = 10
_FOAMS = re.compile(r"\b([ex]ps|pir|pur?)\b|foam|styr|ureth|cyanur|phenol|cellular|schaum|mousse|vacuum|board")
_FIBRES = re.compile(r"wool|fib|wolle|faser|laine")
# In English, German and French. The first that fits wins, so "concrete block" stands before "concrete".
_BY_NAME = [
    (texture, re.compile(words))
    for texture, words in (
        ("air", r"\bair (gap|space|layer)|luftschicht|lame d.air"),
        ("plaster", r"plaster|gypsum|render|stucco|mortar|drywall|putz|gips|mörtel|plâtre|enduit"),
        ("insulation", r"insulation|wool|perlite|vermiculite|straw|dämm|isolant"),
        ("membrane", r"membran|bitum|felt|asphalt|epdm|vapou?r|barrier|foil|polyethylene|rubber|folie|bahn|dampf"),
        ("block", r"block|aerated|\baac\b|\bcmu\b|porenbeton|kalksand|parpaing"),
        ("masonry", r"brick|masonry|clay tile|ceramic|terracotta|ziegel|klinker|mauerwerk|brique"),
        ("concrete", r"concrete|screed|terrazzo|b[eé]ton|estrich|chape"),
        ("board", r"board|plywood|\b(osb|mdf)\b|sheathing|sperrholz|platte|panneau"),
        ("timber", r"wood|timber|lumber|\b(oak|pine|fir|clt)\b|spruce|cedar|larch|holz|fichte|\bbois\b"),
        ("stone", r"stone|marble|slate|basalt|granite|\brock\b|stein|marmor|pierre"),
        ("soil", r"soil|earth|\bsand\b|clay|gravel|\bsilt\b|loam|erdreich|\bkies|lehm"),
        ("glass", r"\bglass?\b|\bverre\b"),
        ("water", r"^(water|wasser|eau)$"),
    )
]


def texture_of(material: Mapping[str, Any]) -> str:
    """`material` has a material record's fields. Figures that leave no doubt count first, and then its name."""
    if material.get("resistance") == 0:
        return "membrane"
    figures = (material.get(key) for key in ("conductivity", "density", "specific_heat"))
    return _texture(str(material.get("name") or ""), *(x if isinstance(x, int | float) else 0 for x in figures))


@lru_cache(maxsize=1024)
def _texture(name: str, conductivity: float, density: float, specific_heat: float) -> str:
    name = name.casefold()
    if conductivity >= LEAST_METAL_CONDUCTS:
        return "metal"
    if 0 < density < 2:
        return "air"
    if 0 < conductivity < _BEST_INSULANT_CONDUCTS and not re.search(r"carpet|tile|teppich", name):
        return "foam" if _FOAMS.search(name) and not _FIBRES.search(name) else "insulation"
    if named := next((texture for texture, words in _BY_NAME if words.search(name)), None):
        return named
    if not conductivity:
        return "resistance"
    if conductivity <= 0.2 and 300 <= density <= 800 and specific_heat >= 1200:
        return "timber"
    return "concrete" if conductivity >= 1.2 and density >= 1900 else "solid"
