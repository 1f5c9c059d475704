import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.stattools import levinson_durbin

from acfcore import acf
from acfcore.teaching.scenario import Scenario

LAGS = np.arange(1, 25)


def steps(low, high, step=0.05):
    return st.integers(round(low / step), round(high / step)).map(lambda count: round(count * step, 2))


on_the_sliders = st.builds(
    Scenario,
    **dict.fromkeys(["ar1", "ma1"], steps(-2, 2)),
    **dict.fromkeys(["ar2", "ma2", "sar1", "sma1"], steps(-1, 1)),
    d=st.integers(0, 2),
    seasonal_d=st.integers(0, 1),
    period=st.integers(2, 24),
    trend=steps(-0.5, 0.5),
    sine=steps(0, 5),
    wave=st.integers(3, 50),
    sigma=steps(0.1, 3),
    noise=st.sampled_from(["normal", "heavy-tailed", "garch"]),
    n=st.sampled_from([20, 500, 2000]),
)


# These are the first release's own values. Links that have been handed out rely on them.
@pytest.mark.parametrize(
    ("scenario", "first_second_last"),
    [
        (Scenario(ar1=0.7), [0.236309851, 0.81873969, 0.151271635]),
        (
            Scenario(ma1=0.5, sar1=0.6, period=4, noise="garch", seed=7),
            [0.45203948, 0.416189887, -1.434317297],
        ),
        (
            Scenario(d=1, trend=0.2, sine=2, noise="heavy-tailed", seed=999_999, n=50),
            [0.770408313, 1.050443413, 15.640181712],
        ),
    ],
)
def test_a_scenario_keeps_its_series_for_good(scenario, first_second_last):
    assert scenario.series().iloc[[0, 1, -1]].tolist() == pytest.approx(first_second_last, abs=1e-8)


def test_every_model_is_driven_by_the_same_shocks():
    e = Scenario().series()
    x = Scenario(ar1=0.5, ar2=-0.3, ma1=0.4).series()
    assert (x - 0.5 * x.shift() + 0.3 * x.shift(2))[2:].tolist() == pytest.approx(
        (e + 0.4 * e.shift())[2:].tolist()
    )
    y = Scenario(sar1=0.6, period=4).series()
    assert (y - 0.6 * y.shift(4))[4:].tolist() == pytest.approx(e[4:].tolist())
    assert Scenario(d=1, trend=0.2).series().tolist() == pytest.approx((0.2 + e).cumsum().tolist())


def test_level_trend_and_sine_add_up():
    fixed = Scenario(level=5, trend=0.5, sine=2, wave=4, sigma=0, n=20).series()
    assert fixed[:4].tolist() == pytest.approx([7.5, 6, 4.5, 7])
    noisy = Scenario(level=5, trend=0.5, sine=2, wave=4, sigma=3, n=20).series()
    assert (noisy - fixed).tolist() == pytest.approx((3 * Scenario(n=20).series()).tolist())


def test_theory_starts_at_lag_one():
    theory_acf, theory_pacf = Scenario(ar1=0.7).theory(3)
    assert theory_acf == pytest.approx([0.7, 0.49, 0.343])
    assert theory_pacf == pytest.approx([0.7, 0, 0])


def test_a_sine_in_ar1_noise_mixes_two_acfs_by_their_variances():
    scenario = Scenario(ar1=0.6, sigma=2, sine=3, wave=10, n=400_000)
    sine, noise = 3**2 / 2, 2**2 / (1 - 0.6**2)
    expected = (sine * np.cos(2 * np.pi * LAGS / 10) + noise * 0.6**LAGS) / (sine + noise)
    theory_acf, theory_pacf = scenario.theory(24)
    assert theory_acf == pytest.approx(expected)
    assert theory_pacf == pytest.approx(levinson_durbin(np.append(1, expected), 24, isacov=True)[2][1:])
    assert acf(scenario.series(), 24)[1:] == pytest.approx(expected, abs=0.01)


def test_a_pure_sine_has_a_cosine_for_its_acf_and_no_whole_pacf():
    theory_acf, theory_pacf = Scenario(sine=1, wave=4, sigma=0).theory(4)
    assert theory_acf == pytest.approx([0, -1, 0, 1])
    assert theory_pacf is None


