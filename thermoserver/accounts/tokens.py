"""API tokens. Only their hashes are stored."""

import base64
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone
from knox import auth
from knox.models import AuthToken
from knox.settings import knox_settings
from rest_framework.authentication import get_authorization_header
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS

from calculators.errors import InputError
from calculators.inputs import storable_text
from thermoserver.accounts.models import TokenDetails, User
from thermoserver.core.outages import OUTAGE

LONGEST_NAME = 100
_USE_NOTED_EVERY = timedelta(minutes=1)
_PATIENCE_MILLISECONDS = 5


@transaction.atomic
def issue(user: User, lifetime: timedelta | None = None, name: str = "") -> str:
    if len(name := storable_text(name).strip()) > LONGEST_NAME:
        raise InputError(f"Must have at most {LONGEST_NAME} characters.", "name")
    row, token = AuthToken.objects.create(user, lifetime or knox_settings.TOKEN_TTL)
    TokenDetails.objects.create(token=row, name=name)
    return str(token)


def revoke(rows: QuerySet[Any]) -> int:
    """Returns how many there were."""
    return int(AuthToken.objects.filter(pk__in=rows.values("pk")).delete()[1].get(AuthToken._meta.label, 0))


def revoke_all(user: User) -> int:
    """Whoever knew a password that had to be reset may have made a token with it."""
    return revoke(AuthToken.objects.filter(user=user))


def _note_use(row: AuthToken) -> None:
    now = timezone.now()
    with suppress(*OUTAGE), _without_waiting():  # a full disk must not keep anybody from reading
        TokenDetails.objects.filter(token=row).exclude(last_used__gt=now - _USE_NOTED_EVERY).update(last_used=now)


@contextmanager
def _without_waiting() -> Iterator[None]:
    """On SQLite, a request that only reads must not wait for an import in order to note its token's use."""
    if connection.vendor != "sqlite":
        yield
        return
    [usual] = connection.connection.execute("PRAGMA busy_timeout").fetchone()
    connection.connection.execute(f"PRAGMA busy_timeout = {_PATIENCE_MILLISECONDS}")
    try:
        yield
    finally:
        connection.connection.execute(f"PRAGMA busy_timeout = {int(usual)}")


def _password_in(credentials: bytes) -> bytes:
    """The name counts for nothing, since the token says whose it is."""
    try:
        return base64.b64decode(credentials).rpartition(b":")[2]
    except ValueError:
        return b""


def with_basic(challenge: str, headers: Mapping[str, str]) -> str:
    """Some programs send Basic only when a 401 offers it. A browser would prompt for it, and so is offered none."""
    return challenge if _is_from_a_browser(headers) else f'Basic realm="thermoserver", {challenge}'


def _is_from_a_browser(headers: Mapping[str, str]) -> bool:
    """Without TLS a browser sends no Sec-Fetch headers. Office and PowerShell say Mozilla too, but name no language."""
    says_mozilla = headers.get("User-Agent", "").startswith("Mozilla/")
    return "Sec-Fetch-Mode" in headers or (says_mozilla and "Accept-Language" in headers)


class TokenAuthentication(auth.TokenAuthentication):
    """After ``Token`` or ``Bearer``, or as the password of Basic."""

    def authenticate(self, request: Any) -> Any:
        scheme, _, credentials = get_authorization_header(request).strip().partition(b" ")
        if scheme.lower() not in (b"bearer", b"basic"):
            return super().authenticate(request)
        is_basic = scheme.lower() == b"basic"
        if is_basic and "Origin" in request.headers and request.method not in SAFE_METHODS:
            return None  # a browser that knows the credentials would add them to another site's form too
        try:
            return self.authenticate_credentials((_password_in(credentials) if is_basic else credentials).strip())
        except AuthenticationFailed:
            if request._request.user.is_authenticated:  # the header is that of a proxy with a sign-in of its own
                return None
            if is_basic:
                raise AuthenticationFailed("Invalid token. Give an API token as the password.") from None
            raise

    def authenticate_credentials(self, token: bytes) -> Any:
        # knox would fail on bytes that are not UTF-8, and PostgreSQL on a NUL.
        if not token.isalnum():
            raise AuthenticationFailed("Invalid token.")
        user, row = super().authenticate_credentials(token)
        _note_use(row)
        return user, row
