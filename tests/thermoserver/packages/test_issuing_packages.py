"""Issuing a package, its job in the queue, and what the server proves with it afterwards."""

import io
import stat
import threading
from datetime import timedelta
from pathlib import Path

import psutil
import pypdf
import pytest
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from tests.reading import pages_of
from tests.records import BRICK, new_library, put
from thermoserver.audit.impact import Impact
from thermoserver.core import jsontext
from thermoserver.core.write_once import SealedError
from thermoserver.display.phrases import Phrases
from thermoserver.display.side_by_side import input_rows
from thermoserver.packages import issue, server_key
from thermoserver.packages.evidence import Evidence
from thermoserver.projects import editing, members
from thermoserver.queue import endings, package_endings, state
from thermoserver.queue.execute import Ending, execute
from thermoserver.queue.sweeper import sweep
from thermoserver.review import cover
from thermoserver.runs import seals
from thermoserver.runs.models import Job, Package, PackagePiece, Run
from thermoserver.runs.submit import RunRequest, submit
from thermoserver.sandbox.supervisor import Supervisor
from thermoserver.typesetting.typesetter import Typesetter

pytestmark = pytest.mark.both_databases


@pytest.fixture
def school(ada, ben, settings, tmp_path):
    settings.DATA_FOLDER, fonts = tmp_path / "data", settings.DATA_FOLDER / "fonts"
    settings.DATA_FOLDER.mkdir()
    fonts.mkdir(exist_ok=True)
    (settings.DATA_FOLDER / "fonts").symlink_to(fonts)
    project = editing.create(ada, editing.ProjectRequest(name="School"))
    members.set_member(ada, project, members.ProjectMemberRequest(user="ben", role="engineer"))
    return project


@pytest.fixture
def made(school, ada, ben, work):
    def make(title, *, checked=True, project="School", calculator="probe", **inputs):
        run = work(submit(ada, RunRequest(calculator=calculator, inputs=inputs, title=title, project=project)))
        if checked:
            cover.change(ben, run, cover.CoverChange(checked=True))
        return run

    return make


@pytest.fixture
def post(api, ada, school):
    def send(*runs, status=202, **body):
        body |= {"runs": [str(getattr(run, "pk", run)) for run in runs]} if runs else {}
        reply = api(ada).post(f"/api/v1/projects/{school.pk}/packages/", body)
        assert reply.status_code == status, reply.content
        return reply.json()

    return send


def is_issued(run):
    return Run.objects.get(pk=run.pk).title_block.issued is not None


def sql(statement, *values):
    with connection.cursor() as cursor:
        cursor.execute(statement, values)


def test_it_is_queued_made_and_then_never_changes(made, post, api, ada, ben, work, school):
    wall = made("Wall", x=3)
    roof = made("Roof", x={"from_run": str(wall.pk), "value": "square"})
    queued = post(roof.pk.hex[:8], wall, title="Tender", revision="P01")
    route, client = f"/api/v1/packages/{queued['id']}/", api(ben)
    assert (queued["status"], queued["runs"]) == ("queued", [str(roof.pk), str(wall.pk)])
    assert "No worker is running" in queued["progress"]["message"]
    assert client.get(f"{route}export/pdf/").status_code == 409
    work()
    shown, pdf = client.get(f"{route}?wait=5").json(), client.get(f"{route}export/pdf/").content
    assert (shown["status"], shown["progress"], shown["size"]) == ("succeeded", None, len(pdf))
    assert shown["page_count"] == len(pages_of(pdf))
    assert (
        b"PRIVATE" not in (certificate := client.get(f"{route}export/pem/").content) and b"CERTIFICATE" in certificate
    )

    assert client.patch(f"/api/v1/runs/{wall.pk}/cover/", {"title": "Other"}).status_code == 409
    api(ada).patch(f"/api/v1/projects/{school.pk}/", {"name": "College"})
    cover.change(ada, wall, cover.CoverChange(superseded_by=roof.pk))
    assert (client.get(route).json(), client.get(f"{route}export/pdf/").content) == (shown, pdf)
    assert client.post(f"{route}cancel/").status_code == 409
    assert "the next is 'P02'" in post(roof, revision="p01", status=409)["detail"]
    for change in (Package.objects.get().delete, Package.objects.get().save, PackagePiece.objects.all().delete):
        with pytest.raises(SealedError):
            change()
    [link] = jsontext.read(pypdf.PdfReader(io.BytesIO(pdf)).attachments["thermoserver-package.json"][0])["runs"][0][
        "links"
    ]
    assert (link["id"], link["result_digest"]) == (str(wall.pk), wall.result_digest)


