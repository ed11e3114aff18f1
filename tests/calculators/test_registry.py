import subprocess
import sys

import pytest

import calculators
from calculators import InputError, registry
from tests.calculators.toy import SLAB
from tests.shared_files import ROOT

MODULES = {
    "plugin_crashing": "import a_package_that_is_absent",
    "plugin_exiting": "raise SystemExit('no licence')",
    "plugin_odd": """
from calculators import Example
from tests.calculators.toy import Slab
class Untitled(Slab):
    name, title = "untitled", None
class Unlisted(Slab):
    name, examples = "unlisted", [Example("Not JSON", {"outside": {1}})]
class Misspelt(Slab):
    name, physics = "misspelt", ("conducton",)
class NoComma(Slab):
    name, physics = "no-comma", ("sun")
""",
}
BROKEN = {
    "crashing": ("plugin_crashing:Plugin", "No module named 'a_package_that_is_absent'"),
    "exiting": ("plugin_exiting:Plugin", "no licence"),
    "absent": ("plugin_odd:Absent", "Absent"),
    "no-plugin": ("plugin_odd:Example", "not a subclass"),
    "misnamed": ("plugin_odd:Slab", "named 'slab'"),
    "untitled": ("plugin_odd:Untitled", "title"),
    "unlisted": ("plugin_odd:Unlisted", "JSON"),
    "misspelt": ("plugin_odd:Misspelt", "no physics package 'conducton'. Did you mean 'conduction'"),
    "no-comma": ("plugin_odd:NoComma", "such as ('sun',)"),
}


@pytest.fixture
def install(tmp_path, monkeypatch):
    def install(package, entry_points):
        folder = tmp_path / f"{package}-1.dist-info"
        folder.mkdir()
        (folder / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: 1\n")
        lines = [f"{name} = {target}" for name, target in entry_points.items()]
        (folder / "entry_points.txt").write_text("\n".join(["[thermoserver.calculators]", *lines]))
        registry.refresh()

    for name, source in MODULES.items():
        (tmp_path / f"{name}.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    install("good", {"slab": "tests.calculators.toy:Slab"})
    yield install
    sys.modules.pop("plugin_odd", None)
    registry.refresh()


def test_broken_plugins_are_reported_and_stop_no_other(install):
    install("bad", {name: target for name, (target, _) in BROKEN.items()})
    failures = registry.failures()
    assert failures.keys() == BROKEN.keys()
    for name, (_, reason) in BROKEN.items():
        assert reason in failures[name]
    assert {"slab", "ztransfer"} <= registry.available().keys()
    assert calculators.calculate("slab", SLAB).values["loss"] == 80
    with pytest.raises(InputError, match="failed to load: ModuleNotFoundError"):
        calculators.calculate("crashing", {})


def test_a_calculation_imports_no_other_plugin(install):
    install("bad", {"untitled": "plugin_odd:Untitled"})
    calculators.calculate("slab", SLAB)
    assert "plugin_odd" not in sys.modules


def test_no_package_can_take_over_the_name_of_another(install):
    install("rival", {"slab": "plugin_odd:Slab"})
    assert "several packages" in registry.failures()["slab"]


@pytest.mark.parametrize(("name", "hint"), [("Slap", "Did you mean 'slab'"), (["qqq"], "Installed: .*slab")])
def test_an_unknown_calculator_gets_a_hint(install, name, hint):
    with pytest.raises(InputError, match=f"^calculator: There is no calculator .*{hint}"):
        calculators.calculate(name, {})


def test_importing_and_listing_load_nothing_heavy():
    script = "import sys, calculators, materials.formats; calculators.registry.available(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    heavy = {
        "django",
        "CoolProp",
        "pint",
        "pvlib",
        "scipy.interpolate",
        "scipy.linalg",
        "scipy.optimize",
        "scipy.sparse",
    }
    assert {"calculators", *heavy} & set(loaded.stdout.split()) == {"calculators"}


def test_a_wall_with_units_needs_only_numpy_and_pydantic():
    script = (
        "import sys, tomllib, calculators as c;"
        "c.calculate('ztransfer', tomllib.load(open('fixtures/examples/cavity-wall.toml', 'rb')));"
        "[c.calculate('ztransfer', example.inputs) for example in c.registry.get('ztransfer').examples];"
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert not {"scipy", "pandas", "pvlib", "pint", "calculators.physics.sun"} & set(loaded.stdout.split())
