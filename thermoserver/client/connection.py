"""Requests to one server: signed in, repeated when that may help, and with its refusals as exceptions."""

import itertools
import os
import random
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from email.utils import parsedate_to_datetime
from typing import Any
from urllib.parse import urlsplit

import requests

from calculators import InputError, Problem

_TRANSIENT = (429, 502, 503, 504)
_REFUSED = (400, 409, 413)
_FIRST_PAUSE, _LONGEST_PAUSE, _LONGEST_RETRY_AFTER = 0.5, 30, 300
_TIMEOUTS = (10, 450)  # a heavy request may wait for 120 s and take 300
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


class ServerError(Exception):
    """The server cannot be reached, or refuses for a reason other than the input. `status` is HTTP's, or None."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class Connection:
    """The token goes to `url` alone: no redirect is followed, nor any address that a reply holds."""

    def __init__(self, url: str | None, token: str | None, retries: int) -> None:
        usual = os.environ.get("THERMOSERVER_URL", "")
        self.url, self._retries = _base_of(url or usual), retries
        if token is None and usual and _origin(usual) != _origin(self.url):
            raise InputError("THERMOSERVER_TOKEN is for the server of THERMOSERVER_URL. Give this one's.", "token")
        self._session = requests.Session()
        # As a mere header, it would give way to an entry in ~/.netrc.
        self._session.auth = _signing(os.environ.get("THERMOSERVER_TOKEN", "") if token is None else token)
        host = urlsplit(self.url).hostname
        self._proxies = {"no_proxy": host} if host and host in _THIS_MACHINE else {}

    def close(self) -> None:
        self._session.close()

    def json(self, method: str, route: str, query: Mapping[str, Any] | None = None, **options: Any) -> Any:
        reply = self.request(method, route, query, **options)
        try:
            return reply.json()
        except ValueError:
            raise ServerError(f"{self.url} does not answer as a thermoserver does.", reply.status_code) from None

    def request(
        self, method: str, route: str, query: Mapping[str, Any] | None = None, **options: Any
    ) -> requests.Response:
        """Only for what may be sent twice."""
        address = f"{self.url}/api/v1/{route}"
        options |= {"params": query, "timeout": _TIMEOUTS, "allow_redirects": False}
        for attempt in itertools.count():
            is_last = attempt >= self._retries
            pause = min(_LONGEST_PAUSE, _FIRST_PAUSE * 2**attempt) * random.uniform(0.75, 1)
            try:
                reply = self._session.request(method, address, proxies=dict(self._proxies), **options)
            except requests.RequestException as error:
                if is_last or isinstance(error, requests.exceptions.SSLError | ValueError):
                    raise ServerError(f"{self.url} cannot be reached: {error}") from None
            else:
                if 200 <= reply.status_code < 300:
                    break
                asked = _retry_after(reply)
                if is_last or reply.status_code not in _TRANSIENT or asked > _LONGEST_RETRY_AFTER:
                    raise self._refusal(reply)
                pause = max(pause, asked)
            time.sleep(pause)
        return reply

    def _refusal(self, reply: requests.Response) -> Exception:
        status, detail, problems = reply.status_code, reply.reason, []
        with suppress(ValueError, KeyError, TypeError):  # a proxy's refusal has no such shape
            body = reply.json()
            detail = str(body["detail"])
            problems = [Problem(each["field"], each["message"]) for each in body.get("errors", ())]
            if status in _REFUSED:
                return InputError.of(problems or [Problem("", detail)])
        if reply.is_redirect:
            detail = f"It redirects to {reply.headers['Location']}. If you trust that server, give its address."
        elif status == 401:
            detail += " Make a token on your page there, or with `thermoserver token NAME`."
        return ServerError(f"{self.url} answers {status}: {detail}", status)


def _base_of(url: str) -> str:
    if not url:
        raise InputError("Give the server's address, or set THERMOSERVER_URL.", "url")
    if not _origin(url):
        raise InputError("Must be like https://thermo.example.com, with no name, password or query.", "url")
    return url.strip().rstrip("/").removesuffix("/api/v1")


def _origin(url: str) -> tuple[str, str, int] | None:
    with suppress(ValueError):
        parts = urlsplit(url.strip())
        usual_port = {"http": 80, "https": 443}.get(parts.scheme)
        if usual_port and parts.hostname and not set("@?#\\") & set(url):
            return parts.scheme, parts.hostname, parts.port or usual_port
    return None


def _signing(token: str) -> Callable[[requests.PreparedRequest], requests.PreparedRequest]:
    if not (token := token.strip()):
        raise InputError("Give a token, or set THERMOSERVER_TOKEN.", "token")
    if not (token.isascii() and token.isalnum()):
        raise InputError("A token has only letters and digits.", "token")

    def sign(request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["Authorization"] = f"Token {token}"
        return request

    return sign


def _retry_after(reply: requests.Response) -> float:
    """In seconds. The header gives them, or a date."""
    text = reply.headers.get("Retry-After", "").strip()
    with suppress(ValueError, OverflowError):
        return float(text) if text.isdecimal() else parsedate_to_datetime(text).timestamp() - time.time()
    return 0