def test_every_obstacle_is_named_and_nothing_is_issued(made, post, ada, eve, queued):
    good, unchecked, old = made("Good"), made("Unchecked", checked=False), made("Old")
    cover.change(ada, old, cover.CoverChange(superseded_by=good.pk))
    errors = post(good, unchecked, old, made("Stray", project="Other", checked=False), status=400)["errors"]
    assert [error["field"] for error in errors] == ["runs.1", "runs.2", "runs.3"]
    for error, reason in zip(errors, ("not been checked", "superseded", "does not belong"), strict=True):
        assert reason in error["message"]
    assert [
        error["message"] for error in post(queued(eve).pk.hex[:8], good, good.pk.hex[:8], status=400)["errors"]
    ] == [
        "There is no such run.",
        "This run is listed twice.",
    ]
    assert post(status=400, runs=[])["errors"][0]["field"] == "runs"
    assert not (Package.objects.exists() or is_issued(good))
    assert [(each["revision"], each["runs"]) for each in (post(), post())] == [(r, [str(good.pk)]) for r in "AB"]


def test_a_request_that_repeats_its_key_gets_the_same_package(made, api, ada, ben, school):
    def send(key, user=ada, project=school, **body):
        return api(user).post(f"/api/v1/projects/{project.pk}/packages/", body, headers={"Idempotency-Key": key})

    made("Wall")
    first = send("tender").json()
    made("Roof")
    assert send("tender").json()["id"] == first["id"]
    college = editing.create(ada, editing.ProjectRequest(name="College"))
    for refused, status in (
        (send("tender", title="Other"), 409),
        (send("tender", ada, college), 409),
        (send("k" * 201), 400),
    ):
        assert (refused.status_code, refused.json()["errors"][0]["field"]) == (status, "Idempotency-Key")
    assert [send("tender", ben).json()["revision"], send("later").json()["revision"]] == ["B", "C"]


@pytest.mark.parametrize("revision", ["", "A"])
def test_a_repetition_that_overtakes_the_first_request_issues_one_package(made, ada, school, monkeypatch, revision):
    made("Wall")
    monkeypatch.setattr(issue, "MOST_LIGHT_RUNS", 0)
    asked = issue.PackageRequest(revision=revision)
    first = issue.issue(ada, school, asked, lambda: issue.issue(ada, school, asked, idempotency_key="k"), "k")
    assert list(Package.objects.all()) == [first]


def test_a_result_that_would_not_fit_the_worker_is_refused(made, post):
    sql("UPDATE runs_runoutput SET length = 100000001 WHERE run_id = %s", made("Huge").pk.hex)
    assert "more than 100 MB" in post(status=400)["detail"]


@pytest.mark.parametrize(
    ("last", "following"),
    [("A", "B"), ("Z", "AA"), ("AZ", "BA"), ("9", "10"), ("P09", "P10"), ("rev c", "rev d"), ("Final", "Final 2")],
)
def test_the_next_revision_counts_on(school, ada, last, following):
    Package.objects.create(project=school, owner=ada, revision=last, cover={})
    assert issue.next_revision(school) == following


def test_an_optimum_and_an_uncertainty_are_issued_like_any_study(studied, post, api, ada, ben, work):
    best = studied(project="School", optimise={"inputs": {"x": {"among": [3, 2]}}, "minimise": "square"})
    spread = studied(project="School", uncertain={"inputs": {"x": {"uniform": {"low": 1, "high": 2}}}, "samples": 2})
    for study in (work(best, spread), spread):
        cover.change(ben, study, cover.CoverChange(checked=True))
    package = post()
    work()
    text = " ".join(pages_of(api(ada).get(f"/api/v1/packages/{package['id']}/export/pdf/").content))
    assert all(words in text for words in ("Best: X", "Square, P10 to P90"))


def test_a_cancelled_package_frees_its_revision_and_only_the_marks_that_it_gave(made, post, api, ada, claim, child):
    fresh, earlier = made("Fresh"), made("Earlier")
    cover.change(ada, earlier, cover.CoverChange(issued=True))
    queued, job = post(), claim()
    assert is_issued(fresh)
    assert api(ada).post(f"/api/v1/packages/{queued['id']}/cancel/").json()["status"] == "cancelled"
    assert not package_endings.finish(job, package_endings.Signed(Path(__file__), 1, "", ""))
    assert (is_issued(fresh), is_issued(earlier), PackagePiece.objects.count()) == (False, True, 0)
    assert post()["revision"] == "A"


