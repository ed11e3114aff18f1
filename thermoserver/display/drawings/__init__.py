"""A result's drawings as SVG, the same for pages, the preview, reports and notebooks."""

from dataclasses import dataclass

from thermoserver.display.drawings.hatching import swatch
from thermoserver.display.drawings.pens import PAPER, SCREEN
from thermoserver.display.drawings.sheet import Sheet
from thermoserver.display.result import ResultView

_NARROWEST = 240
_TALLER = 1.45


class Markup(str):
    """Templates leave it as it is. Django's SafeString would bring Django into a notebook."""

    def __html__(self) -> str:
        return self


@dataclass(frozen=True)
class DrawingView:
    name: str
    title: str
    svg: Markup


def drawings_of(
    view: ResultView, width: int = 480, for_print: bool = False, *, height: int | None = None
) -> list[DrawingView]:
    """`width` is in pixels, beside lettering of 11. `height` limits what is drawn, without its margins.

    On a page an SVG takes the theme's colours. `for_print` makes it black on white.
    """
    width = max(width, _NARROWEST)
    height = height or min(max(width // 2, 150), 260)
    return [
        DrawingView(
            drawing["name"],
            view.words(drawing["title"]),
            Markup(
                Sheet(drawing, view, PAPER if for_print else SCREEN).svg(
                    width, height * _TALLER if drawing.get("tall") else height
                )
            ),
        )
        for drawing in view.result["layout"].get("drawings", ())
    ]


def swatch_svg(texture: str) -> str:
    """For reports. Pages have swatches.css."""
    return swatch(texture, PAPER)
