"""Made-up rooms, read from IDF text, beside what EnergyPlus 25.2 gave for the same text."""

import pytest

from benchmarks.validation.ordinary_rooms import AIRED_BY_THE_PLANT, ROOMS
from benchmarks.validation.room_energyplus import by_room, figures
from tests.shared_files import sample

# Heating in kWh and its peak in W, and then cooling. Or the mean, lowest and highest temperature.
ENERGYPLUS = {
    "A corner office with set-back": (120, 1266, 2516, 2701),
    "A flat between others": (2991, 1862, 945, 1598),
    "A heavy classroom with shades": (987, 3551, 3948, 7570),
    "An L-shaped shop with a skylight": (3710, 9526, 9689, 10431),
    "A free-running timber cabin": (21.29, -8.16, 46.02),
    "A free-running top floor, aired at night": (11.57, -3.25, 28.67),
    "The classroom, aired by its plant": (910, 3181, 3968, 7676),
}
LIMITS = {"energy": {"rel": 0.08}, "peak": {"rel": 0.07}, "temperature": {"abs": 0.7}}


@pytest.mark.slow
@pytest.mark.parametrize("room", [*ROOMS, AIRED_BY_THE_PLANT], ids=lambda room: room.name)
def test_an_ordinary_room_agrees_with_energyplus(room):
    sample(f"weather/{room.weather}")
    for (what, ours), theirs in zip(figures(by_room(room)).items(), ENERGYPLUS[room.name], strict=True):
        assert ours == pytest.approx(theirs, **LIMITS[what.split()[-1]]), what
