"""The manual holds together: each link, anchor and picture leads somewhere, and no page is lost."""

import re
from functools import cache
from html.parser import HTMLParser
from pathlib import Path

from markdown_it import MarkdownIt

from exchange.kinds import all_kinds
from railcase.help import own_commands

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
PAGES = sorted([*ROOT.glob("*.md"), *DOCS.rglob("*.md")])


class Page(HTMLParser):
    """What a page points at, and the anchors that GitHub gives its headings."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.targets: list[str] = []
        self.anchors: set[str] = set()
        self._heading: str | None = None
        self.feed(MarkdownIt().enable("table").render(path.read_text()))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.targets += [value for name, value in attrs if name in ("href", "src") and value]
        if re.fullmatch(r"h\d", tag):
            self._heading = ""

    def handle_data(self, data: str) -> None:
        if self._heading is not None:
            self._heading += data

    def handle_endtag(self, tag: str) -> None:
        if self._heading is not None and re.fullmatch(r"h\d", tag):
            self.anchors.add(re.sub(r"[^\w -]", "", self._heading.lower()).replace(" ", "-"))
            self._heading = None


read = cache(Page)


def links(page: Path) -> list[tuple[Path, str]]:
    """The file and the anchor of each link and picture that stays inside the project."""
    parts = (target.partition("#") for target in read(page).targets if "://" not in target)
    return [((page.parent / file).resolve() if file else page, anchor) for file, _, anchor in parts]


def broken_links(page: Path) -> list[str]:
    return [
        f"{page.name} -> {file.name}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in read(file).anchors)
    ]


def test_every_link_anchor_and_picture_exists():
    assert [link for page in PAGES for link in broken_links(page)] == []


def test_a_missing_file_anchor_or_picture_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text('# A `crew`\'s week\n\n[a](#a-crews-week) [b](#day) [c](gone.md) <img src="gone.png">')
    assert broken_links(page) == ["page.md -> page.md#day", "page.md -> gone.md#", "page.md -> gone.png#"]


def test_every_page_and_picture_can_be_reached_from_the_readme():
    reached, waiting = set(), [ROOT / "README.md"]
    while waiting:
        file = waiting.pop()
        if file not in reached and file in PAGES:
            waiting += [target for target, _ in links(file)]
        reached.add(file)
    assert {*PAGES, *DOCS.rglob("*.png")} - reached == set()


def test_every_page_that_the_code_names_exists():
    packages = [file.parent for file in ROOT.glob("*/__init__.py")]
    sources = [file for package in packages for kind in ("*.py", "*.html") for file in package.rglob(kind)]
    sources += [file for file in (ROOT / "deploy").iterdir() if file.is_file()]
    named = {
        name for file in sources for name in re.findall(r"(?<![\w/])docs/[\w/-]+\.\w+", file.read_text())
    }
    assert "docs/openapi.yaml" in named
    assert [name for name in named if not (ROOT / name).exists()] == []


def listed_in(page: str) -> set[str]:
    """The first word of each piece of code in the first column of the page's tables."""
    cells = re.findall(r"^\| (.*?) \|", (DOCS / page).read_text(), re.MULTILINE)
    return {code.split()[0] for cell in cells for code in re.findall(r"`([^`]+)`", cell)}


def test_every_table_is_listed():
    assert set(all_kinds()) - listed_in("reference/tables.md") == set()


def test_every_command_is_listed():
    assert listed_in("reference/commands.md") == {*own_commands(), "test"}
