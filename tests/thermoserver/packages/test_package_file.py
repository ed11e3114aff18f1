"""One package, read as its recipient would, and then changed in each way that somebody might."""

import hashlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import threading
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pypdf
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.db import transaction
from PIL import Image
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pypdf.annotations import FreeText
from pypdf.generic import NameObject

from calculators import InputError
from tests.reading import pages_of
from thermoserver.accounts import letterheads, people
from thermoserver.display.result import ResultView
from thermoserver.package_file import attachment, keys, signature, verification
from thermoserver.packages import issue, pages, server_key
from thermoserver.projects import editing
from thermoserver.queue.claim import next_job
from thermoserver.queue.execute import execute
from thermoserver.review import cover
from thermoserver.runs.models import PACKAGER
from thermoserver.runs.submit import RunRequest, StudyRequest, submit
from thermoserver.sandbox.versions import installed_plugins

pytestmark = pytest.mark.django_db  # or else no tables are made when this file runs alone

NAME = attachment.NAME


def wall(thickness):
    return {"construction": {"layers": [{"material": {"conductivity": 0.04}, "thickness": thickness}]}}


@pytest.fixture(scope="module")
def issued(django_db_setup, django_db_blocker, child):
    """Revision B, in which a wall is replaced, another removed, and a study and two runs with a long list added."""

    def work():
        while job := next_job("worker", [*installed_plugins(), PACKAGER]):
            execute(job, child(), threading.Event())

    with django_db_blocker.unblock(), transaction.atomic():
        ada, ben = (people.add(name, "password", teams=["Office"], administrator=True) for name in ("ada", "ben"))
        Image.new("RGB", (40, 20), "red").save(logo := io.BytesIO(), "PNG")
        letterheads.change(ada, ada.groups.get(), address="Warm & Dry Ltd", logo=logo.getvalue())
        details = {"name": "School", "number": "27-014", "client": "The #borough *council*", "team": "Office"}
        project = editing.create(ada, editing.ProjectRequest(**details))

        def made(title, inputs, calculator="u-value", **plan):
            fields = {"calculator": calculator, "inputs": inputs, "title": title, "project": "School", **plan}
            run = submit(ada, (StudyRequest if plan else RunRequest).parse(fields))
            work()
            cover.change(ben, run, cover.CoverChange(checked=True))
            return run

        old, gable, kept = made("Thin wall", wall(0.1)), made("Gable", wall(0.3)), made("Roof", wall(0.4))
        issue.issue(ada, project, issue.PackageRequest()).jobs.all().delete()  # only what it lists is needed
        new = made("Thick wall", wall(0.2))
        cover.change(ada, old, cover.CoverChange(superseded_by=new.pk))
        study = made("Thicknesses", wall(0.1), vary={"construction.layers.0.thickness": [0.1, 0.2]})
        hours = {"construction": "Solid brick wall", "outside_temperature": [hour % 24 / 2 for hour in range(288)]}
        days = [made(f"Days at {t}", hours | {"inside_temperature": t}, "wall-simulation") for t in (20, 21)]
        runs = [run.pk for run in (new, kept, study, *days)]
        package = issue.issue(ada, project, issue.PackageRequest(title="Tender", runs=runs))
        work()
        package.refresh_from_db()
        assert package.status == "succeeded", package.error
        found = SimpleNamespace(pdf=b"".join(package.pdf()), key=package.key, runs=list(map(str, runs)), gone=gable)
        transaction.set_rollback(True)
    found.pages, found.signing_key = pages_of(found.pdf), server_key.current()
    return found


@pytest.fixture
def verified(child):
    def verify(pdf, wanted=None):
        found = verification.examine(io.BytesIO(pdf), wanted)
        verification.recalculate(found, child(), lambda *_: None)
        return found

    return verify


def codes(pdf, wanted=None):
    return [fault.code for fault in verification.examine(io.BytesIO(pdf), wanted).faults]


def attached(pdf):
    [text] = pypdf.PdfReader(io.BytesIO(pdf)).attachments[NAME]
    return json.loads(text)


def saved(writer):
    writer.write(file := io.BytesIO())
    return file.getvalue()


