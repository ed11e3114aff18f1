"""What to write in place of a name that is unknown, or that several records or libraries have."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet
from django.db.models.functions import Length

from calculators.errors import did_you_mean, quoted
from materials.models import Library, Record
from materials.services import trade_words
from thermoserver.core.names import name_key
from thermoserver.core.text_search import words_of

_MOST_NAMES_COMPARED = 3000
_MOST_CANDIDATES_LISTED = 10


def described(library: Library) -> str:
    return f"the library {quoted(library.name)} of {library.holder}"


def choices(rows: list[Record], name: str) -> str:
    """What to write in place of `name`: full names where they tell the records apart."""
    distinct = len({name_key(row.full_name) for row in rows} - {name_key(name)}) == len(rows)
    return one_of(repr(row.full_name) for row in rows) if distinct else ids_of_records(rows)


def ids_of_records(rows: Iterable[Record]) -> str:
    return one_of(f"'{row.pk}' ({row.full_name}, {row.library.holder})" for row in rows)


def ids_of_libraries(libraries: Iterable[Library]) -> str:
    return one_of(f"'{library.pk}' ({library.holder})" for library in libraries)


def one_of(choices: Iterable[str]) -> str:
    return " or ".join(sorted(choices)[:_MOST_CANDIDATES_LISTED])


def nearest(visible: QuerySet[Record], name: str) -> str:
    if trade_words.is_trade_word(name):
        meant = visible.filter(trade_words.in_name(words_of(name))).order_by(Length("key"), "key")
        if plainest := meant.values_list("name", flat=True).first():
            return did_you_mean(plainest, [plainest])
    names = visible.order_by().values_list("library__name", "name")
    pairs = list(names[:_MOST_NAMES_COMPARED])
    if len(pairs) == _MOST_NAMES_COMPARED:
        bare = name_key(name.rpartition("/")[2])
        alike = Q(key__contains=bare) | Q(key__startswith=bare[:4]) | Q(key__endswith=bare[-4:])
        pairs = list(names.filter(alike)[:_MOST_NAMES_COMPARED])
    known = [record for _, record in pairs]
    return did_you_mean(name, known + [f"{library}/{record}" for library, record in pairs if "/" in name])
