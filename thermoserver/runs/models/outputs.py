"""A run's result, as the exact text that is hashed."""

import zlib
from collections.abc import Iterator
from contextlib import suppress
from itertools import count

from django.db import models
from django.db.models.functions import Substr

from thermoserver.core import blobs
from thermoserver.core.write_once import WriteOnce

DAMAGED_RESULT = "The stored result is missing or has been altered."
_SHORTEST_PACKED_RESULT = 2000
_SLICE = 2**21
_EFFORT = 1  # the usual 6 would save another 5 %, and hold the run's lock five times as long


class RunOutput(WriteOnce):
    run = models.OneToOneField("runs.Run", models.PROTECT, primary_key=True, related_name="output")
    plain_text = models.TextField(db_column="text", blank=True, help_text="A short result's text.")
    packed_text = models.BinaryField(null=True, help_text="A long result's text, compressed by zlib.")
    length = models.PositiveBigIntegerField(default=0, help_text="Of a long result's text.")
    packages = models.JSONField()
    worker = models.CharField(max_length=200)
    seconds = models.FloatField()
    fields_read = models.JSONField(null=True, help_text="Of its records, while calculating. Null in runs of 0.1.0.")

    def __str__(self) -> str:
        return f"result of {self.run_id}"

    @property
    def text(self) -> str:
        """The exact JSON that is hashed. A JSON column would alter floats. Empty if it cannot be unpacked."""
        try:
            return self.plain_text if self.packed_text is None else zlib.decompress(self.packed_text).decode()
        except (zlib.error, UnicodeDecodeError):
            return ""

    @text.setter
    def text(self, text: str) -> None:
        is_long = len(text) >= _SHORTEST_PACKED_RESULT
        self.plain_text, self.packed_text = ("", zlib.compress(text.encode(), _EFFORT)) if is_long else (text, None)
        self.length = len(text) if is_long else 0

    def pieces(self) -> Iterator[bytes]:
        """A long result's text, of which little is in memory at a time."""
        stored, unpacker = RunOutput.objects.filter(pk=self.pk), zlib.decompressobj()
        for start in count(1, _SLICE):
            part = Substr("packed_text", start, _SLICE, output_field=models.BinaryField())
            if not (packed := bytes(stored.values_list(part, flat=True).get() or b"")):
                break
            with suppress(zlib.error):
                while piece := unpacker.decompress(packed, _SLICE):
                    yield piece
                    packed = unpacker.unconsumed_tail
        if not unpacker.eof:
            raise blobs.DamagedBlobError(DAMAGED_RESULT)
