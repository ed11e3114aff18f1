"""The shapes of the replies about runs, for the OpenAPI schema. `display.run_json` fills them."""

from typing import Any

from rest_framework import serializers

from thermoserver.audit.verify import Verdict
from thermoserver.display import run_json
from thermoserver.runs.models import RecordUse, Run


class RecordUseSerializer(serializers.ModelSerializer[RecordUse]):
    id = serializers.UUIDField()

    class Meta:
        model = RecordUse
        fields = ["id", "kind", "library", "name", "version", "digest"]


class LinkSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(help_text="Of the source.")
    result_digest = serializers.CharField(help_text="Of the source.")
    input = serializers.CharField(help_text="The path of the input that it fills.")
    value = serializers.CharField(required=False)
    table = serializers.CharField(required=False)
    column = serializers.CharField(required=False)
    times = serializers.FloatField()


class RunListSerializer(serializers.ModelSerializer[Run]):
    title = serializers.CharField(allow_blank=True)
    name = serializers.CharField(help_text="Its title, or else what its inputs say of it.")
    project = serializers.CharField(allow_blank=True)
    project_id = serializers.UUIDField(allow_null=True, help_text="Null if it only bears the name.")
    owner = serializers.CharField()
    team = serializers.CharField(allow_null=True, help_text="The team that it is shared with today.")
    tags = serializers.ListField(child=serializers.CharField())
    archived = serializers.BooleanField()
    checked_by = serializers.CharField(allow_null=True)
    checked = serializers.DateTimeField(allow_null=True)
    issued_by = serializers.CharField(allow_null=True)
    issued = serializers.DateTimeField(allow_null=True)
    superseded_by = serializers.UUIDField(allow_null=True)
    parent: Any = serializers.UUIDField(allow_null=True, help_text="The run that it was made from.")
    relation = serializers.CharField(allow_blank=True, help_text="To its parent: original, current or case.")
    study = serializers.JSONField(allow_null=True, help_text="A study's plan, as it was sent.")
    inputs = serializers.JSONField(required=False, help_text="As they were sent. Absent from a brief list.")
    values = serializers.DictField(allow_null=True, help_text="The result's values.")
    percentiles = serializers.DictField(help_text="p10, p50 and p90 of the values that lead an `uncertain` study.")
    units = serializers.DictField(child=serializers.CharField(), help_text="Of those values that have one.")
    warning_codes = serializers.ListField(child=serializers.CharField(), help_text="Without those of notes.")
    error = serializers.CharField(allow_null=True)
    links = LinkSerializer(many=True, help_text="The figures that it took from other runs.")

    class Meta:
        model = Run
        fields = [
            *("id", "calculator", "version", "status", "title", "name", "project", "project_id", "owner", "team"),
            *("created", "started", "finished", "inputs", "values", "percentiles", "units", "warning_codes"),
            *("error", "input_digest", "result_digest"),
            *("study", "parent", "relation", "links", "tags", "archived"),
            *("checked_by", "checked", "issued_by", "issued", "superseded_by"),
        ]

    def to_representation(self, run: Run) -> dict[str, Any]:
        return run_json.listed(run, brief=self.context.get("brief", False), verbatim=True)


class EntrySerializer(serializers.Serializer[Any]):
    time = serializers.DateTimeField()
    user = serializers.CharField(allow_null=True)
    text = serializers.CharField()


class FurtherMarkSerializer(serializers.Serializer[Any]):
    mark = serializers.CharField(help_text="checked or issued.")
    user = serializers.CharField()
    time = serializers.DateTimeField()


class CheckSerializer(serializers.Serializer[Any]):
    checker = serializers.CharField()
    asked_by = serializers.CharField(allow_null=True, help_text="Null if it was checked unasked.")
    asked = serializers.DateTimeField(allow_null=True)
    note = serializers.CharField(allow_blank=True)
    verdict = serializers.CharField(help_text="waiting, accepted, rejected or withdrawn.")
    reason = serializers.CharField(allow_blank=True)
    answered = serializers.DateTimeField(allow_null=True)


class ChangedSourceSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    kind = serializers.CharField()
    name = serializers.CharField()
    message = serializers.CharField()


class RunSerializer(RunListSerializer):
    """Its context holds the `user` who reads it."""

    log = EntrySerializer(many=True)
    comments = EntrySerializer(many=True)
    changed_sources = ChangedSourceSerializer(
        many=True, help_text="Its records that have other figures today, and runs that feed it and no longer hold."
    )
    further_marks = FurtherMarkSerializer(many=True, help_text="Of those who checked or issued it after the first.")
    sealed_team = serializers.CharField(allow_null=True, help_text="The team that it was submitted to.")
    checks = CheckSerializer(many=True)
    supersedes = serializers.ListField(child=serializers.UUIDField(), help_text="The runs that it replaces.")
    resolved_inputs = serializers.JSONField(
        help_text="With records and defaults filled in. A long list stands as its SHA-256."
    )
    records = RecordUseSerializer(many=True)
    packages = serializers.DictField(child=serializers.CharField(), allow_null=True)
    progress = serializers.DictField(allow_null=True)
    result = serializers.JSONField(allow_null=True)

    class Meta(RunListSerializer.Meta):
        fields = [
            *RunListSerializer.Meta.fields,
            *("resolved_inputs", "records", "changed_sources", "packages", "progress", "log", "comments"),
            *("further_marks", "sealed_team", "checks", "supersedes", "result"),
        ]

    def to_representation(self, run: Run) -> dict[str, Any]:
        return run_json.whole(run, self.context["user"], verbatim=True)


class FindingSerializer(serializers.Serializer[Any]):
    run = serializers.UUIDField()
    verdict = serializers.ChoiceField([verdict.value for verdict in Verdict])
    ok = serializers.BooleanField()
    message = serializers.CharField()
    damage = serializers.ListField(child=serializers.CharField())
    largest_difference = serializers.FloatField(allow_null=True, help_text="Relative.")
    largest_change = serializers.DictField(allow_null=True)


class CalculatorSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    version = serializers.CharField()
    title = serializers.CharField()
    summary = serializers.CharField()
    method = serializers.CharField()
    references = serializers.ListField(child=serializers.CharField())
    quick = serializers.BooleanField()
    reads_text = serializers.BooleanField()
    time_limit = serializers.FloatField(help_text="Seconds.")
    memory_limit = serializers.IntegerField(help_text="Megabytes.")
    input_schema = serializers.JSONField(help_text="The JSON Schema of the inputs.")
    values = serializers.ListField(child=serializers.DictField())
    examples = serializers.ListField(child=serializers.DictField())


class TextJobSerializer(serializers.Serializer[Any]):
    title = serializers.CharField(allow_blank=True)
    inputs = serializers.JSONField()
    warnings = serializers.ListField(child=serializers.DictField(), help_text="What was assumed or left out.")
    needs = serializers.ListField(child=serializers.DictField(), help_text="The inputs that must still be added.")


class TextReadingSerializer(serializers.Serializer[Any]):
    titles = serializers.ListField(child=serializers.CharField(allow_blank=True))
    job = TextJobSerializer(allow_null=True, help_text="Null if there are several, and none was asked for.")
