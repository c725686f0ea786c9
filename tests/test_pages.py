"""The manual's pages are all listed, link to what exists, and keep to their readers."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = sorted((ROOT / "docs").rglob("*.md"))


def links(text):
    return re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def listed_for(readers):
    section = README.read_text("utf-8").split(f"### For {readers}\n")[1].split("\n#")[0]
    return [ROOT / path for path, _ in links(section)]


def test_each_page_is_listed_for_planners_or_for_developers():
    assert sorted(listed_for("planners") + listed_for("developers")) == PAGES


@pytest.mark.parametrize("page", [README, *PAGES], ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for path, anchor in links(page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_a_planner_is_shown_no_python():
    code = re.compile(r"```python|ganttry\.engine|\b(?:engine|tests|benchmarks|\.ci)/")
    assert [p.name for p in listed_for("planners") if code.search(p.read_text("utf-8"))] == []
