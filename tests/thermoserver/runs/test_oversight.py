"""What administrators see of the queue: its page, and /metrics."""

from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from thermoserver.accounts import tokens
from thermoserver.runs.models import Job, Worker

pytestmark = pytest.mark.both_databases

PAGE = "/admin/runs/job/"


@pytest.fixture
def busy_queue(queued, studied, work, claim):
    """One run each that has succeeded, failed, is running and waits, and a waiting study of two jobs."""
    work(queued(), queued(fault="refuse"))
    runs = [queued(), queued(), studied(vary={"x": [1, 2]})]
    claim("<b>here</b>")
    for name, silence in (("<b>here</b>", -3600), ("gone", 3600)):
        seen = timezone.now() - timedelta(seconds=silence)
        Worker.objects.create(name=name, slots=3, queues=["quick"], plugins=["probe 1"], seen=seen)
    Job.objects.exclude(lease_until=None).update(lease_until=timezone.now() + timedelta(hours=1))
    return runs


@pytest.mark.parametrize("word", ["Token", "Bearer"])
def test_metrics_count_jobs_workers_and_runs(busy_queue, admin_user, word):
    headers = {"Authorization": f"{word} {tokens.issue(admin_user)}", "Accept": "text/plain;version=0.0.4"}
    reply = Client().get("/metrics", headers=headers)
    assert reply["Content-Type"].startswith("text/plain; version=")
    found = {
        (sample.name.removeprefix("thermoserver_"), *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(reply.content.decode())
        for sample in family.samples
    }
    assert found.pop(("oldest_waiting_seconds", "quick")) > found.pop(("oldest_waiting_seconds", "long")) > 0
    assert {key: value for key, value in found.items() if value} == {
        ("jobs", "quick", "waiting"): 1,
        ("jobs", "quick", "running"): 1,
        ("jobs", "long", "waiting"): 2,
        ("slots", "quick"): 3,
        ("workers",): 1,
        ("open_runs", "queued"): 2,
        ("open_runs", "running"): 1,
        ("ended_runs_total", "succeeded"): 1,
        ("ended_runs_total", "failed"): 1,
    }


def test_members_see_neither(busy_queue, api, pages, ada):
    assert (Client().get("/metrics").status_code, api(ada).get("/metrics").status_code) == (401, 403)
    job, client = Job.objects.first(), pages(ada)
    assert client.get(PAGE).status_code == 403
    assert client.post(PAGE, {"action": "cancel", "_selected_action": job.pk}).status_code == 403
    assert [client.get(f"{PAGE}{job.pk}/{end}/").status_code for end in ("change", "history")] == [404, 404]
    assert PAGE not in client.get("/admin/").content.decode()


def test_the_page_lists_live_workers_and_jobs_in_their_order(busy_queue, admin_client):
    assert PAGE in admin_client.get("/admin/").content.decode()
    reply = admin_client.get(PAGE)
    running, waiting, study = busy_queue
    assert [job.run for job in reply.context["cl"].result_list] == [running, waiting, study, study]
    text = reply.content.decode()
    for words in ("0% on &lt;b&gt;here", "1 of 3", "Long: 0 running, 2 waiting.", "version 1: case 2"):
        assert words in text
    assert "Probe, version 1" in text.partition('id="workers"')[2].partition("</table>")[0]  # the slow one is lacking
    assert "gone" not in text
    assert text.count("No running worker takes jobs from the queue long") == 2
    assert admin_client.get(PAGE, {"queue": "long"}).context["cl"].result_count == 2


def test_an_administrator_cancels_a_run_by_one_of_its_jobs(busy_queue, admin_client):
    study = busy_queue[-1]
    admin_client.post(PAGE, {"action": "cancel", "_selected_action": study.jobs.first().pk})
    study.refresh_from_db()
    assert (study.status, Job.objects.count()) == ("cancelled", 2)


def test_a_run_of_a_replaced_version_says_at_once_that_it_will_fail(busy_queue, admin_client, settings):
    settings.LEASE_SECONDS = 15
    (waiting := busy_queue[1]).jobs.update(plugin="probe 0.9")
    page = admin_client.get(waiting.get_absolute_url()).text
    assert "this will fail within about 5 minutes. The workers have version 1: cancel this and re-run it" in page
    assert "goes on" not in page


def test_no_rerun_is_advised_if_the_workers_are_older_than_the_server(busy_queue, admin_client):
    Worker.objects.update(plugins=["probe 0.9"])
    assert "The workers have version 0.9." in admin_client.get(busy_queue[1].get_absolute_url()).text
