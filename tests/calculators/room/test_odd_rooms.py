"""Odd but valid rooms keep their balances, and stay between the temperatures that drive them."""

import numpy as np
import pytest

import calculators
from calculators.physics.room.building import SIDES
from tests.calculators.room.simple_rooms import climate, model, solid, year


class Dice:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)

    def pick(self, *choices):
        return choices[self.random.integers(len(choices))]

    def between(self, least, most):
        return float(np.exp(self.random.uniform(np.log(least), np.log(most))))

    def share(self):
        return self.pick(0.0, 1.0, self.random.random(), self.random.random())

    def layer(self):
        heavy = solid(self.between(1e-4, 1), self.between(0.02, 200), self.between(10, 8000))
        return self.pick(heavy, heavy, {"resistance": self.pick(0, self.between(0.01, 30))}, {"air_gap": 0.02})

    def side(self, *outsides):
        finish = ("absorptance", "inside_absorptance", "emissivity", "inside_emissivity")
        return {name: self.share() for name in finish} | {
            "construction": {"layers": [self.layer() for _ in range(self.pick(1, 2, 4))]},
            "outside": self.pick(*outsides or ("outdoors", "sheltered", "adiabatic", "ground", {"temperature": 5})),
            "inside_coefficient": self.pick(None, None, self.between(0.01, 1e4)),
            "outside_coefficient": self.pick(None, None, self.between(1, 1e4)),
        }

    def window(self, surface, width, height):
        passed = self.share()
        blind = {
            "position": self.pick("inside", "outside"),
            "transmittance": passed,
            "closes_above": self.pick(None, 200),
        }
        return {
            "surface": surface,
            "width": width * self.pick(1, 0.5),
            "height": height * self.pick(1, 0.5),
            "glazing": {"u_value": self.between(0.3, 6.05), "shgc": self.share()},
            "frame": self.pick(None, {"u_value": self.between(0.5, 5.8), "fraction": 0.3}),
            "overhang": self.pick(None, {"depth": self.pick(0, 1, 100), "gap": self.pick(0, 1)}),
            "fins": self.pick(None, {"depth": self.pick(0, 1, 100)}),
            "blind": self.pick(None, blind | {"reflectance": (1 - passed) * self.share()}),
        }

    def room(self):
        length, width, height = (self.between(0.1, 60) for _ in range(3))
        size = {"length": length, "width": width, "height": height, "rotation": self.random.uniform(-360, 360)}
        sides = {name: self.side() for name in SIDES} | {name: self.side("outdoors") for name in ("south", "roof")}
        spaces = []
        if self.pick(True, False):
            sides["north"] = self.side({"space": "annex"})
            annex = size | {name: self.side() for name in SIDES} | {"south": "shared", "east": self.side("outdoors")}
            spaces.append({"name": "annex", "box": annex, "windows": [self.window("east", width, height)]})
        setpoints = [self.pick(None, 12, 20) for _ in range(24)]
        return {
            "climate": climate(10, 8, 12, 700, self.pick(-89.0, -35.0, 0.0, 52.0)),
            "box": size | sides,
            "spaces": spaces,
            "windows": [self.window("south", length, height), self.window("roof", length, width)][: self.pick(0, 1, 2)],
            "internal_mass": self.pick([], [{"construction": {"layers": [self.layer()]}, "area": 10 * length * width}]),
            "infiltration": self.pick(0, self.between(0.01, 100)),
            "ventilation": self.pick([], [{"air_changes": self.between(0.1, 1000), "above": self.pick(None, 5, 24)}]),
            "gains": self.pick([], [{"power": 20 * length * width, "radiant_fraction": self.share()}]),
            "heating": self.pick(None, {"setpoint": setpoints, "ramp": self.pick(0, 1000, 86400)}),
            "cooling": self.pick(None, {"setpoint": self.pick(20, 26), "capacity": self.pick(None, 0, 100)}),
            "time_step": self.pick(3600, 3600, 1800, 720),
        }


def check_room(seed):
    inputs = Dice(seed).room()
    found = year(**inputs)
    assert found.air_temperature.min() > -10.001  # neither the air nor the sky is ever colder
    assert min(found.heating.min(), found.cooling.min(), found.transmitted_solar.min()) >= 0
    assert not found.unmet_heating.any()
    calculators.calculate("room", inputs)  # with its design days


@pytest.mark.parametrize("seed", range(20))
def test_a_random_room_keeps_its_balances(seed):
    check_room(seed)


def test_a_wall_in_two_hundred_pieces_is_the_same_wall():
    wall = {"construction": {"layers": [solid(0.1, 0.04, 30), solid(0.1, 1)]}, "azimuth": 180, "inside_emissivity": 0}

    def room(pieces):
        parts = [wall | {"name": f"{n}", "area": 300 / pieces, "tilt": (0, 90, 90, 180)[n % 4]} for n in range(pieces)]
        return year(surfaces=parts, volume=300, climate=climate(10, 8, 12, 700), heating={"setpoint": 20})

    assert room(200).heating == pytest.approx(room(4).heating, abs=1e-6)


def test_what_is_kept_from_one_room_does_not_spoil_the_next():
    first, second = Dice(3).room(), Dice(3).room() | {"ground_reflectance": 0.7}
    before = model(**first).year()
    assert model(**second).year().surfaces[2].incident_solar > before.surfaces[2].incident_solar
    after = model(**first).year()
    assert np.array_equal(after.air_temperature, before.air_temperature)
