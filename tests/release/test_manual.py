"""The pages on running and extending a server say what the code does."""

import re

from tests.shared_files import ROOT


def test_each_setting_is_listed_once():
    source = "".join((ROOT / "thermoserver" / name).read_text() for name in ("settings.py", "environment.py"))
    listed = re.findall(r"^\| `([A-Z_]+)` \|", (ROOT / "docs" / "running.md").read_text(), re.MULTILINE)
    assert sorted(listed) == sorted(set(re.findall(r'"(THERMOSERVER_\w+|\w+_URL)"', source)))


def test_the_plugin_guide_quotes_the_example():
    folder = ROOT / "examples" / "insulated-pipe"
    source = "".join(path.read_text() for path in (*folder.glob("*.py"), folder / "pyproject.toml"))
    blocks = re.findall(r"```(?:python|toml)\n(.*?)```", (ROOT / "docs" / "plugins.md").read_text(), re.DOTALL)
    quotes = [block for block in blocks if "def test_" not in block and "def upgrade" not in block]
    assert quotes
    assert [line for quote in quotes for line in quote.splitlines() if line not in source] == []


def anchors(page):
    """As GitHub makes them of the headings."""
    prose = re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_each_link_to_a_heading_finds_it():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("tests/reference/*/README.md")]
    links = [
        (page, target or page.name, anchor)
        for page in pages
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8"))
    ]
    assert links
    assert [(page.name, to, anchor) for page, to, anchor in links if anchor not in anchors(page.parent / to)] == []
