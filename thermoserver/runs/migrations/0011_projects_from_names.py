"""Each person's project names become projects of which they are the only member, so nobody sees more than before."""

import unicodedata

from django.db import migrations
from django.db.models import Count, F, Min


def _key(name):
    return unicodedata.normalize("NFC", " ".join(name.split()).casefold())


def make_projects(apps, _):
    Run, Project, Member = (apps.get_model(label) for label in ("runs.Run", "projects.Project", "projects.Member"))
    Run.objects.filter(team__isnull=False).update(shared_with=F("team"))
    uses = Run.objects.values("owner", text=F("title_block__project")).annotate(count=Count("pk"), first=Min("created"))
    spellings = {}
    for use in uses.order_by("-count", "first"):
        if key := _key(use["text"] or ""):
            spellings.setdefault((use["owner"], key), []).append(use)
    for (owner, key), used in spellings.items():
        project = Project.objects.create(
            name=used[0]["text"],  # the commonest spelling; each run keeps its own
            key=key,
            founder_id=owner,
            independent_check=False,
            created=min(use["first"] for use in used),
        )
        Member.objects.create(project=project, user_id=owner, role="manager")
        Run.objects.filter(owner=owner, title_block__project__in=[use["text"] for use in used]).update(project=project)


class Migration(migrations.Migration):
    dependencies = [("runs", "0010_projects_and_checks")]

    operations = [migrations.RunPython(make_projects, migrations.RunPython.noop)]
