"""What to tell someone who names a substance that CoolProp's pure fluids do not include."""

import re
from collections.abc import Iterable

from calculators.errors import did_you_mean
from calculators.messages import say, term
from calculators.physics.fluids.base import model_named, plain_name

# All are matched against plain names, which have no blanks, hyphens or capitals.
_GLYCOL = re.compile(r"glycol|glykol|(?<![a-z])(m[ep]g|[ep]g)(?![a-z])")
_BLEND = re.compile(r"^[a-z]*[45]\d\d[a-z]?(\W|$)|opteon|solstice|puron")  # ASHRAE's series 400 and 500, and brands
_WITHOUT_ITS_LETTER = re.compile(r"r\d{3}")
_BRINE = re.compile(
    r"incomp|brine|salt|sea|solution|aqueous|antifr|tyfocor|glycer|formate|acetate|"
    r"(calc|sod|magnes|lith|potass)ium|(na|ca|mg|li)(cl|br)"
)
_MIXTURE = re.compile(r"[&%+/\[]|mix|blend|.water|water.")


def advice_on(substance: str, pure: Iterable[str], solutions: Iterable[str]) -> str:
    """Sentences, with a leading blank. A mixture is never answered with the name of some other fluid."""
    name, known = plain_name(substance), list(pure)
    if _WITHOUT_ITS_LETTER.fullmatch(name) and (hint := did_you_mean(substance, known)):
        return hint
    if _GLYCOL.search(name):
        return " " + about_glycols()
    is_mixture = _BLEND.search(name) or _BRINE.search(name) or name in map(plain_name, solutions)
    is_slip = len(name) <= len("water") + 1 or name.startswith("heavy")
    if is_mixture or (_MIXTURE.search(name) and not is_slip):
        return " Blends and brines such as this are not covered. " + about_own_data()
    return did_you_mean(substance, known) or " " + about_own_data()


def about_glycols() -> str:
    return say(
        "For glycol in water, name MEG (ethylene) or MPG (propylene), and give its {fraction}. Other blends and brines "
        "are not covered. {own_data}",
        fraction=term("mass_fraction", "mass fraction"),
        own_data=about_own_data(),
    )


def about_own_data() -> str:
    return (
        "Give measured properties in a fluid of the model "
        + model_named("table")
        + " or "
        + model_named("constant")
        + "."
    )