def rebuilt(pdf, document, key):
    """The same pages with another attachment, signed by whoever has `key`."""
    copy = pypdf.PdfWriter()
    for page in pypdf.PdfReader(io.BytesIO(pdf)).pages:
        copy.add_page(page, excluded_keys=["/Annots"])
    writer = IncrementalPdfFileWriter(io.BytesIO(saved(copy)))
    signature.attach(writer, [json.dumps(document, indent=1).encode()])
    signature.sign(writer, key, "Again", file := io.BytesIO())
    return file.getvalue()


def test_the_cover_has_the_logo_the_client_and_the_revision(issued):
    for wanted in ("Warm & Dry Ltd", "Tender Revision B", "The #borough *council*", "27-014", issued.key):
        assert wanted in issued.pages[0]
    assert len(pypdf.PdfReader(io.BytesIO(issued.pdf)).pages[0].images) == 1


def test_contents_links_and_bookmarks_lead_to_each_sheet(issued):
    reader = pypdf.PdfReader(io.BytesIO(issued.pdf))
    bookmarks = {item.title: reader.get_destination_page_number(item) + 1 for item in reader.outline}
    targets = {
        reader.get_page_number(link.get_object()["/Dest"][0].get_object()) + 1 for link in reader.pages[1]["/Annots"]
    }
    assert targets == set(bookmarks.values()) - {1, 2}
    for number, listed in enumerate(attached(issued.pdf)["contents"], 1):
        first = issued.pages[listed["page"] - 1]
        assert bookmarks[f"{number}. {listed['title']}"] == listed["page"]
        assert all(part in first for part in (listed["title"], listed["id"], "Page 1 of", "Issued by ada", "by ben"))
    assert f"1 Thick wall U-value {bookmarks['1. Thick wall']} " in issued.pages[1]
    assert all(f"revision B · page {number}" in text for number, text in enumerate(issued.pages, 1))


def test_the_summary_and_the_changes_give_the_figures(issued):
    thin, thick = (f"{1 / (0.17 + thickness / 0.04):.4f}" for thickness in (0.1, 0.2))
    assert f"Thick wall U-value U-value {thick} W/(m²·K) ada ben" in issued.pages[2]
    assert "XLSX" not in " ".join(issued.pages) and "in the package's attachment" in " ".join(issued.pages)
    changes = issued.pages[-1]
    assert "Changes since revision A" in changes
    assert "1 unchanged, 1 replaced, 3 added, 1 removed" in changes
    assert f"{thin} {thick}" in changes
    assert "thickness mm 100 200" in changes
    assert f"Gable (run {issued.gone.pk})" in changes


def test_the_summary_leaves_out_no_verdict_and_repeats_no_title():
    values = dict.fromkeys("abcdef", 1.0) | {"verdict": "passes"}
    declared = [{"name": name, "label": name, "kind": "text", "description": "", "headline": True} for name in values]
    view = ResultView({"values": values, "warnings": [], "layout": {"values": declared, "kinds": {}}})
    assert [each.name for each in pages._summed_up(view)] == [*"abcde", "verdict"]
    assert [pages._unless_said("Room", title) for title in ("Staff room", "Classroom")] == ["", "Room"]


def test_the_attachment_is_plain_json_that_holds_a_long_list_once(issued):
    runs = attached(issued.pdf)["runs"]
    assert [run["id"] for run in runs] == issued.runs
    assert runs[0]["result"]["values"]["u_value"] == pytest.approx(1 / 5.17)
    assert [len(run["long_lists"]) for run in runs] == [0, 0, 0, 1, 0]
    assert runs[0]["links"] == []


def test_poppler_finds_a_pades_signature_over_the_whole_file(issued, tmp_path):
    if not shutil.which("pdfsig"):
        pytest.skip("pdfsig is not on PATH")
    (tmp_path / "package.pdf").write_bytes(issued.pdf)
    told = subprocess.run(["pdfsig", "-nocert", "package.pdf"], cwd=tmp_path, capture_output=True, text=True).stdout
    assert all(line in told for line in ("ETSI.CAdES.detached", "Total document signed", "Signature is Valid"))


