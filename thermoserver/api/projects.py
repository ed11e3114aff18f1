"""The routes for projects, and for the checks that wait for the caller."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from thermoserver.api.filters import RunFilter
from thermoserver.api.runs import is_true
from thermoserver.api.shapes import CheckSerializer, EntrySerializer, RunListSerializer
from thermoserver.api.streaming import StreamingView
from thermoserver.core.api import UserView
from thermoserver.core.names import name_key
from thermoserver.display import project_json
from thermoserver.projects import access, editing, members
from thermoserver.projects.members import ProjectMemberRequest
from thermoserver.projects.models import Project, Role
from thermoserver.review import checks, filing, standing
from thermoserver.runs.models import Check, Run


class ProjectMemberSerializer(serializers.Serializer[Any]):
    user = serializers.CharField()
    role = serializers.CharField(help_text="viewer, engineer or manager.")
    active = serializers.BooleanField(help_text="False for a user who has been deactivated.")


class ProjectListSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    name = serializers.CharField()
    number = serializers.CharField(allow_blank=True)
    client = serializers.CharField(allow_blank=True)
    team = serializers.CharField(allow_null=True)
    independent_check = serializers.BooleanField()
    created = serializers.DateTimeField()
    role = serializers.CharField(allow_blank=True, help_text="The caller's.")
    members = ProjectMemberSerializer(many=True, help_text="Apart from those of its team.")

    def to_representation(self, project: Project) -> dict[str, Any]:
        return project_json.listed(project, self.context["request"].user)


class ProjectSerializer(ProjectListSerializer):
    log = EntrySerializer(many=True)


class RunCheckSerializer(CheckSerializer):
    run = serializers.UUIDField()
    title = serializers.CharField()

    def to_representation(self, check: Check) -> dict[str, Any]:
        return checks.with_its_run(check)


class StandingSerializer(serializers.Serializer[Any]):
    waiting = RunCheckSerializer(many=True, help_text="Each also has `stranded`: its checker has left.")
    rejected = RunCheckSerializer(many=True)
    out_of_date = serializers.ListField(child=serializers.DictField(), help_text="Each has run, title and reasons.")
    complete = serializers.BooleanField(help_text="False if there were too many runs to list or to examine.")


class ProjectFilter(django_filters.FilterSet):
    name = django_filters.CharFilter(method="called")
    number = django_filters.CharFilter()
    client = django_filters.CharFilter()
    search = django_filters.CharFilter("name", "icontains", help_text="A part of the name.")

    def called(self, projects: Any, _: str, name: str) -> Any:
        return projects.filter(key=name_key(name))


class ProjectViewSet(StreamingView, mixins.ListModelMixin):
    """The caller's projects. An administrator sees all."""

    filterset_class: Any = ProjectFilter

    def get_queryset(self) -> QuerySet[Any]:
        if self.action == "runs" and not self.user.is_active:  # the schema is being generated
            return Run.objects.none()
        return access.projects(self.user).select_related("team")

    def filter_queryset(self, rows: QuerySet[Any, Any]) -> QuerySet[Any, Any]:
        return super().filter_queryset(rows) if self.action == "list" else rows

    def get_serializer_class(self) -> type[ProjectListSerializer]:
        return ProjectListSerializer if self.action == "list" else ProjectSerializer

    @extend_schema(request=editing.ProjectRequest, responses={201: ProjectSerializer})
    def create(self, request: Request) -> Response:
        """The caller becomes its manager."""
        project = editing.create(self.user, editing.ProjectRequest.parse(self.body))
        return Response(project_json.whole(project, self.user), status.HTTP_201_CREATED)

    def retrieve(self, request: Request, pk: str) -> Response:
        return Response(project_json.whole(self.get_object(), self.user))

    @extend_schema(request=editing.ProjectChange)
    def partial_update(self, request: Request, pk: str) -> Response:
        project = self._managed("change it")
        filing.change_project(self.user, project, editing.ProjectChange.parse(self.body))
        return Response(project_json.whole(project, self.user))

    def destroy(self, request: Request, pk: str) -> Response:
        """Only an empty project is deleted."""
        editing.delete(self.user, self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses=ProjectMemberSerializer(many=True), filters=False)
    @action(detail=True)
    def members(self, request: Request, pk: str) -> Response:
        page = self.paginate_queryset(self.get_object().members.select_related("user")) or []
        return self.get_paginated_response([members.described(member) for member in page])

    @extend_schema(request=ProjectMemberRequest, responses={201: ProjectMemberSerializer})
    @members.mapping.post
    def set_member(self, request: Request, pk: str) -> Response:
        """Give a user this role, in place of any that they have."""
        project = self._managed("change who belongs to it")
        member = members.set_member(self.user, project, ProjectMemberRequest.parse(self.body))
        return Response(members.described(member), status.HTTP_201_CREATED)

    @extend_schema(parameters=[OpenApiParameter("name", str, "path")])
    @action(detail=True, methods=["delete"], url_path="members/(?P<name>[^/]+)")
    def remove_member(self, request: Request, pk: str, name: str) -> Response:
        """A manager removes anyone, and any member themselves."""
        members.remove_member(self.user, self.get_object(), name)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses=RunListSerializer(many=True), filters=True)
    @action(detail=True, filterset_class=RunFilter)
    def runs(self, request: Request, pk: str) -> Response:
        """Its runs and studies together."""
        brief = is_true(request.query_params.get("brief") or "false", "brief")
        runs = Run.objects.visible_to(self.user).filter(project=self.get_object()).for_listing(brief=brief)
        page = self.paginate_queryset(super().filter_queryset(runs))
        return self.get_paginated_response(RunListSerializer(page, many=True, context={"brief": brief}).data)

    @extend_schema(responses=StandingSerializer)
    @action(detail=True)
    def standing(self, request: Request, pk: str) -> Response:
        """What waits for whose check, what was rejected, and what is out of date."""
        return Response(standing.of_project(self.user, self.get_object()).to_dict())

    def _managed(self, deed: str) -> Project:
        project: Project = self.get_object()
        access.require(self.user, Role.MANAGER, project, deed)
        return project


class CheckViewSet(UserView, mixins.ListModelMixin):
    """The checks that the caller has been asked for, and has not given yet."""

    serializer_class = RunCheckSerializer
    filter_backends = ()

    def get_queryset(self) -> QuerySet[Check]:
        return checks.waiting(self.user).filter(checker=self.user.pk)


def register(router: BaseRouter) -> None:
    router.register("projects", ProjectViewSet, "project")
    router.register("checks", CheckViewSet, "check")
