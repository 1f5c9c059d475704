"""Every page with every sample and a few awkward uploads."""

import pytest

from acfcore.series.samples import catalogue
from acfui.shell import PAGES
from tests.references import PI
from tests.ui.apps import open_link, traces, upload, words

DATA_PAGES = [page for page in PAGES if page not in ("lab", "methods")]
WIDGETS = ("button", "button_group", "checkbox", "download_button", "file_uploader", "number_input", "radio")
WIDGETS += ("selectbox", "slider", "text_input", "toggle")


def rows(times, *columns):
    header = ",".join(["time", *"ab"[: len(columns)]])
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(times, *columns, strict=False))])


MONTHS = [f"{2000 + month // 12}-{month % 12 + 1:02}" for month in range(60)]
AWKWARD = {
    "three values": "1\n3\n2",
    "constant": rows(MONTHS, [0.1] * 60, [7] * 60),
    "a straight line": rows(MONTHS, range(100, 400, 5), range(500, 80, -7)),
    "every other value missing": rows(
        MONTHS, [x if t % 2 else "" for t, x in enumerate([*PI] * 3)], [*PI] * 3
    ),
    "huge": rows(MONTHS, [*PI * 1e200] * 3, [*PI[::-1] * 1e-200] * 3),
    "one spike": rows(MONTHS, [0] * 30 + [1] + [0] * 29, [0] * 33 + [1] + [0] * 26),
    "uneven times": rows([f"2020-01-01 {t:02}:{t * t % 59:02}:07" for t in range(20)], PI, PI**2),
}


@pytest.mark.parametrize("page", DATA_PAGES)
@pytest.mark.parametrize("sample", [*catalogue(), "simulated"])
def test_a_sample_opens_on_every_page(page, sample):
    app = open_link(f"/{page}?sample={sample}")
    assert not app.error
    assert traces(app) or (page == "cross_correlation" and app.info)


@pytest.mark.parametrize("page", DATA_PAGES)
@pytest.mark.parametrize("kind", AWKWARD)
def test_an_awkward_upload_gives_plots_or_a_message(page, kind):
    app = upload(open_link(f"/{page}"), "awkward.csv", AWKWARD[kind].encode())
    assert traces(app) or app.error or app.info
    assert not {"nan", "inf"} & set(words(app).replace(",", " ").replace(".", " ").split())


@pytest.mark.parametrize("page", PAGES)
def test_every_control_has_help(page):
    folds = dict.fromkeys(["more_transforms", "more_bands", "export"], True)
    app = open_link(f"/{page}?sample=sales", **folds)
    assert app.title
    assert not [widget.label for kind in WIDGETS for widget in app.get(kind) if not widget.proto.help]
