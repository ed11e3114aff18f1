import contextlib
import gzip
import io
import json
import stat
import subprocess
import threading
import zlib

import pytest
from django.contrib.auth.models import Group
from django.db import connection

from calculators.errors import InputError
from materials.models import Record
from tests.installation import Client, Installation
from tests.release import team_at_work
from thermoserver import database
from thermoserver.accounts import people
from thermoserver.accounts.models import Letterhead, User
from thermoserver.backup import archive, tables
from thermoserver.backup.restore import restore
from thermoserver.backup.take import take

pytestmark = pytest.mark.both_databases


def contents(backup):
    """By table, its heading and its rows."""
    found = {}
    for item in list(archive.read(io.BytesIO(backup)))[1:]:
        if isinstance(item, dict):
            rows = found[item["table"]] = []
        rows.append(item)
    return found


def taken():
    take(file := io.BytesIO())
    return file.getvalue()


def rewritten(backup, change):
    """With a checksum that fits."""
    header, *items = archive.read(io.BytesIO(backup))
    change(header, items)
    archive.write(file := io.BytesIO(), header, items)
    return file.getvalue()


def piped(installation, *arguments, stdin=None):
    command = [*installation.program, *arguments]
    return subprocess.run(command, input=stdin, env=installation.environment, capture_output=True, check=True).stdout


@pytest.fixture
def started(transactional_db):
    """A server that has merely been started."""
    database.prepare()
    people.offer_first_sign_in()


def test_one_persons_server_moves_to_this_mode_and_back(tmp_path, new_installation):
    source, target = Installation(tmp_path / "source"), new_installation(empty=True)
    try:
        api = team_at_work.fill(source)
        source.command("backup", file := tmp_path / "copy")
        seen = team_at_work.seen_by(api)
    finally:
        source.stop()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600

    target.command("restore", file)
    back = Installation(tmp_path / "back")
    piped(back, "restore", "-", stdin=piped(target, "backup", "-"))
    assert contents(piped(back, "backup", "-")) == contents(file.read_bytes())

    target.serve_with_workers()
    api = Client(target, api.token)
    assert api.ended(api.get("runs/")["results"][0])["status"] == "succeeded"
    team_at_work.assert_whole(target, api, seen)
    assert api.submit("ztransfer", team_at_work.WALL, wait=60)["status"] == "succeeded"
    assert "not empty: it has runs, libraries, teams, users" in target.command("restore", file, code=2).stderr
    target.stop()


def test_an_older_releases_backup_is_migrated(installation, new_installation, tmp_path):
    token = installation.client().token
    installation.command("migrate", "materials", "0001")
    installation.command("backup", file := tmp_path / "old")
    assert "materials.share" not in contents(file.read_bytes())

    target = new_installation()
    target.command("restore", file)
    target.serve("--workers", 0)
    old, new = contents(file.read_bytes()), contents(piped(target, "backup", "-"))
    assert [row[0] for row in new["materials.record"][1:]] == [row[0] for row in old["materials.record"][1:]]
    assert Client(target, token).get("materials/")["count"] >= 50
    target.stop()


def test_a_backup_is_of_one_instant_and_holds_up_no_writer(started, monkeypatch):
    def write():
        people.add(f"user{User.objects.count()}", "a long password", teams=["Late"])
        connection.close()

    def rows_after_a_write(model, rows=tables.rows):
        (writer := threading.Thread(target=write)).start()
        writer.join()
        return rows(model)

    monkeypatch.setattr(tables, "rows", rows_after_a_write)
    found = contents(taken())
    assert User.objects.count() == 1 + len(found)
    assert [len(found[table]) - 1 for table in ("accounts.user", "accounts.user_groups", "auth.group")] == [1, 0, 0]


def test_the_id_of_a_deleted_row_is_not_handed_out_again(started):
    last = Group.objects.create(name="Gone").pk
    Group.objects.all().delete()
    backup = taken()
    tables.set_counter(Group, 0)
    restore(io.BytesIO(backup))
    assert Group.objects.create(name="New").pk == last + 1


def test_a_logo_comes_back_byte_for_byte(started):
    logo = bytes(range(256))
    Letterhead.objects.create(team=Group.objects.create(name="Façades"), address="Leith", logo=logo)
    backup = taken()
    Group.objects.all().delete()
    restore(io.BytesIO(backup))
    assert [(each.team.name, each.address, bytes(each.logo)) for each in Letterhead.objects.all()] == [
        ("Façades", "Leith", logo)
    ]


def unpacks_to(text, packed):
    """A flipped bit may only point to another copy of the same bytes, which is no damage."""
    with contextlib.suppress(OSError, EOFError, zlib.error):
        return gzip.decompress(packed) == text
    return False


def test_damage_is_refused_and_changes_nothing(started):
    good = taken()
    text = gzip.decompress(good)
    lines = text.splitlines(keepends=True)
    flipped = [good[:at] + bytes([good[at] ^ 0x10]) + good[at + 1 :] for at in (0, *range(10, len(good), 997), -5)]
    flipped = [each for each in flipped if not unpacks_to(text, each)]
    edited = [text.replace(b"admin", b"odmin"), b"".join(lines[:-1]), b"".join(lines[:9] + lines[10:]), text + text]
    for bad in [b"", b"notes", good[:-1], good[: len(good) // 2], good + b"x", *flipped, *map(gzip.compress, edited)]:
        with pytest.raises(InputError, match="is damaged"):
            restore(io.BytesIO(bad))

    unfit = {
        "newer release": lambda header, items: header["migrations"].append(["runs", "9999_later"]),
        "A newer release": lambda header, items: header.update(version=2),
        "does not fit": lambda header, items: items.extend([{"table": "no.such", "counter": None}, [1]]),
        "does not fit this": lambda header, items: items.extend(contents(good)["materials.record"][:2]),
    }
    for message, change in unfit.items():
        with pytest.raises(InputError, match=message):
            restore(io.BytesIO(rewritten(good, change)))
    assert contents(taken()) == contents(good)


def test_a_restore_brings_the_starter_library_up_to_this_release(started):
    count, one = Record.objects.count(), Record.objects.filter(kind="collector").first()
    one.library.starter_digest = "of an older release"
    one.library.save()
    one.delete()
    restore(io.BytesIO(taken()))
    assert Record.objects.count() == count


def test_a_bad_file_name_is_refused_and_a_damaged_file_makes_no_database(new_installation, tmp_path):
    installation = new_installation(empty=True)
    (tmp_path / "bad").write_text(json.dumps({"format": "thermoserver backup"}))
    assert "is damaged" in installation.command("restore", tmp_path / "bad", code=2).stderr
    assert "[X]" not in installation.command("showmigrations").stdout
    assert "Cannot read" in installation.command("restore", "missing", code=2).stderr
    assert "Cannot write" in installation.command("backup", "no/folder", code=2).stderr
    assert "cannot be replaced" in installation.command("backup", "secret-key", code=2).stderr
