import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from acfcore.arima.arma import ArmaModel
from acfcore.correlation import correlogram
from acfcore.errors import SeriesError
from acfcore.interpretation import interpret
from acfcore.series.samples import load_sample
from tests.references import PI

TIME = np.arange(120.0)
EXACT = {
    "line": 1000 + 0.1 * TIME,
    "parabola": TIME**2,
    "growth": np.exp(TIME / 20),
    "sawtooth": TIME % 12,
    "sawtooth on a line": TIME % 12 + TIME,
    "alternation": TIME % 2,
    "sine": np.sin(TIME * np.pi / 6),
    "step": 1.0 * (TIME > 50),
    "one spike": 1.0 * (TIME == 50),
    "every other value missing": np.where(TIME % 2, np.nan, TIME + np.sin(TIME**2)),
}


@pytest.mark.parametrize("name", EXACT)
@pytest.mark.parametrize("period", [None, 12])
def test_no_button_leads_from_an_exact_pattern_to_an_error(follow, name, period):
    assert follow(EXACT[name], period=period)


def test_an_exact_line_is_named_and_has_no_button():
    (finding,) = interpret(EXACT["line"])
    assert (finding.kind, finding.advice) == ("trend", ())
    assert "exact straight line" in finding.headline


@pytest.mark.parametrize("scale", [1e-300, 1e-40, 1e40, 1e300])
@pytest.mark.parametrize("name", ["airline", "ma1", "nile"])
def test_the_scale_does_not_matter(name, scale):
    series = load_sample(name)
    scaled, plain = (
        [(each.kind, each.headline, each.advice, each.lags) for each in interpret(x)]
        for x in (series * scale, series)
    )
    assert scaled == plain
    assert name == "nile" or interpret(series * scale) == interpret(series)  # its shift has a size


@pytest.mark.parametrize("n", [3, 5, 10, 19, 20])
def test_a_short_series_is_called_short_first(n):
    assert interpret(PI[:n])[0].kind in ("too-short", "trend")
    assert "too-short" in [finding.kind for finding in interpret(PI[:n])]


@pytest.mark.parametrize(
    "options",
    [
        {"period": 0},
        {"lags": 0},
        {"alpha": 5},
        {"se": "newey"},
        {"d": -1},
        {"seasonal_d": 0.5},
        {"diff_lag": 0},
        {"box_cox": 9},
        {"remove_seasons": 12},
        {"outliers": "2020"},
        {"diagnosis": "mine"},
    ],
)
def test_a_bad_argument_is_named(options):
    with pytest.raises(SeriesError, match=next(iter(options))):
        interpret(PI, **options)
    with pytest.raises(SeriesError, match=next(iter(options))):
        interpret(correlogram(PI), **options)


def test_an_option_beside_a_correlogram_replaces_its_own():
    returns = np.diff(np.log(load_sample("oil").dropna().to_numpy()))
    assert interpret(correlogram(returns), se="robust") == interpret(correlogram(returns, se="robust"))
    assert interpret(correlogram(returns), se="robust") != interpret(correlogram(returns))


@given(
    st.lists(st.sampled_from([0.0, 1.0, 2.0, 1e6, np.nan]) | st.floats(-9, 9), min_size=3, max_size=90),
    st.sampled_from([None, 1, 2, 4, 12, 1000]),
    st.sampled_from([None, 1, 500]),
    st.sampled_from(["bartlett", "robust"]),
    st.integers(0, 2),
)
def test_any_series_gets_a_few_whole_sentences(values, period, lags, se, d):
    present = [value for value in values if value == value]
    assume(len(present) >= 3 and max(present) - min(present) > 1e-3)
    findings = interpret(values, period=period, lags=lags, se=se, d=d)
    assert 1 <= len(set(findings)) == len(findings) <= 4
    for finding in findings:
        assert finding.headline.endswith(".")
        assert not {"nan", "inf"} & set(finding.text.replace(".", " ").split())


@pytest.mark.parametrize("of", ["values", "squares"])
def test_lags_without_a_pair_are_not_read_as_zero(of):
    x = EXACT["every other value missing"]
    (finding,) = interpret(x, lags=1, of=of)
    assert "too many gaps" in finding.headline
    assert " is 0.00" not in interpret(x, lags=9, of=of)[0].evidence


def test_a_wild_value_does_not_hide_a_season(rng, follow):
    x = rng.normal(size=30_000) + np.resize(rng.normal(size=12), 30_000)
    x[100] = 1e9
    assert follow(x, period=12)[0] == {"period": 12, "outliers": (100,), "remove_seasons": (12,)}


@pytest.mark.parametrize(("phi", "n"), [(2, 2000), (1.1, 300), (-1.2, 200), (1.5, 60)])
def test_an_explosive_series_is_given_no_stationary_model(phi, n):
    findings = interpret(ArmaModel(ar=[phi]).simulate(n, seed=1))
    assert [finding.headline for finding in findings] == ["The series grows explosively."]
