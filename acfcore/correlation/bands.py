"""Standard errors of autocorrelations, and the bands and limits built from them."""

import numpy as np
from scipy import special

from acfcore.arrays import FloatArray
from acfcore.correlation.moments import Moments

# Each standard error, with the null hypothesis that its band tests at lag k.
NULLS = {
    "bartlett": "MA(k − 1)",
    "white-noise": "independent noise",
    "simple": "independent noise",
    "robust": "uncorrelated noise",
}


def critical_value(alpha: float, tests: int = 1) -> float:
    """The two-sided normal quantile, with Bonferroni's correction for several tests."""
    return float(-special.ndtri(alpha / (2 * tests)))


def two_sided_p(t: FloatArray) -> FloatArray:
    p: FloatArray = 2 * special.ndtr(-np.abs(t))
    return p


def t_values(estimates: FloatArray, errors: FloatArray) -> FloatArray:
    """A robust standard error is zero only where every product is, and then so is the estimate."""
    t: FloatArray = np.divide(estimates, errors, out=np.zeros_like(estimates), where=errors != 0)
    return t


def acf_errors(moments: Moments, se: str) -> FloatArray:
    """Standard errors at lags 1..K."""
    sizes, observed = moments.sizes[1:], moments.series.n_observed
    variances: FloatArray
    if se == "bartlett":
        earlier = np.concatenate([[0.0], np.nancumsum(moments.r[1:-1] ** 2)])
        variances = (1 + 2 * earlier) / sizes
    elif se == "white-noise":
        variances = moments.pairs[1:] / sizes**2 * observed / (observed + 2)
    elif se == "robust":
        variances = moments.squared_sums[1:] / (sizes * moments.sums[0] / observed) ** 2
    else:
        variances = 1 / sizes
    return np.sqrt(variances)


def pacf_method(se: str) -> str:
    """The PACF's standard error is 1/√n, unless the robust one was chosen."""
    return "robust" if se == "robust" else "simple"


def confidence_limits(moments: Moments, alpha: float) -> tuple[FloatArray, FloatArray]:
    """Limits about r at lags 1..K, by Fisher's transformation, which keeps them within ±1."""
    inside = 1 - np.finfo(float).eps
    centre = np.arctanh(np.clip(moments.r[1:], -inside, inside))
    with np.errstate(divide="ignore"):
        reach = critical_value(alpha) / np.sqrt(np.maximum(moments.sizes[1:] - 3, 0))
    return np.tanh(centre - reach), np.tanh(centre + reach)
