import pytest
from django.urls import reverse

from calculators import InputError
from materials.models import Record
from materials.services import trade_words
from materials.services.lookup import Finder
from materials.services.searching import records_by_words
from tests.records import new_library, put

pytestmark = pytest.mark.both_databases

FIRST_OFFERED = {
    "rockwool": "Mineral wool",
    "Rock Wool": "Mineral wool",
    "rockw": "Mineral wool",
    "dense rockwool": "Dense mineral wool",
    "plasterboard": "Plasterboard",
    "drywall": "Gypsum board",
    "Celotex®": "PIR",
    "styrofoam": "EPS",
    "breeze block": "Concrete block",
    "breeze blocks": "Concrete block",
    "lightweight breeze-block": "Lightweight concrete block",
    "OSB": "OSB",
    "fiberglass": "Glass wool",
    "aluminum": "Aluminium",
    "cross laminated timber": "CLT",
    "cross laminated": "CLT",
    "woodfibre": "Wood fibre insulation batt",
    "lime render": "Lime plaster",
    "vapor barrier": "Polyethylene sheet 0.15 mm",
}


def names(typed):
    return set(records_by_words(Record.objects.all(), typed).values_list("name", flat=True))


def test_the_picker_offers_the_plainest_record_first(ada, pages):
    client, url = pages(ada), reverse("admin:pick", args=["material"])
    first = {typed: client.get(url, {"search": typed}).json()["matches"][0]["name"] for typed in FIRST_OFFERED}
    assert first == FIRST_OFFERED


def test_each_search_finds_a_teams_own_records_too(ada, pages, api):
    put(ada, new_library(ada), "Mineral wool 35")
    assert "Mineral wool 35" in pages(ada).get(reverse("admin:search"), {"q": "rockwool"}).text
    assert "Mineral wool 35" in pages(ada).get(reverse("admin:materials_record_changelist"), {"q": "rockwool"}).text
    [listed] = api(ada).get("/api/v1/materials/", {"search": "rockwool", "library": "Office"}).json()["results"]
    assert listed["name"] == "Mineral wool 35"


@pytest.mark.parametrize("typed", ["MEG 30", "ethylene glycol 30%"])
def test_a_glycol_is_found_as_people_write_it(ada, typed):
    assert names(typed) == {"Ethylene glycol 30 %"}


@pytest.mark.parametrize(("name", "advice"), [("R454B", "needs a table"), ("INCOMP::MEG-20%", "its mass_fraction")])
def test_a_fluid_that_no_library_has_gets_a_way_forward(ada, name, advice):
    with pytest.raises(InputError, match=advice):
        Finder(ada).row("fluid", name)


def test_a_trade_word_finds_no_strangers(ada):
    put(ada, new_library(ada), "Stone steps")
    assert "Stone steps" not in names("styrofoam")
    assert all("stone" in name.lower() for name in names("stone"))
    assert names("rockwool brick") == set()


def test_a_trade_word_is_no_name_but_gets_a_hint(ada):
    with pytest.raises(InputError, match=r"no material called 'Rockwool'\. Did you mean 'Mineral wool'\?"):
        Finder(ada)("material", "Rockwool")


def test_every_trade_word_finds_a_starter_record(db):
    words = [word for words in trade_words.WORDS_FOR.values() for word in words.split(", ")]
    assert [word for word in words if not names(word)] == []
