"""Headings that are known by the words in them, in whatever order: "Daily solar radiation - horizontal"."""

import re
from typing import NamedTuple

from materials.formats.sheets.vocabulary import plain

_SUNSHINE = re.compile(
    r"radia|irrad|insola|irraggia|strahlung|straling|rayonnement|ensoleillement|promieniowanie|\bghi\b|радиаци|инсоляци"
    r"|辐射|辐照|日射|\b(?:solar|sun|global|horizontal).*(?:wh?|j|btu) ?(?:/|per|m2|ft2)"
)
_TEMPERATURE = re.compile(r"temperat|\btemp\b|\bt ?(?:avg|mean|air|amb|ext|2m)\b|dry ?bulb|температур|气温|気温|温度")
_OTHER_QUANTITY = {
    "irradiance": re.compile(
        r"diffus|difus|dire[ck]t|dirett|beam|\b(?:dni|dhi|gti|poa|net|uv|max|min)\b|tilt|inclin|geneigt|normal|vertical"
        r"|vertikal|senkrecht|facade|array|\b(?:south|north|east|west|sud|nord|ost)\b|clear ?sky|extrater|infrared"
        r"|long ?wave|gegenstrahlung|duration|dauer|absorp|reflec|transm|resist|coeff"
    ),
    "air_temperature": re.compile(
        r"\b(?:max|min(?!d)|high|low)|earth|ground(?! level)|soil|boden|\bdew|wet ?bulb|\bsky|water|mains|indoor"
        r"|inside|innen|interi|range|amplitude|design|service|surface|coeff"
    ),
}
_BANDS = {
    "solar": re.compile(r"\bsol|energ|\b[trτρ] ?e\b"),
    "visible": re.compile(r"\bvis|light|lumin|licht|\b[trτρ] ?v\b"),
}
_FACES = {
    "front": re.compile(r"front|\bout|\bext|aussen|vorder|\b[f1]\b"),
    "back": re.compile(r"back|rear|\bin(?:side|door|ner|nen|t|$)|ruck|\b[b2]\b"),
}
_MODIFIER_AT = re.compile(
    r"(?:\bk ?(?:θ|τα|ta|b|dir|theta)?|\biam|angle (?:modifier|factor|correction)|winkel\w*faktor)"
    r"\D{0,20}?(?<![\d.])([1-8][05])(?![\d.])"
)
_PER_INCH = re.compile(r"r\W*(?:value)?[ (]*(?:per |/ ?)in(?:ch)?\b")
USUAL_ANGLE = 50
"""Degrees. Data sheets give a collector's incidence angle modifier there."""


class Phrase(NamedTuple):
    key: str
    unit: str = ""
    """That which the words imply."""
    remoteness: int = 0
    """Of several columns for one field, the least remote is used."""


def phrase_in(heading: str, kind: str) -> Phrase | None:
    text = _words(heading)
    match kind:
        case "climate":
            signs = {"irradiance": _SUNSHINE, "air_temperature": _TEMPERATURE}
            return next((Phrase(key) for key, sign in signs.items() if sign.search(text)), None)
        case "glass":
            return _of_glass(re.sub(r"[^\w ]|\bin %", " ", text).strip())
        case "collector" if angle := angle_in(heading):
            return Phrase("incidence_modifier", remoteness=abs(angle - USUAL_ANGLE))
        case "material" | "construction" if _PER_INCH.match(text):
            return Phrase("resistivity", "h·ft²·°F/(Btu·in)")
    return None


def names_another_quantity(heading: str, key: str) -> bool:
    """As "Radiation, diffuse" and "Temperature of the soil" do."""
    return key in _OTHER_QUANTITY and bool(_OTHER_QUANTITY[key].search(_words(heading)))


def angle_in(heading: str) -> int | None:
    """50 for "K50", "Kθ(50°)" or "IAM at 50°"."""
    found = _MODIFIER_AT.search(_words(heading))
    return int(found[1]) if found else None


def _words(heading: str) -> str:
    return plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})|[_-]", " ", heading))


def _of_glass(text: str) -> Phrase | None:
    band, face = (_only(signs, text) for signs in (_BANDS, _FACES))
    if re.search("emissi|emitt", text):
        return Phrase(f"{face}_emissivity") if face and not re.search(r"normal\b", text) else None
    if not band or re.search(r"total|gesamt|diffus|\buv\b|thermal", text):
        return None
    if re.search(r"refle|rifle|^[rρ] ?[ev]\b", text):
        return Phrase(f"{band}_{face}_reflectance") if face else None
    return Phrase(f"{band}_transmittance") if re.search(r"tran?sm|^[tτ] ?[ev]\b", text) else None


def _only(signs: dict[str, re.Pattern[str]], text: str) -> str | None:
    found = [name for name, sign in signs.items() if sign.search(text)]
    return found[0] if len(found) == 1 else None
