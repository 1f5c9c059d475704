import numpy as np
import pytest

from acfcore import ArmaModel, fit
from acfcore.interpretation.orders import rank_models, short_run_acf


@pytest.mark.parametrize("missing", [0, 0.1])
@pytest.mark.parametrize(
    "model", [ArmaModel([1.0, -0.6]), ArmaModel(ma=[0.6]), ArmaModel([0.7], [0.5])], ids=["AR", "MA", "ARMA"]
)
def test_whittles_quick_bic_is_close_to_the_exact_one(model, missing):
    values = model.simulate(600, seed=1)
    values[1:-1][np.random.default_rng(1).random(598) < missing] = np.nan
    best = rank_models(short_run_acf(values, None), 600)[0]
    assert (best.p, best.q) == (len(model.ar), len(model.ma))
    exact, noise = fit(values, (best.p, 0, best.q)), fit(values, (0, 0, 0))
    variance_ratio = np.exp((best.bic - (best.p + best.q) * np.log(600)) / 600)
    assert variance_ratio == pytest.approx((exact.model.sigma / noise.model.sigma) ** 2, rel=0.05)