def test_a_lost_attempt_stores_nothing_and_the_third_fails_the_package(made, post, claim, child):
    wall = made("Wall")
    post()
    stopping = threading.Event()
    stopping.set()
    assert execute(claim(), child(), stopping) == Ending.HANDED_BACK
    for attempt in range(endings.MOST_ATTEMPTS):
        assert (Package.objects.get().status, Job.objects.get().failures) == ("queued", attempt)
        job = claim("frozen")
        Job.objects.update(lease_until=timezone.now() - timedelta(minutes=1))
        sweep()
        assert not package_endings.finish(job, package_endings.Signed(Path(__file__), 1, "", ""))
    assert "Given up after 3 attempts" in Package.objects.get().error
    assert not (is_issued(wall) or PackagePiece.objects.exists() or Job.objects.exists())


def test_the_queues_pages_and_figures_count_it(made, post, pages, django_user_model):
    made("Wall")
    post(title="Tender")
    assert state.queue_lengths()["long"] == (1, 0, Package.objects.get().created)
    client = pages(django_user_model.objects.create_superuser("root"))
    assert "Tender, revision A" in client.get("/admin/runs/job/?q=tender").text
    client.post("/admin/runs/job/", {"action": "cancel", "_selected_action": Job.objects.get().pk})
    assert Package.objects.get().status == "cancelled"


@pytest.mark.slow
def test_what_changes_while_it_waits_fails_it(made, post, ada, work, settings):
    wall, roof = made("Wall"), made("Roof")
    post(wall)
    cover.change(ada, wall, cover.CoverChange(superseded_by=roof.pk))
    work()
    assert "“Wall” has changed while the package waited. A superseded run" in Package.objects.first().error
    settings.SIGNING_KEY_FILE = str(settings.DATA_FOLDER / "absent.p12")
    post(roof)
    work()
    assert "Cannot read the signing key" in Package.objects.first().error
    assert not (is_issued(wall) or is_issued(roof))


def test_the_form_keeps_what_was_chosen_when_it_is_refused(made, pages, ada, school):
    first, second, unchecked = made("First"), made("Second"), made("Unchecked", checked=False)
    client, address = pages(ada), f"/admin/projects/{school.pk}/packages/add/"

    def ticks(reply):
        return [(row["run"], row["ticked"]) for row in reply.context["rows"]]

    assert ticks(client.get(address)) == [(first, True), (second, True), (unchecked, False)]
    sent = {"title": "Tender", "revision": "A", "units": "ip", "runs": [second.pk, first.pk]}
    assert "Tick at least one run" in client.post(address, sent | {"runs": []}).text
    assert "Waiting for its turn" in client.post(address, sent, follow=True).text
    assert ticks(client.get(address))[:2] == [(second, True), (first, True)]
    again = client.post(address, sent | {"runs": [first.pk]})
    assert "has been issued already, by ada" in again.text
    assert ['id="repeat"' in each.text for each in (again, client.post(address, sent), client.get(address))] == [
        0,
        1,
        1,
    ]
    assert ticks(again)[:2] == [(first, True), (second, False)]
    assert Package.objects.get().units == "ip"


def test_a_packaged_run_stays_issued_for_the_client_that_it_had(made, post, api, pages, ada, school):
    def change_client(name):
        api(ada).patch(f"/api/v1/projects/{school.pk}/", {"number": "27-014", "client": name})

    wall, draft = made("Wall"), made("Draft")
    change_client("Town of Bern")
    post(wall)
    change_client("Canton")
    refusal = api(ada).patch(f"/api/v1/runs/{wall.pk}/cover/", {"issued": False, "title": "Other"})
    assert (refusal.status_code, is_issued(wall)) == (409, True)
    assert "in revision A" in refusal.json()["detail"]
    page = pages(ada).get(wall.get_absolute_url()).text
    assert "revision A</a>" in page and "not-issued" not in page
    assert (
        "Project 27-014 School Client: Town of Bern"
        in pages_of(api(ada).get(f"/api/v1/runs/{wall.pk}/export/pdf/").content)[0]
    )
    assert b"Canton" in api(ada).get(f"/api/v1/runs/{draft.pk}/export/csv/").content


