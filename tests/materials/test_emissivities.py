"""A glass's page says where its emissivities came from."""

import pytest

from materials.models import Record
from materials.services import importing
from tests.forms import words_in
from tests.records import new_library, put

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
        (
            HEADER + STATED + SOLAR + INFRARED,
            ["Front: 0.2, as stated in version 1 by ada (Imported from g)", "rows would give 0.118"],
        ),
        (HEADER + SOLAR, ["Back: not stated, and there are no infrared rows"]),
        (IDF, ["Front: 0.2, as stated in version 1 by ada (Imported from g)", "Back: 0.84, EnergyPlus's default"]),
    ],
    ids=["derived", "stated", "absent", "default"],
)
def test_the_page_tells_each_face_s_origin(pages, ada, text, expected):
    library = new_library(ada)
    importing.import_files(ada, library, [("g", text.encode())])
    words = words_in(pages(ada).get(Record.objects.get(library=library).page_url))
    assert all(each in words for each in expected)


def test_a_figure_that_was_typed_over_the_file_s_is_told_from_it(pages, ada):
    library = new_library(ada)
    importing.import_files(ada, library, [("g.idf", IDF.replace(",,1;", ",0.8,1;").encode())])
    for change in ({"front_emissivity": 0.1}, {"thickness": 0.006}):
        row = Record.objects.get(library=library)
        put(ada, library, row.name, row.data | change, "glass", row, "Measured")
    words = words_in(pages(ada).get(row.page_url))
    assert "Front: 0.1, as stated in version 2 by ada (Measured), in place of 0.2." in words
    assert "Back: 0.8, as stated in version 1 by ada (Imported from g.idf)." in words