@pytest.mark.slow
def test_another_machine_verifies_it_and_is_left_without_a_database(issued, tmp_path):
    (tmp_path / "package.pdf").write_bytes(issued.pdf)
    (tmp_path / "office.pem").write_text(issued.signing_key.certificate_text)
    (tmp_path / "other.pem").write_text(keys.generate("Office").certificate_text)
    environment = os.environ | {"THERMOSERVER_HOME": str(tmp_path / "home"), "DATABASE_URL": "no database"}

    def verify(*arguments):
        command = [sys.executable, "-m", "thermoserver", "verify", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    good = verify("--key", "office.pem", "package.pdf", "--json")
    assert (good.returncode, good.stderr) == (0, "")
    assert json.loads(good.stdout)["signer"]["key"] == issued.key
    assert [(run["run"], run["verdict"]) for run in json.loads(good.stdout)["runs"]] == [
        (run, "verified") for run in issued.runs
    ]
    other = verify("package.pdf", "--key", "other.pem")
    assert other.returncode == 1
    assert f"another signer: the key {issued.key} signed it" in other.stdout
    assert verify("absent.pdf").returncode == verify("package.pdf", "--key", "package.pdf").returncode == 2
    assert sorted(os.listdir(tmp_path)) == ["office.pem", "other.pem", "package.pdf"]  # noqa: PTH208


@pytest.mark.parametrize(("incremental", "fault"), [(False, "broken_signature"), (True, "appended")])
def test_a_changed_page_is_named(issued, incremental, fault):
    writer = pypdf.PdfWriter(io.BytesIO(issued.pdf), incremental=incremental)
    content = writer.pages[3].get_contents()
    content.set_data(content.get_data() + b"\n1 g 50 600 200 30 re f")
    writer.pages[3].replace_contents(content)
    page, other = verification.examine(io.BytesIO(saved(writer))).faults
    assert (page.message, other.code) == ("Page 4 has been changed since it was issued.", fault)


def test_a_note_stuck_on_a_page_and_a_page_taken_out_are_noticed(issued):
    writer = pypdf.PdfWriter(io.BytesIO(issued.pdf), incremental=True)
    writer.add_annotation(4, FreeText(text="0.15", rect=(50, 600, 200, 630)))
    assert codes(saved(writer)) == ["changed_page", "appended"]
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(issued.pdf))
    writer.remove_page(5)
    assert "added or removed" in verification.examine(io.BytesIO(saved(writer))).faults[0].message


def test_what_changes_no_page_is_not_blamed_on_one(issued):
    assert codes(issued.pdf, {issued.key}) == []
    assert codes(issued.pdf + b"\n% more\n") == ["appended"]
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(issued.pdf))
    assert codes(saved(writer)) == ["broken_signature"]
    del writer.root_object[NameObject("/AcroForm")]
    assert codes(saved(writer)) == ["unsigned"]
    del writer.root_object[NameObject("/Names")]
    assert codes(saved(writer)) == ["no_attachment", "unsigned"]
    assert codes(b"") == codes(issued.pdf[:5000]) == ["unreadable"]


