"""What builders and merchants call things. Each word stands for parts of records' names, in any library.

A brand finds the kind of product that it is best known for, never the maker's own figures.
"""

import re
from functools import cache

from django.db.models import Q

from thermoserver.core.text_search import words_of

WORDS_FOR = {
    "mineral wool": "rockwool, rock wool, stone wool, slag wool, mineral fibre, roxul, paroc, steinwolle, mineralwolle",
    "glass wool": "fibreglass, glass fibre, isover, earthwool, loft roll, glaswolle",
    "plasterboard, gypsum board": "plasterboard, gypsum board, drywall, sheetrock, wallboard, gyproc, gyprock, rigips",
    "fibre-reinforced gypsum board": "fermacell, gypsum fibreboard",
    "gypsum plaster": "skim",
    "pir, pur board": "celotex, polyiso, polyisocyanurate, kingspan, recticel, ecotherm, xtratherm",
    "pur, polyurethane foam": "polyurethane, pur, pu foam, spray foam",
    "phenolic": "kooltherm, kingspan, resol",
    "eps": "expanded polystyrene, polystyrene, styropor, styrofoam, beadboard, jablite, neopor",
    "xps": "extruded polystyrene, polystyrene, styrofoam, styrodur, foamular",
    "cellular glass": "foamglas, foam glass",
    "cellulose": "warmcel, isofloc",
    "wood fibre insulation": "woodfibre, pavatex, steico, gutex, holzfaser",
    "wood wool": "heraklith",
    "calcium silicate board": "calsitherm, calsil",
    "calcium silicate brick": "sand-lime brick, kalksandstein",
    "concrete block": "breeze block, cinder block, cmu, blockwork, besser block",
    "aerated concrete": "aircrete, aac, thermalite, celcon, ytong, hebel, porenbeton",
    "expanded clay, expanded-clay": "leca",
    "old brick": "historic brick, heritage brick, victorian brick, stock brick",
    "cement render, stucco, mortar or render": "render, stucco, roughcast, pebbledash",
    "lime plaster": "lime render",
    "fibre cement": "hardie, hardiplank, eternit, cement board",
    "osb": "oriented strand board, sterling board",
    "particleboard": "chipboard",
    "mdf": "medium-density fibreboard",
    "hardboard": "masonite",
    "clt": "cross-laminated timber, cross-laminated, crosslam, x-lam, mass timber",
    "softwood": "timber, lumber, pine, spruce, glulam",
    "hardwood, oak": "timber",
    "polyethylene sheet": "vapour barrier, vapour control layer, vapour retarder, vcl, dpm, damp-proof membrane, "
    "polythene, visqueen, membrane",
    "breather membrane": "tyvek, housewrap, wrb, roofing underlay",
    "bitumen felt": "roofing felt, torch-on, tar paper",
    "pvc": "upvc, vinyl",
    "acrylic, pmma": "perspex, plexiglas",
    "ptfe": "teflon",
    "polyamide": "nylon",
    "externally insulated": "ewi, etics, eifs",
    "internally insulated": "iwi, dry lining",
    "steel-stud": "sfs, metal stud, light gauge steel, steel frame",
    "double glazing": "double glazed, dgu, igu, sealed unit",
    "triple glazing": "triple glazed, tgu, igu, sealed unit",
    "single glazing": "single glazed",
    "blind, screen, shutter": "shade, shading",
    "metal frame, aluminium frame": "aluminium frame",
    "softwood frame, hardwood frame": "wooden frame, wood frame",
    "passive-house": "passivhaus",
    "ground slab": "slab on grade, slab on ground, ground floor",
    "ethylene glycol": "meg, monoethylene glycol, antifreeze",
    "propylene glycol": "mpg, monopropylene glycol, antifreeze",
}
_BRITISH = {"fiber": "fibre", "vapor": "vapour", "aluminum": "aluminium"}
_LONGEST_PHRASE = 3
_SHORTEST_START = 4
"""Letters from which a word that is still being typed counts."""


def in_name(words: list[str]) -> Q:
    """Records whose name has all `words`, each as typed or as part of a trade word. They come from `words_of`."""
    ways = [_has_in_either_spelling(word) for word in words]
    for start in range(len(words)):
        for end in range(start + 1, min(start + _LONGEST_PHRASE, len(words)) + 1):
            for name in _names_for("".join(words[start:end]), is_unfinished=end == len(words)):
                for index in range(start, end):
                    ways[index] |= _has_whole_words(name)
    return Q(*ways)


def is_trade_word(text: str) -> bool:
    return _squeezed("".join(words_of(text))) in _meanings()


def _names_for(typed: str, *, is_unfinished: bool) -> list[str]:
    typed = _squeezed(typed)
    if is_unfinished and len(typed) >= _SHORTEST_START and typed not in _meanings():
        fits = [word for word, head in _heads().items() if _begins(word, typed, head) or f"{word}s" == typed]
    else:
        fits = [typed]
    return sorted({name for word in fits for name in _meanings().get(word, ())})


def _begins(word: str, typed: str, head: int) -> bool:
    """A phrase must be typed into its last word: "steel" alone does not ask for "steel frame"."""
    return len(typed) > head and word.startswith(typed)


def _has_in_either_spelling(word: str) -> Q:
    spellings = {word, _british(word), re.sub(r"(?<=\d)%", " %", word)}
    return Q(*(("key__icontains", each) for each in sorted(spellings)), _connector=Q.OR)


def _has_whole_words(name: str) -> Q:
    """So "eps" is not found in "steps". The plain test comes first, since SQLite calls Python for the other."""
    return Q(key__contains=name, key__regex=f"(^|[^a-z]){re.escape(name)}([^a-z]|$)")


@cache
def _meanings() -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for names, words in WORDS_FOR.items():
        for word in words.split(", "):
            found.setdefault(_squeezed(word), set()).update(names.split(", "))
    return found


@cache
def _heads() -> dict[str, int]:
    """How many letters of each word come before its last blank."""
    phrases = sorted((word for words in WORDS_FOR.values() for word in words.split(", ")), key=len, reverse=True)
    return {_squeezed(phrase): len(_squeezed(phrase.rpartition(" ")[0])) for phrase in phrases}


def _squeezed(text: str) -> str:
    """So that "rock wool", "rock-wool" and "rockwool" are one word."""
    return _british(re.sub(r"[\s,®™-]", "", text))


def _british(word: str) -> str:
    for american, british in _BRITISH.items():
        word = word.replace(american, british)
    return word
