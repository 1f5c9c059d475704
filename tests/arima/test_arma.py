import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.arima_process import ArmaProcess

from acfcore import ArmaModel, SeriesError, acf

LAGS = np.arange(31)


def polynomial(inverse_roots, step=1):
    spaced = np.zeros(len(inverse_roots) * step + 1)
    spaced[::step] = np.poly(inverse_roots)
    return spaced


def test_ar1_has_powers_of_phi_and_one_partial():
    model = ArmaModel([0.7])
    assert model.acf(30) == pytest.approx(0.7**LAGS, rel=1e-12)
    assert model.pacf(4).tolist() == [1, 0.7, 0, 0, 0]


@pytest.mark.parametrize("theta", [0.9, -0.5, 2.0])
def test_ma1_equals_its_closed_form(theta):
    # Box, Jenkins, Reinsel and Ljung, section 3.3.3, with the sign of theta reversed.
    model = ArmaModel(ma=[theta])
    assert model.acf(3) == pytest.approx([1, theta / (1 + theta**2), 0, 0])
    k = LAGS[1:]
    assert model.pacf(30)[1:] == pytest.approx(-((-theta) ** k) * (1 - theta**2) / (1 - theta ** (2 * k + 2)))


def test_overdifferenced_noise_has_harmonic_partials():
    assert ArmaModel(ma=[-1]).pacf(30)[1:] == pytest.approx(-1 / (LAGS[1:] + 1))


def test_arma11_equals_its_closed_form():
    phi, theta = 0.8, 0.4
    first = (1 + phi * theta) * (phi + theta) / (1 + 2 * phi * theta + theta**2)
    assert ArmaModel([phi], [theta]).acf(30)[1:] == pytest.approx(first * phi ** LAGS[:-1])


def test_a_double_root_next_to_the_circle_keeps_its_digits():
    root = 0.999
    expected = (1 + LAGS * (1 - root**2) / (1 + root**2)) * root**LAGS
    assert ArmaModel([2 * root, -(root**2)]).acf(30) == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize(("phi", "seasonal"), [(0.6, 0.8), (0.999, 0.999), (-0.99, 0.95)])
def test_period_365_equals_the_convolution_of_its_two_parts(phi, seasonal):
    cycles = np.arange(-400, 401)
    expected = [seasonal ** abs(cycles) @ phi ** abs(lag - 365 * cycles) for lag in range(800)]
    model = ArmaModel([phi], seasonal_ar=[seasonal], period=365)
    assert model.acf(799) == pytest.approx(np.array(expected) / expected[0], abs=1e-8)


some_roots = st.lists(st.integers(-18, 18).filter(bool).map(lambda k: k / 20), max_size=2)


@given(some_roots, some_roots, some_roots, some_roots, st.sampled_from([2, 4, 12]))
def test_theory_equals_statsmodels(ar, ma, seasonal_ar, seasonal_ma, period):
    peer = ArmaProcess(
        np.convolve(polynomial(ar), polynomial(seasonal_ar, period)),
        np.convolve(polynomial(ma), polynomial(seasonal_ma, period)),
    )
    model = ArmaModel(
        -polynomial(ar)[1:],
        polynomial(ma)[1:],
        seasonal_ar=-polynomial(seasonal_ar)[1:],
        seasonal_ma=polynomial(seasonal_ma)[1:],
        period=period,
    )
    assert model.is_stationary
    assert model.is_invertible
    assert model.acf(40) == pytest.approx(peer.acf(41), abs=1e-7)
    assert model.pacf(40) == pytest.approx(peer.pacf(41), abs=1e-5)
    assert model.acf(1) == pytest.approx(peer.acf(41)[:2], abs=1e-7)
    assert model.variance == pytest.approx(peer.acovf(41)[0], rel=1e-6)


def test_inverse_roots_include_the_seasonal_ones():
    model = ArmaModel([1, -0.5], [0.3, 0], seasonal_ma=[-0.0625], period=4)
    assert np.sort_complex(model.inverse_ar_roots) == pytest.approx([0.5 - 0.5j, 0.5 + 0.5j])
    assert np.sort_complex(model.inverse_ma_roots.round(12)) == pytest.approx([-0.5, -0.3, -0.5j, 0.5j, 0.5])


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (ArmaModel([0.9, 0.3]), "explosive: an inverse AR root has modulus 1.1589"),
        (ArmaModel([1.00001]), "explosive"),
        (ArmaModel([1]), "unit root"),
        (ArmaModel([0.7, 0.3]), "unit root"),
        (ArmaModel([2, -1]), "unit root"),
        (ArmaModel([3, -3, 1]), "unit root"),
        (ArmaModel([1.2, -1]), "unit root"),
        (ArmaModel(seasonal_ar=[-1], period=12), "seasonal AR root"),
        (ArmaModel(d=1), "integrated"),
        (ArmaModel(seasonal_d=1, period=4), "integrated"),
        (ArmaModel(drift=0.1), "drift"),
    ],
)
def test_a_model_that_is_not_stationary_says_why(model, reason):
    assert not model.is_stationary
    assert reason in model.notes[0]
    for theory in (model.acf, model.pacf):
        with pytest.raises(SeriesError, match=reason):
            theory(5)
    assert np.isfinite(model.simulate(20_000, seed=1)).all()


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (ArmaModel(ma=[2]), "flipped inside (MA 0.500)"),
        (ArmaModel(ma=[-1]), "One difference too many"),
        (ArmaModel([0.6], [-0.6]), "share a root"),
        (ArmaModel([0.8], [-0.75]), "only 0.05 apart"),
        (ArmaModel(seasonal_ar=[0.5], seasonal_ma=[-0.45], period=12), "seasonal AR and MA parts nearly"),
        (ArmaModel([0.9999]), "modulus 0.9999, close"),
    ],
)
def test_notes_explain_awkward_models(model, words):
    (note,) = model.notes
    assert words in note


