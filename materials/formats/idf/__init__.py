"""EnergyPlus input: materials, constructions and glass."""

from materials.formats.idf import epjson, reader, writer
from materials.formats.registry import FileFormat

IDF = FileFormat(
    title="EnergyPlus IDF",
    recognises=reader.recognises,
    read=reader.read,
    order=90,
    write=writer.write,
    media_type="text/plain; charset=utf-8",
    kinds=("material", "construction"),
)
EPJSON = FileFormat(title="EnergyPlus epJSON", recognises=epjson.recognises, read=epjson.read, order=15)