def test_a_correction_leads_to_a_revision_that_says_what_moved_and_why(made, post, pages, ada, ben, eve, work, school):
    members.set_member(ada, school, members.ProjectMemberRequest(user="eve", role="engineer"))
    library = new_library(ada)
    put(ada, library, "Clinker", reason="From the tender")
    wall = made("Wall", calculator="u-value", construction={"layers": [{"material": "Clinker", "thickness": 0.24}]})
    link = {"from_run": str(wall.pk), "value": "resistance", "times": 1 / 3}
    fed = made("Fed", calculator="u-value", construction={"layers": [{"resistance": link}]})
    post(fed, wall)
    Job.objects.all().delete()  # only what it lists is needed
    put(ada, library, "Clinker", BRICK | {"conductivity": 1.6}, row=library.records.get(), reason="Delivered <denser>")
    Impact(ada, library.records.get()).queue_reruns()
    work()
    client, address = pages(ada), school.get_absolute_url()
    page = client.get(address).text
    assert 'id="replaced"' not in page and page.count("Its re-run</a> waits for a check") == 2
    assert page.count(reverse("admin:impact", args=[library.records.get().pk])) == 1
    new_wall, new_fed = (Run.objects.get(parent=run) for run in (wall, fed))
    for run in (new_wall, new_fed):
        cover.change(ben, run, cover.CoverChange(checked=True))
    form = client.get(f"{address}packages/add/")
    assert [row["run"] for row in form.context["rows"] if row["ticked"]] == [new_fed, new_wall]
    assert form.context["reasons_given"] == ["Clinker: Delivered <denser>"] and "<denser>" not in form.text
    assert "denser" not in pages(eve).get(f"{address}packages/add/").text
    assert "2 runs have been re-run" in client.get(address).text
    assert "nothing was superseded" in client.post(f"{address}supersede/", {"seen": "other"}, follow=True).text
    assert "Out of date" not in client.post(f"{address}supersede/", follow=True).text
    assert post(new_fed, new_wall, reason="x" * 2001, status=400)["errors"][0]["field"] == "reason"
    assert post(new_fed, new_wall, reason=" As #built.\r\n\r\nSee *2*.")["reason"] == "As #built.\nSee *2*."
    work()
    text = " ".join(pages_of(b"".join(Package.objects.first().pdf())))
    assert "Reason for issue: As #built. See *2*. Revision A was issued" in text and "denser" not in text
    assert Evidence(None).add_stored(Package.objects.first()).ok
    sql("UPDATE runs_package SET reason = 'Another'")
    assert "not that of its signed PDF" in Evidence(None).add_stored(Package.objects.first()).message
    assert "from “2. Wall”, run" in text and "(re-run)" not in text
    assert "“Clinker” went from version 1 to 2" in text and "now comes from 2. Wall." in text
    assert f"{1 / 0.47:.3f} {1 / 0.32:.3f}" in text
    assert f"{0.47 / 3:.4f} {0.32 / 3:.4f}" in text


def test_its_page_marks_the_runs_that_have_gone_out_of_date(made, post, pages, ada, ben):
    def marked():
        page = pages(ben).get(Package.objects.get().get_absolute_url()).content.decode()
        return [("out of date</span>" in row, "Office/Tuff has changed" in row) for row in page.split("<tr>")[1:]]

    tuff = put(ada, library := new_library(ada), "Tuff")
    wall = made("Wall", material="Tuff")
    post(wall, made("Room", x={"from_run": str(wall.pk), "value": "conductivity"}), made("Roof"))
    assert marked() == [(False, False)] * 3
    put(ada, library, "Tuff", BRICK | {"conductivity": 0.5}, row=tuff)
    assert marked() == [(True, True), (True, True), (False, False)]


def test_a_changed_hourly_list_is_told_by_its_range_and_mean():
    [row] = input_rows(Phrases({}, "si"), [{"load": [0] * 24 + [peak] * 24} for peak in (4, 6)])
    assert row.texts == ["48 values: 0 to 4, mean 2.000", "48 values: 0 to 6, mean 3.000"]


def test_no_child_is_told_of_the_key(monkeypatch, tmp_path):
    monkeypatch.setenv("THERMOSERVER_SIGNING_KEY", "office.p12")
    monkeypatch.setenv("THERMOSERVER_SIGNING_PASSWORD", "sesame")
    monkeypatch.setenv("PLUGINS_OWN", "kept")
    before = set(psutil.Process().children())
    with Supervisor(), Typesetter(tmp_path, 1, 1, lambda: None):
        environments = [each.environ() for each in set(psutil.Process().children()) - before]
    assert [each["PLUGINS_OWN"] for each in environments] == ["kept", "kept"]
    assert not [name for each in environments for name in each if "SIGNING" in name]