@pytest.mark.parametrize(
    "scenario", [Scenario(d=1), Scenario(trend=0.1), Scenario(ar1=0.9, ar2=0.3), Scenario(sar1=1, sine=1)]
)
def test_what_is_not_stationary_has_no_theory_and_says_so(scenario):
    assert scenario.theory(10) == (None, None)
    assert "not stationary" in scenario.notes[0]
    assert "none is drawn" in " ".join(scenario.notes)


@given(on_the_sliders)
def test_no_setting_of_the_sliders_gives_nan(scenario):
    result = scenario.correlogram()
    assert np.isfinite(scenario.series()).all()
    assert np.isfinite(result.table[["acf", "pacf", "band"]].to_numpy()).all()
    assert all(theory is None or (np.abs(theory) <= 1).all() for theory in scenario.theory(result.lags))
    assert "nan" not in " ".join([scenario.signature, *scenario.notes, *scenario.equations()])


def test_a_series_that_would_overflow_is_scaled_and_says_so():
    scenario = Scenario(ar1=2, n=2000)
    # The series is 2^t times a constant in all but its first values, and that has the ACF 2^−k.
    assert scenario.correlogram().table["acf"][:3].tolist() == pytest.approx([0.5, 0.25, 0.125], abs=0.01)
    assert "scaled down" in scenario.notes[-1]
    assert "scaled down" not in " ".join(Scenario(ar1=1.05).notes)


@pytest.mark.parametrize(
    ("scenario", "lags"),
    [(Scenario(), 24), (Scenario(sma1=0.5), 36), (Scenario(sine=1, wave=50), 100), (Scenario(n=20), 10)],
)
def test_the_lags_show_the_cycle_where_the_series_is_long_enough(scenario, lags):
    assert scenario.correlogram().lags == lags


@pytest.mark.parametrize(
    ("scenario", "name", "words"),
    [
        (Scenario(), "white noise", "zero at every lag"),
        (Scenario(ar2=0.5), "AR(2)", "PACF cuts off after lag 2"),
        (Scenario(ma1=0.5), "MA(1)", "The ACF cuts off after lag 1"),
        (Scenario(ar1=0.5, ma1=0.5), "ARMA(1,1)", "neither cuts off"),
        (Scenario(ar1=0.5, ma1=-0.5), "ARMA(1,1)", "simpler model"),
        (Scenario(ma1=0.5, sma1=0.5), "ARIMA(0,0,1)(0,0,1)[12]", "The ACF cuts off after lag 13"),
        (Scenario(sar1=0.5, period=4), "seasonal AR(1) of period 4", "PACF cuts off after lag 4"),
        (Scenario(seasonal_d=1), "ARIMA(0,0,0)(0,1,0)[12]", "multiples of lag 12"),
        (Scenario(d=1, trend=0.1), "random walk with drift", "fades very slowly"),
        (Scenario(d=1, ma1=-1), "ARIMA(0,1,1)", "simpler model"),
        (Scenario(ar1=1.1), "AR(1)", "dwarf the rest"),
        (Scenario(trend=0.1, sine=1), "white noise with a trend and a sine", "trend outweighs"),
        (Scenario(sine=1, sigma=0, ar1=0.5), "sine", "wave of 12 lags"),
        (Scenario(level=5, sigma=0), "constant", "0/0"),
    ],
)
def test_names_and_signatures(scenario, name, words):
    assert scenario.name == name
    assert words in scenario.signature


@pytest.mark.parametrize(
    ("scenario", "equations"),
    [
        (Scenario(sigma=0), ("x_t = 0",)),
        (Scenario(level=5, trend=-0.1, sigma=0), (r"x_t = 5 - 0.1\,t",)),
        (Scenario(sine=2), (r"x_t = 2\,\sin(2\pi t/12) + e_t",)),
        (Scenario(sine=1, ar1=0.5), (r"x_t = \sin(2\pi t/12) + y_t", r"y_t = 0.5\,y_{t-1} + e_t")),
    ],
)
def test_equations(scenario, equations):
    assert scenario.equations() == equations
