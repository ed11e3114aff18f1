"""The months by their names, as people write them in the commoner languages."""

import unicodedata

_MONTHS = (
    "january jan januar janner janvier janv enero gennaio janeiro januari ene gen",
    "february feb februar fevrier fevr febrero febbraio fevereiro februari fev",
    "march mar marz mrz mars marzo marco maart mrt",
    "april apr avril abril aprile avr abr",
    "may mai mayo maggio maio mei maj mag",
    "june jun juni juin junio giugno junho giu",
    "july jul juli juillet juil julio luglio julho lug",
    "august aug aout agosto augustus augusti ago",
    "september sep sept septembre septiembre settembre setembro set",
    "october oct oktober okt octobre octubre ottobre outubro ott",
    "november nov novembre noviembre novembro",
    "december dec dezember dez decembre diciembre dicembre dezembro dic",
)
MONTHS = {word: number for number, words in enumerate(_MONTHS, 1) for word in words.split()}


def month_named(word: str) -> int | None:
    """1 for "January", "Jän." or "janv"."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", word).casefold() if not unicodedata.combining(c))
    return MONTHS.get(plain.strip("."))