def test_the_key_is_private_and_is_replaced_only_on_demand(school, commands):
    first = commands.json("key")
    assert stat.S_IMODE(server_key.file().stat().st_mode) == 0o600
    commands.command("key", "export", "office.pem")
    assert (commands.home / "office.pem").read_text() == first["certificate"]
    assert "private key itself" in commands.command("key", "export", server_key.file(), code=2).stderr
    assert "--replace" in commands.command("key", "new", code=2).stderr
    assert commands.json("key") == first
    second = commands.json("key", "new", "--replace", "--name", "Warm & Dry")
    assert second["name"] == "Warm & Dry"
    assert server_key.known() == {first["key"], second["key"]} != {first["key"]}


@pytest.mark.slow
def test_verify_finds_a_run_that_was_removed_or_altered_with_its_digests(made, commands):
    altered, removed, untouched = made("Altered", x=2), made("Removed"), made("Untouched")
    assert "must end in .pdf" in commands.command("package", "School", "a.txt", code=2).stderr
    assert "Cannot write" in commands.command("package", "School", "absent/a.pdf", code=2).stderr
    package = commands.json("package", "school", "a.pdf", "--user", "ada", "--reason", "For tender")
    assert package["reason"] == "For tender"
    commands.command("package", "School", "again.pdf", "--stored", "--revision", "a")
    assert (commands.home / "a.pdf").read_bytes() == (commands.home / "again.pdf").read_bytes()
    assert "which is this server's" in commands.command("verify").stdout

    # A warning is added, which no recalculation compares, and then every digest and seal is made to fit.
    output = altered.output
    output.text = output.text.replace('"warnings":[]', '"warnings":[{"code":"x","message":"y","level":"note"}]')
    altered.result_digest = jsontext.digest(output.text)
    digests = altered.result_digest, seals.of_outcome(altered, output), altered.pk.hex
    sql("UPDATE runs_runoutput SET text = %s, packed_text = NULL WHERE run_id = %s", output.text, altered.pk.hex)
    sql("UPDATE runs_run SET result_digest = %s, outcome_seal = %s WHERE id = %s", *digests)
    assert "issued in a package" in commands.json("verify", altered.pk, code=1)[0]["damage"][0]
    sql("UPDATE runs_packagerun SET result_digest = %s, outcome_seal = %s WHERE run_id = %s", *digests)
    for table in ("entry", "check", "cover", "runoutput", "runinput"):
        sql(f"DELETE FROM runs_{table} WHERE run_id = %s", removed.pk.hex)
    sql("DELETE FROM runs_run WHERE id = %s", removed.pk.hex)

    def verdicts(*options):
        return {each["run"] or each["package"]: each["verdict"] for each in commands.json("verify", *options, code=1)}

    expected = {str(altered.pk): "damaged", str(removed.pk): "removed", str(untouched.pk): "verified"}
    assert verdicts() == expected
    sql("UPDATE runs_package SET status = 'cancelled'")
    assert verdicts() == expected | {package["id"]: "damaged"}
    for table in ("packagepiece", "packagerun", "package"):
        sql(f"DELETE FROM runs_{table}")
    assert verdicts("--against", "a.pdf") == expected | {package["id"]: "damaged"}


def test_it_names_no_run_from_outside_and_fails_on_a_server_with_another_key(made, post, ada, work, school):
    editing.change(ada, school, editing.ProjectChange(independent_check=False))
    source, later = (made(title, checked=False, project=None) for title in ("Rival's bid", "Later"))
    fed = made("Gable", x={"from_run": str(source.pk), "value": "square"})
    cover.change(ada, source, cover.CoverChange(superseded_by=later.pk))
    post(fed)
    work()
    package = Package.objects.get()
    text = " ".join(pages_of(b"".join(package.pdf())))
    assert "has been superseded" in text and "Rival" not in text

    server_key.file().unlink()
    assert Evidence(None).add_stored(package).ok  # as after a restore, with nothing to compare
    server_key.current()
    report = Evidence(None).add_stored(package)
    assert not report.ok and "another signer" in report.message
    assert Evidence({package.key}).add_stored(package).ok
