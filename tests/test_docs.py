"""The manual's links lead somewhere, and its Python runs."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def found(pattern, page):
    return re.findall(pattern, page.read_text(encoding="utf-8"))


def anchors(page):
    return [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in found(r"(?m)^#+ (.*)", page)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for file, anchor in found(r"\]\((?!\w+://)([^)#]*)#?([^)]*)\)", page):
        target = page.parent / file if file else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), file


def test_the_readme_lists_every_page():
    assert set(found(r"\(docs/([\w-]+\.md)", PAGES[0])) == {page.name for page in PAGES[1:]}


def test_the_examples_of_the_api_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for example in found(r"(?s)```python\n(.*?)```", ROOT / "docs" / "api.md"):
        exec(example, {})
    assert capsys.readouterr().out.splitlines()[-1] == "ORG"
    assert Path("news.conllu").read_text(encoding="utf-8").startswith("# newdoc id = a")
