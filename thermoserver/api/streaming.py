"""Replies that hold long results or inputs, which are never parsed or in memory as a whole."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from rest_framework.request import Request

from thermoserver.core import long_json, pooled
from thermoserver.core.api import UserView
from thermoserver.core.heavy import LARGEST_LIGHT


class StreamingView(UserView):
    """For views that answer with a run or a page of runs."""

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        if isinstance(data := getattr(response, "data", None), Mapping):
            values = (value for run in data.get("results", [data]) for value in run.values())
            if any(isinstance(value, long_json.Verbatim) for value in values):
                headers = {**response.headers, "Content-Type": "application/json"}
                response = _in_pieces(data, status=response.status_code, headers=headers)
        return super().finalize_response(request, response, *args, **kwargs)


def _in_pieces(data: Any, **options: Any) -> HttpResponseBase:
    pieces, start = long_json.pieces(data), bytearray()
    for piece in pieces:
        start += piece
        if len(start) > 2 * LARGEST_LIGHT:
            return StreamingHttpResponse(chain([bytes(start)], unhurried(pieces)), **options)
    return HttpResponse(bytes(start), **options)


def unhurried(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """A slow reader holds no connection to the database."""
    for piece in pieces:
        pooled.hand_back()
        yield piece
