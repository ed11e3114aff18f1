"""A report's data as a PDF. Users' text reaches typst as JSON, so it is never read as markup."""

import base64
import html
import io
import json
import re
import unicodedata
from collections.abc import Iterator, Mapping
from itertools import takewhile
from pathlib import Path
from typing import Any

from calculators.errors import UNSTORABLE
from thermoserver.typesetting.fonts import FAMILIES, FAMILY, Fonts

_WORTH_TIGHTENING = range(3, 6)  # pages
_PAGE_TREE = re.compile(rb"/Type\s*/Pages\s*/Count (\d+)")
_MOST_NAMED = 12
_MOST_LISTED = 150
# After a name in Hebrew or Arabic, ", 421 mm" would be torn apart: its digits would join the name.
_BEFORE_A_QUANTITY = re.compile(r"[\u0590-\u08ff](?=[,;:]? \d[\d.,\s]*[A-Za-z°%])")
_SVG_TEXT = re.compile(r">([^<>]+)<")
_SVG_FONT = re.compile(r"""(<[^<>]*?\sfont-family=)("[^"]*"|'[^']*')""")


def typeset(report: Mapping[str, Any], fonts: Fonts) -> bytes:
    """`report` is what `reports.pdf.contents.of_run` gives."""
    ready = _with_fonts_and_logo(report, fonts)
    # Judged without the appendix, so that the first pages look the same with it.
    short = ready | {"blocks": list(takewhile(lambda block: block["kind"] != "appendix", ready["blocks"]))}
    pdf, tight = _compiled(short, fonts, tight=False), False
    if (pages := page_count(pdf)) in _WORTH_TIGHTENING:
        tighter = _compiled(short, fonts, tight=True)
        if tight := page_count(tighter) < pages:
            pdf = tighter
    return pdf if short == ready else _compiled(ready, fonts, tight=tight)


def typeset_package_pages(pages: Mapping[str, Any], fonts: Fonts) -> bytes:
    """Those before or after the sheets, as `packages.pages` gives them."""
    return _compiled(_with_fonts_and_logo(pages, fonts), fonts, tight=False, template="package.typ")


def _with_fonts_and_logo(report: Mapping[str, Any], fonts: Fonts) -> dict[str, Any]:
    ready: dict[str, Any] = _ready(report)
    logo = _as_svg(ready["letterhead"].pop("logo"))
    return ready | {"lacking": _about_lacking(fonts.lacking(_printed(ready))), "fonts": FAMILIES, "logo": logo}


def _compiled(report: Mapping[str, Any], fonts: Fonts, *, tight: bool, template: str = "report.typ") -> bytes:
    import typst

    source = b"\n".join(Path(__file__).with_name(name).read_bytes() for name in ("parts.typ", template))
    data = UNSTORABLE.sub("\ufffd", json.dumps({**report, "tight": tight}, ensure_ascii=False))
    return bytes(typst.compile(source, font_paths=fonts.for_typst, sys_inputs={"report": data}))


def page_count(pdf: bytes) -> int:
    return int(found[1]) if (found := _PAGE_TREE.search(pdf)) else 0


def _ready(node: Any) -> Any:
    """A copy in which each chart is drawn, and each picture is lettered in the report's font."""
    if isinstance(node, str):
        return _BEFORE_A_QUANTITY.sub("\\g<0>\N{LEFT-TO-RIGHT MARK}", node)
    if isinstance(node, list | tuple):
        return [_ready(item) for item in node]
    if not isinstance(node, Mapping):
        return node
    if "chart" in node:
        return {"title": node["title"], "svg": _drawn(node["chart"])}
    if "svg" in node:
        return {**node, "svg": _SVG_FONT.sub(rf'\1"{FAMILY}"', node["svg"])}
    return {key: _ready(value) for key, value in node.items()}


def _drawn(spec: Mapping[str, Any]) -> str:
    import vl_convert

    return vl_convert.vegalite_to_svg({**spec, "config": spec["config"] | {"font": FAMILY}}, allowed_base_urls=[])


def _as_svg(logo: str | None) -> str | None:
    """Since typst takes only text. A logo that was damaged where it is stored is left out."""
    if not logo:
        return None
    from PIL import Image

    try:
        png = base64.b64decode(logo)
        with Image.open(io.BytesIO(png), formats=["PNG"]) as picture:
            picture.verify()
        with Image.open(io.BytesIO(png), formats=["PNG"]) as picture:
            picture.load()
    except Exception:  # Pillow's decoders raise errors of many kinds
        return None
    size = f'width="{picture.width}" height="{picture.height}"'
    image = f'<image {size} href="data:image/png;base64,{base64.b64encode(png).decode()}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>'


def _printed(node: Any) -> Iterator[str]:
    if isinstance(node, str):
        yield node
    elif isinstance(node, list):
        for item in node:
            yield from _printed(item)
    elif isinstance(node, Mapping):
        for key, value in node.items():
            yield from map(html.unescape, _SVG_TEXT.findall(value)) if key == "svg" else _printed(value)


def _about_lacking(characters: list[str]) -> str:
    if not characters:
        return ""
    names = [f"U+{ord(character):04X}" for character in characters[:_MOST_LISTED]]
    if len(characters) <= _MOST_NAMED:
        names = [f"{code} {_name(character)}".strip() for code, character in zip(names, characters, strict=True)]
    if len(characters) > _MOST_LISTED:
        names.append(f"and {len(characters) - _MOST_LISTED} more")
    return (
        f"The server has no font for these characters, which print as boxes: {', '.join(names)}. "
        "The spreadsheets have the whole text. An administrator can put a font into fonts/ in the data folder."
    )


def _name(character: str) -> str:
    return f"({name})" if (name := unicodedata.name(character, "").removesuffix(f"-{ord(character):04X}")) else ""
