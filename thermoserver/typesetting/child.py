"""The process that typesets a package. It answers each line of JSON with one."""

import json
import traceback
from pathlib import Path
from typing import Any

from thermoserver.sandbox.parent import Parent
from thermoserver.typesetting import binding, fonts, pdf


def _done(order: dict[str, Any]) -> dict[str, Any]:
    target = Path(order["target"])
    if order["do"] == "bind":
        binding.bind(map(Path, order["parts"]), order["bookmarks"], order["about"], target)
        return {}
    is_sheet = order["do"] == "sheet"
    content = (pdf.typeset if is_sheet else pdf.typeset_package_pages)(
        order["data"], fonts.installed(Path(order["fonts"]))
    )
    target.write_bytes(content)
    return {"count": pdf.page_count(content), "headings": {} if is_sheet else binding.first_pages(target)}


def main() -> None:
    parent = Parent()
    while True:
        try:
            reply = _done(json.loads(parent.receive()))
        except Exception as error:
            traceback.print_exc()
            reply = {"error": f"{type(error).__name__}: {error}"}
        parent.send(json.dumps(reply).encode() + b"\n")


if __name__ == "__main__":
    main()
