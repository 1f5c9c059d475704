"""The manual's examples run, its links lead somewhere, and it leaves no public name out."""

import doctest
import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

import acfcore
from acfcore.series import catalogue
from acfui.links import DECLARED
from tests.ui.apps import open_link, press, query, run, upload, words

ROOT = Path(__file__).parent.parent
PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
TEXT = {path.stem: text for path, text in PAGES.items()}
# tests/ui/views/test_teaching_links.py opens those of the teaching guide.
DASHBOARD_LINKS = re.findall(
    r"\(http://localhost:8501(\S+)\)", "".join(text for name, text in TEXT.items() if name != "teaching")
)
PASSENGERS = ROOT / "docs" / "passengers.csv"


def blocks(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[path], re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("path", [path for path in PAGES if blocks(path, "pycon")], ids=lambda p: p.name)
def test_a_session_prints_what_the_page_says(path, monkeypatch):
    monkeypatch.chdir(ROOT)
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(path, "pycon")), {}, path.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session).failed == 0


def test_every_example_is_a_session_that_is_run():
    assert [path.name for path in PAGES if blocks(path, "python")] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_between_pages(path):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[path]):
        target = (path.parent / name).resolve() if name else path
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.+)", PAGES[target], re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("link", sorted(set(DASHBOARD_LINKS)))
def test_links_to_the_dashboard(link):
    app = open_link(link)
    assert not app.error
    assert query(app) == dict(parse_qsl(urlsplit(link).query))


def test_every_url_parameter_and_sample_is_described():
    described = TEXT["links"] + TEXT["file-formats"].partition("## Overrides")[2]
    assert {name for name in [*DECLARED, *catalogue()] if f"`{name}`" not in described} == set()


def test_every_public_name_is_described():
    described = set(re.findall(r"`(\w+)", TEXT["python"]))
    assert set(acfcore.__all__) - described == {"__version__"}


def test_the_readme_lists_every_page():
    unlisted = {name for name in TEXT if f"](docs/{name}.md) |" not in TEXT["README"]}
    assert unlisted == {"README"}


def test_the_methods_page_links_to_no_file():
    assert re.findall(r"\]\((?!#|https://).*?\)", TEXT["methods"]) == []


def test_every_picture_is_shown_and_can_be_retaken():
    folder = ROOT / "docs" / "pictures"
    shown = set(re.findall(r"pictures/(\w+)\.png", "".join(TEXT.values())))
    taken = set(re.findall(r'save\(page, "(\w+)"', (folder / "retake.py").read_text(encoding="utf-8")))
    assert shown == taken == {picture.stem for picture in folder.glob("*.png")}


@pytest.mark.parametrize("name", ["usage", "file-formats", "hosting", "links", "python"])
def test_a_name_in_bold_is_a_label_in_the_product(name):
    folders = ("acfui", "acfcore/interpretation")
    source = "".join(path.read_text("utf-8") for each in folders for path in (ROOT / each).rglob("*.py"))
    labels = re.findall(r"\*\*(.+?)\*\*", " ".join(re.sub(r"(?s)```.*?```|`[^`]+`", "", TEXT[name]).split()))
    assert labels
    assert [label for label in labels if f'"{label}' not in source] == []


def test_the_file_of_the_tutorial_is_the_airline_sample_and_starts_as_shown():
    thousands = acfcore.load_sample("airline").to_dict()
    assert (acfcore.read(PASSENGERS).series() * 1000).to_dict() == pytest.approx(thousands)
    assert PASSENGERS.read_text("cp1252").startswith(blocks(ROOT / "docs" / "tutorial.md", "text")[0])


def use(app, label):
    """Press the blue button, or tick or open a control. AppTest opens a fold or a menu by its key."""
    if key := {"How this file was read": "reading", "Share": "share"}.get(label):
        app.session_state[key] = True
        return run(app)
    if boxes := [box for box in app.main.checkbox if box.label == label]:
        app.session_state["share"] = True
        return run(boxes[0].check())
    assert [button.label for button in app.main.button if button.proto.type == "primary"] == [label]
    return press(app, label)


def test_the_tutorial_can_be_followed():
    app = upload(open_link(), PASSENGERS.name, PASSENGERS.read_bytes())
    for section in re.findall(r"^## \d\. (.*?)(?=^## )", TEXT["tutorial"], re.MULTILINE | re.DOTALL):
        text = " ".join(section.split())
        for label in re.findall(r"\*\*(.+?)\*\*", text):
            app = use(app, label)
            if label == "Go on to Identify":
                app.switch_page("pages/identify.py")  # AppTest forgets a switch that the page made
        page = " ".join([words(app), *(fold.label for fold in app.expander)]).lower()
        quotes = re.findall("“(.+?)”", text)
        assert quotes
        assert [quote for quote in quotes if quote.lower() not in page] == []
    shared = open_link("/identify?" + app.code[-1].value.partition("?")[2])
    assert "The best candidate is ARIMA(0,1,1)(0,1,1)[12]" in words(shared)
    assert "is 0.525" in words(shared)
