"""The manual's examples run, its links lead somewhere, and it leaves no public name out."""

import doctest
import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

import acfcore
from acfui.links import DECLARED
from tests.ui.apps import open_link, query

ROOT = Path(__file__).parent.parent
PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
USAGE = PAGES[ROOT / "docs" / "usage.md"]


def blocks(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[path], re.MULTILINE | re.DOTALL)


def with_blocks(language):
    return pytest.mark.parametrize("path", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name)


@with_blocks("pycon")
def test_a_session_prints_what_the_page_says(path):
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(path, "pycon")), {}, path.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session).failed == 0


@with_blocks("python")
def test_a_script_runs_and_prints_what_its_comments_say(path, capsys):
    for script in blocks(path, "python"):
        exec(script, {})
        printed = capsys.readouterr().out
        assert printed
        assert [said for said in re.findall(r"print\(.*\)  # (.+)", script) if said not in printed] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_between_pages(path):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[path]):
        target = (path.parent / name).resolve() if name else path
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.+)", PAGES[target], re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("link", re.findall(r"\(http://localhost:8501(\S+)\)", USAGE))
def test_links_to_the_dashboard(link):
    app = open_link(link)
    assert not app.error
    assert query(app) == dict(parse_qsl(urlsplit(link).query))


def test_every_url_parameter_is_described():
    assert {name for name in DECLARED if f"`{name}`" not in USAGE} == set()


def test_every_public_name_is_described():
    described = set(re.findall(r"`(\w+)", PAGES[ROOT / "docs" / "python.md"]))
    assert set(acfcore.__all__) - described == {"__version__"}