def test_ordinary_models_need_no_note():
    assert ArmaModel([0.8], [0.75]).notes == ()
    assert not any("cancel" in note for note in ArmaModel([0.99], [-0.9]).notes)
    assert not ArmaModel(ma=[0.2, 1.1]).is_invertible


def test_the_first_value_has_the_stationary_variance():
    model = ArmaModel([0.999])
    first = [model.simulate(1, seed)[0] for seed in range(1500)]
    # The estimate's standard error is 3.7%. The run-in alone would reach only 63%.
    assert np.var(first) == pytest.approx(1 / (1 - 0.999**2), rel=0.12)


def test_a_seasonal_model_starts_with_its_stationary_covariances():
    model = ArmaModel([0.5], [0.4], seasonal_ar=[0.99], period=50)
    draws = np.array([model.simulate(3, seed) for seed in range(1000)])
    peer = ArmaProcess(np.convolve([1, -0.5], polynomial([0.99], 50)), [1, 0.4]).acovf(60)[:3]
    assert draws[:, 0] @ draws / len(draws) == pytest.approx(peer, abs=0.13 * peer[0])


@pytest.mark.parametrize("noise", ["normal", "heavy-tailed", "garch"])
def test_one_seed_keeps_its_shocks(noise):
    shocks = ArmaModel().simulate(300, 7, noise=noise)
    x = ArmaModel([0.5, -0.3]).simulate(200, 7, noise=noise)
    assert x[2:] - 0.5 * x[1:-1] + 0.3 * x[:-2] == pytest.approx(shocks[2:200])
    x = ArmaModel(seasonal_ma=[0.6], period=12, mean=5, sigma=2).simulate(100, 7, noise=noise)
    assert x[12:] == pytest.approx(5 + 2 * (shocks[12:100] + 0.6 * shocks[:88]))
    walk = ArmaModel(d=1, drift=0.5).simulate(300, 7, noise=noise)
    assert walk == pytest.approx(np.cumsum(shocks + 0.5))
    x = ArmaModel(seasonal_d=1, period=7).simulate(300, 7, noise=noise)
    assert x[7:] - x[:-7] == pytest.approx(shocks[7:])


def test_a_tiny_new_term_barely_moves_the_series():
    nudged = ArmaModel([0.999, 1e-9], [1e-9], seasonal_ar=[1e-9], period=12)
    assert nudged.simulate(50, 3) == pytest.approx(ArmaModel([0.999]).simulate(50, 3), abs=1e-3)


def test_a_long_simulation_has_the_theoretical_acf():
    model = ArmaModel([0.6], [0.3], seasonal_ar=[0.5], seasonal_ma=[0.2], period=365)
    assert acf(model.simulate(400_000, 1), 400) == pytest.approx(model.acf(400), abs=0.015)


def test_an_explosive_series_is_scaled_as_a_whole():
    x = ArmaModel([1.5]).simulate(5000, 1)
    assert 1e95 < abs(x[-1]) < 1e105
    assert x[-100:] / x[-101:-1] == pytest.approx(1.5)
    assert np.isfinite(ArmaModel([-900, 5], seasonal_ar=[3], period=12, d=2).simulate(5000, 1)).all()


def test_seeds_differ_and_none_is_fresh():
    model = ArmaModel()
    firsts = {model.simulate(1, seed)[0] for seed in (None, None, 0, 2**60, 2**60 + 1)}
    assert len(firsts) == 5


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ArmaModel([np.nan]), "finite numbers"),
        (lambda: ArmaModel("0.7"), "finite numbers"),
        (lambda: ArmaModel([[1], [1, 2]]), "finite numbers"),
        (lambda: ArmaModel(np.zeros(401)), "limit is 400"),
        (lambda: ArmaModel(seasonal_ar=[0.5]), "need a period"),
        (lambda: ArmaModel(seasonal_ar=[0.5], period=10**6), "shorter period"),
        (lambda: ArmaModel(sigma=0), "above 0"),
        (lambda: ArmaModel(mean=np.inf), "finite"),
        (lambda: ArmaModel().acf(-1), "lags must"),
        (lambda: ArmaModel().simulate(10**9), "n must"),
        (lambda: ArmaModel().simulate(5, seed=-1), "seed must"),
        (lambda: ArmaModel().simulate(5, noise="pink"), "noise must"),
        (lambda: ArmaModel(drift=1e308).simulate(5), "too large"),
    ],
)
def test_bad_arguments_are_refused(call, words):
    with pytest.raises(SeriesError, match=words):
        call()


def test_a_root_at_zero_is_not_flipped():
    # The twin of θ = 1.8 is 1/1.8.
    assert "0.556" in ArmaModel(ma=[1.8, 5e-324]).notes[0]
