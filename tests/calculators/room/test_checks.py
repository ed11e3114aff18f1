"""Each balance notices heat or light that goes astray."""

import pytest

from calculators.physics.room import network, simulation, sunlight
from tests.calculators.room.simple_rooms import box, climate, model, side, solid


def failed_checks():
    window = {"surface": "south", "width": 2, "height": 1.5, "glazing": {"u_value": 1.2, "shgc": 0.6}}
    room = model(
        climate=climate(5, 5, 10, 600),
        box=box(side(2, solid(0.1, 1))),
        windows=[window],
        gains=[{"power": 300}],
        heating={"setpoint": 20},
    )
    return [check.name for check in room.year().checks if not check.passed]


def test_a_sound_room_passes():
    assert failed_checks() == []


@pytest.mark.parametrize(("records", "field"), [("faces", "radiant_share"), ("zone_hours", "convective_gains")])
def test_a_hundredth_of_a_gain_that_is_lost_fails_the_energy_balance(monkeypatch, records, field):
    def leaky(*arguments):
        laid_out = network.Network(*arguments)
        getattr(laid_out, records)[field] *= 0.99
        return laid_out

    monkeypatch.setattr(simulation, "Network", leaky)
    assert failed_checks() == ["energy balance"]


def test_light_that_no_face_receives_fails_the_balance_of_sunlight(monkeypatch):
    spread = sunlight._spread

    def leaky(slabs, zone, lights, beams, transmitted, *absorbed):
        return spread(slabs, zone, lights, beams, 0.999 * transmitted, *absorbed)

    monkeypatch.setattr(sunlight, "_spread", leaky)
    assert failed_checks() == ["sunlight that enters is absorbed or leaves"]
