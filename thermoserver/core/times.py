"""Moments, as short as a list wants them."""

from datetime import datetime

from django.utils import timezone
from django.utils.dateformat import format as formatted
from django.utils.html import format_html


def short_time(moment: datetime | None, never: str = "") -> str:
    """HTML. The whole of it shows on hovering."""
    if moment is None:
        return never
    local, now = timezone.localtime(moment), timezone.localtime()
    pattern = "j M Y" if local.year != now.year else "j M, H:i" if local.date() != now.date() else r"\T\o\d\a\y, H:i"
    whole, short = formatted(local, "j F Y, H:i:s T"), formatted(local, pattern)
    return format_html(
        '<time class="nowrap" datetime="{}" title="{}">{}</time>', formatted(local, "c")[:19], whole, short
    )


def instant(time: datetime | None) -> str | None:
    """For JSON."""
    return timezone.localtime(time).isoformat().replace("+00:00", "Z") if time else None
