"""A glass's page says where its emissivities came from."""

import pytest

from materials.models import Record
from materials.services import importing
from tests.forms import words_in
from tests.records import new_library

SOLAR = "".join(f"{w / 10} 0.6 0.1 0.1\n" for w in range(3, 26))
INFRARED = "".join(f"{w} 0 0.9 0.1\n" for w in (5, 10, 25))
HEADER = "{ Units, Wavelength Units } SI Microns\n{ Thickness } 4\n{ Conductivity } 1\n"
STATED = "{ Emissivity, front back } Emis= 0.2 0.84\n"
IDF = "WindowMaterial:Glazing,G,SpectralAverage,,0.004,0.8,0.07,0.07,0.9,0.08,0.08,0,0.2,,1;"


# A normal emissivity of 0.1 is a hemispherical one of 0.1175 for a coating, by NFRC 301's polynomial.
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (HEADER + SOLAR + INFRARED, ["Front: 0.118, derived from the spectrum's infrared rows"]),
        (HEADER + STATED + SOLAR + INFRARED, ["Front: 0.2, as stated in its file", "rows would give 0.118"]),
        (HEADER + SOLAR, ["Back: not stated, and there are no infrared rows"]),
        (IDF, ["Front: 0.2, as stated in its file", "Back: 0.84, EnergyPlus's default"]),
    ],
    ids=["derived", "stated", "absent", "default"],
)
def test_the_page_tells_each_face_s_origin(pages, ada, text, expected):
    library = new_library(ada)
    importing.import_files(ada, library, [("g", text.encode())])
    words = words_in(pages(ada).get(Record.objects.get(library=library).page_url))
    assert all(each in words for each in expected)
