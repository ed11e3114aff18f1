"""The worked project, from the files that `examples` writes to the package's second revision."""

import json

import pytest

from thermoserver.package_file import command as package_file
from thermoserver.runs.models import Run

pytestmark = pytest.mark.slow

PROJECT, WOOL = "Example school", "Example school/School wall insulation"


def wall_u_value(conductivity):
    """By ISO 6946."""
    return 1 / (0.04 + 0.010 / 0.72 + 0.18 / conductivity + 0.200 / 2.3 + 0.013 / 0.57 + 0.13)


def values(ids):
    return {step: Run.objects.get(pk=run).result["values"] for step, run in ids.items()}


def test_a_corrected_material_reaches_the_cost_of_heat_and_the_next_revision(commands, tmp_path, capsys):
    def verified(file):
        assert package_file.verify_file(file, None, as_json=True)
        return json.loads(capsys.readouterr().out)

    commands.command("examples")
    file = tmp_path / "examples" / "school" / "project.toml"
    file.write_text(file.read_text(encoding="utf-8").replace("samples = 32", "samples = 8"), encoding="utf-8")
    loaded = commands.json("project", "load", file)
    first, before = loaded["steps"], values(loaded["steps"])
    warnings = [
        each for step in first.keys() - {"spread"} for each in Run.objects.get(pk=first[step]).result["warnings"]
    ]
    assert [each for each in warnings if each.get("level") != "note"] == []
    assert before["wall"]["u_value"] == pytest.approx(wall_u_value(0.034), rel=1e-6)
    table = Run.objects.get(pk=first["classroom"]).result["tables"]["surfaces"]
    surfaces = dict(zip(table["name"], table["u_value"], strict=True))
    for surface, step, allowed in (("south", "wall", 1e-6), ("roof", "roof", 1e-6), ("floor", "floor", 0.01)):
        assert surfaces[surface] == pytest.approx(before[step]["u_value"], rel=allowed)
    assert before["classroom"]["tm52"] == "passes"
    estate = 10 * (14 * before["classroom"]["heating_energy"] + 6000)
    assert before["store"]["heating_energy"] == pytest.approx(estate, rel=1e-6)
    assert commands.json("project", "load", file)["package"] == loaded["package"]
    commands.command("package", PROJECT, "a.pdf", "--stored")
    found = verified("a.pdf")
    assert (found["ok"], found["package"]["revision"], len(found["runs"])) == (True, "A", 9)

    commands.command("record", "change", WOOL, "--set", "conductivity=0.040", "--reason", "As delivered")
    assert "out of date" in commands.command("package", PROJECT, "b.pdf", code=2).stderr
    reruns = {each["id"]: each["rerun"] for each in commands.json("impact", WOOL, "--rerun")["runs"]}
    second = {step: reruns[run] for step, run in first.items() if run in reruns}
    assert first.keys() - second.keys() == {"roof", "floor", "window"}
    after = values(second)

    def rise(step, name):
        return after[step][name] - before[step][name]

    assert after["wall"]["u_value"] == pytest.approx(wall_u_value(0.040), rel=1e-6)
    opaque = (9 + 7) * 3.2 - 3 * 2.4 * 1.8
    more_loss = opaque * (wall_u_value(0.040) - wall_u_value(0.034)) + 3.2 * rise("corner", "psi_internal")
    assert rise("classroom", "heat_loss_coefficient") == pytest.approx(more_loss, rel=0.02)
    # December to February alone have some 35 000 K·h below the set-point, and the whole year under 60 000.
    assert 20 * more_loss < rise("classroom", "heating_energy") < 60 * more_loss
    assert rise("store", "heating_energy") == pytest.approx(140 * rise("classroom", "heating_energy"), rel=1e-6)
    # Most of the cost is the plant's, and is now spread over more heat.
    assert rise("store", "yearly_cost") > 0 > rise("store", "heat_cost")

    commands.command("user", "add", "checker")
    commands.command("project", "share", PROJECT, "checker")
    for step, run in second.items():
        commands.command("runs", "accept", run, "--user", "checker")
        commands.command("runs", "mark", first[step], "--superseded-by", run)
    assert commands.json("package", PROJECT, "b.pdf")["revision"] == "B"
    found = verified("b.pdf")
    assert {each["run"] for each in found["runs"]} == set((first | second).values())
    assert commands.json("project", "load", file)["steps"] == first | second
