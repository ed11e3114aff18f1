import io
import json

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import call_command

from calculators import InputError
from thermoserver import database

pytestmark = pytest.mark.both_databases


@pytest.fixture
def command(db, monkeypatch):
    """Runs a command line as a user, in this process, and returns its JSON or its text."""
    monkeypatch.setattr(database, "prepare", lambda: None)

    def run(user, line, *more, text=False):
        output = io.StringIO()
        call_command(*line.split(), *map(str, more), f"--user={user}", *([] if text else ["--json"]), stdout=output)
        return output.getvalue() if text else json.loads(output.getvalue())

    return run


def test_a_library_is_shared_exported_deleted_and_restored(command, ada, eve, tmp_path):
    (sheet := tmp_path / "a.csv").write_text("name;k;density;cp\nTuff;0,5;1500;900\n")
    assert command(ada, "library import --library Office", sheet) == {
        "created": [{"kind": "material", "name": "Tuff"}],
        **{key: [] for key in ("updated", "unchanged", "skipped", "warnings")},
    }
    with pytest.raises(InputError, match="no library called 'Office'"):
        command(eve, "library export Office", tmp_path / "a.xlsx")
    assert "eve may view" in command(ada, "library share Office --person eve", text=True)
    assert command(eve, "library export Office", tmp_path / "a.xlsx")["records"] == 1
    with pytest.raises(PermissionDenied):
        command(eve, "library import --library Office", tmp_path / "a.xlsx")
    assert command(ada, "library unshare Office --person eve")["shares"] == []
    assert command(ada, "library change Office --team Façades --public")["team"] == "Façades"
    command(ada, "library delete Office")
    assert [each["name"] for each in command(ada, "library list --deleted")] == ["Office"]
    assert command(ada, "library restore office")["record_count"] == 1
    assert "Right of eve: view -> none" in command(ada, "library history Office", text=True)


def test_a_record_is_added_changed_found_copied_and_restored(command, ada):
    command(
        ada,
        "record add material Tuff --library Office --set conductivity=0.5 --set density=1500 --set specific_heat=900",
    )
    assert "Is it in kJ" in command(ada, "record change Tuff --set specific_heat=0.9 --reason Slip", text=True)
    with pytest.raises(InputError, match="now at version 2"):
        command(ada, "record change Tuff --set density=1 --if-version 1")
    assert "Specific heat: 900.0 -> 0.9 J/(kg·K)" in command(ada, "record history Tuff", text=True)
    assert [row["name"] for row in command(ada, "record list --kind material --max specific_heat=1")] == ["Tuff"]
    assert command(ada, "record restore Tuff --to 1")["specific_heat"] == 900
    assert command(ada, "record copy Tuff --library Other --name Tufa")["origin"]["version"] == 3
    command(ada, "record delete Office/Tuff")
    assert "Tuff" in command(ada, "record list --deleted", text=True)
    assert command(ada, "record restore Office/Tuff")["version"] == 4


def test_a_manager_changes_a_team(command, admin_user, ada, eve):
    command(admin_user, "team add Façades ada --manager")
    assert "ada (manager), eve" in command(ada, "team add Façades eve", text=True)
    with pytest.raises(PermissionDenied):
        command(eve, "team remove Façades ada")
    assert len(command(ada, "team remove Façades eve")[0]["members"]) == 1


def test_an_import_that_makes_no_record_fails(command, ada, tmp_path):
    (sheet := tmp_path / "a.csv").write_text("name;k;density;cp\n")
    with pytest.raises(InputError, match="There is no record to import"):
        command(ada, "library import --library Office", sheet)
