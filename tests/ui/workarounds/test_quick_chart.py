import numpy as np
import pytest
from plotly.graph_objects import Figure

from acfui.workarounds import quick_chart
from tests.references import reference
from tests.ui.apps import drawn, open_link

WINE_ACF = reference("wine")["acf"][1:13]


def test_streamlit_still_takes_the_figure_without_building_one(monkeypatch):
    monkeypatch.setattr(Figure, "__init__", lambda *_, **__: pytest.fail("a figure was validated"))
    np.testing.assert_allclose(drawn(open_link("/"), "ACF")[:12], WINE_ACF, atol=1e-9)


def test_the_figure_is_drawn_even_if_streamlit_asks_more_of_it(monkeypatch):
    monkeypatch.setattr(quick_chart._Finished, "to_dict", lambda figure: figure.data)
    np.testing.assert_allclose(drawn(open_link("/"), "ACF")[:12], WINE_ACF, atol=1e-9)