def test_no_flipped_bit_passes(issued):
    start = issued.pdf.rindex(b"/ByteRange")
    _, hole, end, _ = map(int, issued.pdf[start:].partition(b"[")[2].partition(b"]")[0].split())
    for place in [*range(7, hole, hole // 8), *range(end, len(issued.pdf), 300)]:
        assert codes(issued.pdf[:place] + bytes([issued.pdf[place] ^ 1]) + issued.pdf[place + 1 :]), place


def test_nothing_hides_in_the_room_that_is_left_for_the_signature(issued):
    start, end = map(int, re.search(rb"/ByteRange ?\[ ?0 (\d+) (\d+)", issued.pdf).groups())
    raw = bytes.fromhex(issued.pdf[start + 1 : end - 1].decode())
    shorter = b"(" + re.sub(rb"[()\\\r]", lambda found: b"\\%03o" % found[0][0], raw) + b") /Location (Anything)"
    assert codes(issued.pdf[:start] + shorter.ljust(end - start) + issued.pdf[end:]) == ["broken_signature"]


def test_a_changed_figure_is_named(issued, verified):
    document = attached(issued.pdf)
    document["runs"][0]["result"]["values"]["u_value"] = 0.15
    next(iter(document["runs"][3]["long_lists"].values()))[5] += 1
    del document["runs"][1]
    found = verified(rebuilt(issued.pdf, document, issued.signing_key))
    assert [fault.message for fault in found.faults] == [
        "A figure has been changed in the result of “Thick wall”.",
        "A figure has been changed in the inputs of “Days at 20”.",
        "A figure has been changed in the inputs of “Days at 21”.",
    ]
    assert [each.verdict for each in found.findings] == ["damaged", "verified", "damaged", "damaged", "removed"]
    assert "“U-value” stands as 0.15, and calculating gives 0.193" in found.findings[0].message


def test_a_forger_with_a_key_of_their_own_is_found_out_twice(issued, verified):
    forger, document = keys.generate("thermoserver"), attached(issued.pdf)
    assert codes(rebuilt(issued.pdf, document, forger)) == ["other_signer"]
    document |= {"key": forger.signer.key, "runs": document["runs"][:1], "contents": document["contents"][:1]}
    document["runs"][0]["result"]["values"]["u_value"] = 0.15
    text = json.dumps(document["runs"][0]["result"], separators=(",", ":"))
    document["contents"][0]["result_digest"] = hashlib.sha256(text.encode()).hexdigest()
    found = verified(forged := rebuilt(issued.pdf, document, forger))
    assert (found.ok, found.faults, found.findings[0].verdict) == (False, [], "differs")
    assert codes(forged, {issued.key}) == ["other_signer"]


def test_a_later_format_asks_for_a_later_release(issued):
    later = rebuilt(issued.pdf, attached(issued.pdf) | {"version": 2, "release": "9.0"}, issued.signing_key)
    with pytest.raises(InputError, match=r"newer release of thermoserver \(9.0\)"):
        codes(later)


def test_an_offices_rsa_certificate_signs_in_either_form_until_it_ends(issued, tmp_path):
    authority, private, now = keys.generate("Chamber"), rsa.generate_private_key(65537, 2048), datetime.now(UTC)

    def certified(until):
        name = x509.Name.from_rfc4514_string("CN=Warm and Dry")
        builder = x509.CertificateBuilder(authority.certificate.subject, name, private.public_key(), 7)
        return (
            builder.not_valid_before(now - timedelta(9)).not_valid_after(until).sign(authority.private, hashes.SHA256())
        )

    own, locked, pem = (
        certified(now + timedelta(1)),
        serialization.BestAvailableEncryption(b"sesame"),
        serialization.Encoding.PEM,
    )
    (tmp_path / "p12").write_bytes(
        pkcs12.serialize_key_and_certificates(b"", private, own, [authority.certificate], locked)
    )
    secret = private.private_bytes(pem, serialization.PrivateFormat.PKCS8, locked)
    (tmp_path / "pem").write_bytes(authority.certificate.public_bytes(pem) + own.public_bytes(pem) + secret)
    public = private.public_key().public_bytes(
        serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo
    )
    (tmp_path / "public").write_bytes(public)
    for form in ("p12", "pem"):
        with pytest.raises(InputError, match="THERMOSERVER_SIGNING_PASSWORD"):
            keys.load(tmp_path / form)
        key = keys.load(tmp_path / form, "sesame")
        assert (key.certificate, key.chain) == (own, (authority.certificate,))
    pdf = rebuilt(issued.pdf, attached(issued.pdf) | {"key": key.signer.key}, key)
    found = verification.examine(io.BytesIO(pdf), keys.fingerprints_in(tmp_path / "public"))
    assert (found.faults, found.signer) == (
        [],
        keys.Signer(hashlib.sha256(public).hexdigest(), "Warm and Dry", "Chamber"),
    )
    with pytest.raises(InputError, match="valid only from"):
        keys.SigningKey(private, certified(now - timedelta(1))).require_valid()
    (tmp_path / "pem").write_bytes(authority.certificate.public_bytes(pem) + secret)
    with pytest.raises(InputError, match="no certificate of its own"):
        keys.load(tmp_path / "pem", "sesame")


def test_one_file_may_name_several_keys(tmp_path):
    old, new = keys.generate("Old"), keys.generate("New")
    (tmp_path / "chain.pem").write_text(old.certificate_text + new.certificate_text)
    assert keys.fingerprints_in(tmp_path / "chain.pem") == {old.signer.key, new.signer.key}
