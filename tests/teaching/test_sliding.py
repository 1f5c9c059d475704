import numpy as np
import pytest
from plotly.graph_objects import Figure
from statsmodels.tsa.stattools import acf, pacf

from acfcore import load_sample
from acfcore.figures import sliding_spec
from acfcore.teaching import Scenario, slide_along

SUNSPOTS = load_sample("sunspots")


def test_the_acf_pairs_each_value_with_an_earlier_one():
    slides, centred = slide_along(SUNSPOTS, partial=False).slides, SUNSPOTS.to_numpy() - SUNSPOTS.mean()
    assert [each.stem for each in slides] == pytest.approx(acf(SUNSPOTS, nlags=24))
    np.testing.assert_allclose(slides[5].pairs, [centred[:-5], centred[5:]])


def test_the_pacf_is_the_slope_of_what_the_lags_between_leave():
    series = Scenario(ar1=0.5, ar2=0.3, ma1=0.4, n=2000).series()
    slides = slide_along(series, partial=True).slides
    assert [each.stem for each in slides] == pytest.approx(pacf(series, 24, method="ywm"))
    for lag in (2, 3, 7):
        # The textbook's way: regress each end on the values between, by least squares.
        windows = np.lib.stride_tricks.sliding_window_view(series - series.mean(), lag + 1)
        between, ends = windows[:, 1:-1], windows[:, [0, -1]]
        left = ends - between @ np.linalg.lstsq(between, ends)[0]
        np.testing.assert_allclose(np.transpose(slides[lag].pairs), left, atol=0.05)
        assert np.polyfit(*slides[lag].pairs, 1)[0] == pytest.approx(slides[lag].stem, abs=0.01)


@pytest.mark.parametrize("partial", [False, True])
def test_a_note_tells_when_the_line_leaves_the_cloud(partial):
    assert slide_along(SUNSPOTS, partial=partial).notes == ()
    assert "does not follow" in slide_along(Scenario(trend=0.5, n=100).series(), partial=partial).notes[0]


@pytest.mark.parametrize("is_narrow", [False, True])
@pytest.mark.parametrize(
    "scenario", [Scenario(n=20), Scenario(ar1=2, n=2000), Scenario(sigma=0, sine=1), Scenario(d=2)], ids=str
)
def test_frames_are_valid_and_keep_their_sizes(scenario, is_narrow):
    sliding = slide_along(scenario.series(), partial=True)
    figure = Figure(sliding_spec(sliding, is_narrow=is_narrow))
    assert [frame.data[5].y[1] for frame in figure.frames] == [each.stem for each in sliding.slides]
    assert len({tuple(len(trace.y) for trace in frame.data) for frame in figure.frames}) == 1
