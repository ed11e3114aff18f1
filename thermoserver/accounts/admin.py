import json
from collections import defaultdict
from functools import partial
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.utils import model_ngettext
from django.contrib.auth.models import Group
from django.db.models import PROTECT, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from knox import admin as _knox_admin  # noqa: F401 (registers the page that is replaced below)
from knox.models import AuthToken

from calculators.errors import UNSTORABLE, InputError
from thermoserver.accounts import letterhead_page, letterheads, membership, teams, tokens
from thermoserver.accounts.models import Team, Token, User
from thermoserver.accounts.signed_in import member
from thermoserver.accounts.user_pages import UserAdmin
from thermoserver.core import once
from thermoserver.core.admin import EditAdmin, MemberAdmin
from thermoserver.core.seen import seen_in
from thermoserver.core.times import short_time

admin.site.unregister([Group, AuthToken])
admin.site.register(User, UserAdmin)


class MemberForm(forms.Form):
    user = forms.CharField(max_length=150, label="User name")
    manager = forms.BooleanField(required=False, help_text="A manager adds and removes members.")


class TeamForm(forms.ModelForm):
    name = forms.CharField(max_length=150, widget=forms.TextInput(attrs={"autofocus": True}))

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        try:
            if name != self.instance.name:
                membership.require_free_team_name(name, self.instance)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        return name


@admin.register(Team)
class TeamAdmin(EditAdmin, MemberAdmin):
    """Members see their teams, managers change who belongs, and administrators create, rename and delete."""

    form = TeamForm
    fields = ["name"]
    list_display = ["name", "members"]
    search_fields = ["name"]
    change_list_template = "accounts/teams.html"
    delete_confirmation_template = "accounts/delete_team.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Group]:
        visible = Team.objects.filter(pk__in=membership.teams(member(request)))
        return visible.order_by("name").prefetch_related("user_set", "managers")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return member(request).is_superuser

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return member(request).is_superuser

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return member(request).is_superuser

    def after_saving(self, row: Team | None) -> HttpResponse:
        return redirect("admin:accounts_team_change", row.pk) if row else super().after_saving(row)

    def get_deleted_objects(self, rows: Any, request: HttpRequest) -> Any:
        """Only what keeps it from being deleted, and that by count: a team may have any number of runs."""
        links: list[Any] = [each for each in Group._meta.related_objects if each.on_delete is PROTECT]
        holders: dict[Any, Q] = defaultdict(Q)
        for each in links:
            holders[each.related_model] |= Q((f"{each.field.name}__in", rows))
        counts = {model._meta: model.objects.filter(held).count() for model, held in holders.items()}
        return [], {}, set(), [f"{n} {model_ngettext(options, n)}" for options, n in counts.items() if n]

    def members(self, team: Team) -> str:
        return teams.roll(teams.described(team))

    def get_urls(self) -> list[URLPattern]:
        rename = self.admin_site.admin_view(super().change_view)
        letterhead = self.admin_site.admin_view(partial(letterhead_page.edit, self))
        return [
            path("<str:object_id>/rename/", rename, name="accounts_team_rename"),
            path("<str:object_id>/letterhead/", letterhead, name="accounts_team_letterhead"),
            *super().get_urls(),
        ]

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        user, team = member(request), self.found(request, object_id)
        form = MemberForm(request.POST if request.method == "POST" else None)
        if form.is_bound:
            teams.require_manager(user, team)
        if form.is_valid():
            try:
                if "remove" in request.POST:
                    teams.remove_member(user, team, form.cleaned_data["user"])
                else:
                    teams.set_member(
                        user,
                        team,
                        form.cleaned_data["user"],
                        manager=form.cleaned_data["manager"],
                        seen=seen_in(request.POST),
                    )
                return redirect(request.path if self.get_object(request, object_id) else "admin:index")
            except InputError as error:
                form.add_error("user", error.problems[0].message)
        context = {"team": teams.described(team), "may_manage": teams.may_manage(user, team), "form": form}
        context["letterhead"] = letterheads.described(letterheads.of_team(team))
        context["seen"] = json.dumps(teams.roles(team))
        return TemplateResponse(request, "accounts/team.html", self.page(request, team.name, **context))


@admin.register(Token)
class TokenAdmin(MemberAdmin):
    change_list_template = "accounts/tokens.html"
    ordering = ["-created"]
    search_fields = ["details__name", "token_key", "user__username"]
    list_select_related = ["user", "details"]
    list_display_links = None
    actions = ["revoke"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Token]:
        return Token.objects.all() if member(request).is_superuser else Token.objects.filter(user=request.user)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        return ["name", "begins_with", *(["user"] if member(request).is_superuser else []), "made", "last_used", "ends"]

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        self.found(request, object_id)
        return redirect("admin:accounts_token_changelist")

    @admin.display(ordering="details__name")
    def name(self, token: Token) -> str:
        return token.details.name if hasattr(token, "details") else ""

    @admin.display(ordering="token_key")
    def begins_with(self, token: Token) -> str:
        return format_html("<code>{}</code>", token)

    @admin.display(ordering="created")
    def made(self, token: Token) -> str:
        return short_time(token.created)

    @admin.display(ordering="details__last_used")
    def last_used(self, token: Token) -> str:
        return short_time(token.details.last_used if hasattr(token, "details") else None, "Never")

    @admin.display(ordering="expiry")
    def ends(self, token: Token) -> str:
        return short_time(token.expiry, "Never")

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        name = UNSTORABLE.sub("", request.POST.get("name", ""))[: tokens.LONGEST_NAME]
        token = tokens.issue(member(request), name=name) if request.method == "POST" else None
        page = TemplateResponse(request, "accounts/new_token.html", self.page(request, "New API token", token=token))
        told = "That token has been made, and cannot be shown again. If you did not copy it, revoke it and add another."
        return once.repeat_elsewhere(page, reverse("admin:accounts_token_changelist"), told) if token else page

    @admin.action(description="Revoke")
    def revoke(self, request: HttpRequest, selected: QuerySet[Token]) -> None:
        messages.success(request, f"Revoked {tokens.revoke(selected)}.")
