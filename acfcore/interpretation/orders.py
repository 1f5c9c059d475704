"""Tell AR from MA from mixed, by fitting small models and comparing them.

Counting spikes misreads many plots, since one lag in twenty crosses the band by chance. The words beside
a plot cannot wait for a search by the exact likelihood, so the models are fitted all in one batch by a quick
approximation to it: Whittle's (1953, Arkiv för Matematik 2).
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from acfcore.arima import ROUGH, ArmaModel, ArmaOrder, Differencing, Likelihood, climb, start
from acfcore.arrays import FloatArray
from acfcore.correlation import durbin_levinson
from acfcore.correlation.filters import power_of, scaled_to_one
from acfcore.diagnosis import thresholds
from acfcore.seasonality import Echo

ComplexArray = NDArray[np.complex128]

LONG_ORDER = 30
ORDER_WITH_GAPS = 10
MOST_AR = 13
STEPS = 7
_ORDERS = [(0, 1), (0, 2), (0, 3), (0, 4), (0, 5), (1, 1), (2, 1), (1, 2), (2, 2)]
_MOST_P, _MOST_Q = 2, 5
_FREE = np.array([[j < p for j in range(_MOST_P)] + [j < q for j in range(_MOST_Q)] for p, q in _ORDERS])
FEWEST_POINTS, MOST_POINTS = 96, 1536


@dataclass(frozen=True)
class Model:
    """`bic` is measured from that of white noise."""

    p: int
    q: int
    bic: float
    credit: float = 0.0

    @property
    def kind(self) -> str:
        return ("mixed" if self.q else "ar") if self.p else ("ma" if self.q else "white-noise")

    @property
    def score(self) -> float:
        return self.bic - self.credit + thresholds.MIXED_PENALTY * (self.kind == "mixed")

    @property
    def beats_noise(self) -> bool:
        return self.score + self.credit < -thresholds.CLEAR_OF_NOISE

    @property
    def name(self) -> str:
        return {"ar": f"AR({self.p})", "ma": f"MA({self.q})", "white-noise": "white noise"}.get(
            self.kind, f"ARMA({self.p}, {self.q})"
        )


def rank_models(r: FloatArray, information: float) -> list[Model]:
    """The best model of each kind, best first, for autocorrelations worth `information` values."""
    recursion = durbin_levinson(r[: LONG_ORDER + 1])
    order = recursion.order
    penalty = max(math.log(max(information, 1)), 4.0)
    # The log of each model's prediction variance, over that of white noise.
    misfits = {(0, 0): 0.0}
    misfits |= {(p + 1, 0): math.log(recursion.variance_ratio[p]) for p in range(min(order, MOST_AR))}
    if order and information * -(floor := math.log(recursion.variance_ratio[order - 1])) > penalty:
        fitted = zip(_ORDERS, _misfits(recursion.ar[:order]), strict=True)
        misfits |= {(p, q): float(misfit) + floor for (p, q), misfit in fitted if p + q < order}

    models = []
    for (p, q), misfit in misfits.items():
        gain = min(misfits.get(fewer, math.inf) for fewer in ((p - 1, q), (p, q - 1))) - misfit
        is_needed = p + q > 1 and information * gain > penalty
        size = math.sqrt(-math.expm1(-gain)) if is_needed else 0
        credit = float(np.interp(size, thresholds.LARGE_TERM, (0, thresholds.LARGE_TERM_CREDIT)))
        models.append(Model(p, q, information * misfit + penalty * (p + q), credit))
    best: dict[str, Model] = {}
    for model in sorted(models, key=lambda model: model.score):
        best.setdefault(model.kind, model)
    return list(best.values())


def short_run_acf(values: FloatArray, echo: Echo | None) -> FloatArray:
    """Tapered, so that the ends do not blur a sharp spectrum, and with any seasonal term divided out."""
    lags = min(LONG_ORDER, len(values) // 4)
    if np.isnan(values).any():
        return _acf_with_gaps(values, echo, lags)
    values = values - values.mean()
    edge = max(1, min(len(values) // 20, 50))
    ramp = np.sin(np.pi / 2 * (np.arange(edge) + 0.5) / edge) ** 2
    tapered = values * np.concatenate([ramp, np.ones(len(values) - 2 * edge), ramp[::-1]])
    size = fft.next_fast_len(len(values) + lags + (8 * echo.period if echo else 0), real=True)
    power = power_of(tapered, size)
    if echo:
        wave = np.cos(2 * np.pi * echo.period / size * np.arange(len(power)))
        c = echo.coefficient
        power = (
            power * (1 + c * c - 2 * c * wave) if echo.kind == "AR" else power / (1 + c * c + 2 * c * wave)
        )
    return scaled_to_one(fft.irfft(power, size)[: lags + 1])


def _acf_with_gaps(values: FloatArray, echo: Echo | None, lags: int) -> FloatArray:
    """That of an autoregression that is fitted by the exact likelihood, beside any seasonal term.

    Filled gaps are too smooth to tell AR from MA, and correlations from the complete pairs too ragged.
    """
    likelihood = Likelihood(values, Differencing(0, 0, echo.period if echo else 1), constant=True)
    kind = echo.kind if echo else None
    order = ArmaOrder(min(ORDER_WITH_GAPS, likelihood.n // 8), 0, int(kind == "AR"), int(kind == "MA"))
    found = climb(likelihood, start(likelihood, order), ROUGH)
    return ArmaModel(found.coefficients[: order.ar].tolist()).acf(lags)


def _misfits(long_ar: FloatArray) -> FloatArray:
    """For each of `_ORDERS`, the log of its prediction variance over that of the long autoregression."""
    # The grid has to resolve the peak that a root near 1 makes.
    sharpness = 3 / max(abs(1 - long_ar.sum()) / max(1, abs(np.arange(1, len(long_ar) + 1) @ long_ar)), 1e-6)
    waves = _waves(
        FEWEST_POINTS
        * 2 ** math.ceil(math.log2(np.clip(sharpness, FEWEST_POINTS, MOST_POINTS) / FEWEST_POINTS))
    )
    target = 1 / np.abs(1 - long_ar @ waves[: len(long_ar)]) ** 2
    coefficients = np.zeros(_FREE.shape)
    # From zero, the AR and MA terms of a mixed model would pull in one direction and cancel.
    coefficients[:, 0] = 0.3 * _FREE[:, 0] * np.sign(target @ waves[0].real)
    best, step = np.full(len(_ORDERS), np.inf), np.zeros(_FREE.shape)
    for _ in range(STEPS + 1):
        trial = coefficients + step
        misfit, direction = _score(trial, target, waves)
        better = (misfit < best)[:, np.newaxis]
        best = np.fmin(best, misfit)
        coefficients = np.where(better, trial, coefficients)
        step = np.where(better, direction, step / 3)
    return best


@cache
def _waves(points: int) -> ComplexArray:
    return np.exp(-1j * np.outer(np.arange(1, LONG_ORDER + 1), np.pi * (np.arange(points) + 0.5) / points))


def _score(
    coefficients: FloatArray, target: FloatArray, waves: ComplexArray
) -> tuple[FloatArray, FloatArray]:
    """Whittle's misfit, which is the same for a root and its reciprocal, and a scoring step."""
    ar = 1 - coefficients[:, :_MOST_P] @ waves[:_MOST_P]
    ma = 1 + coefficients[:, _MOST_P:] @ waves[:_MOST_Q]
    ar_power, ma_power = ar.real**2 + ar.imag**2 + 1e-12, ma.real**2 + ma.imag**2 + 1e-12
    inverse = ar_power / ma_power
    excess = target * inverse
    variance = excess.sum(axis=1, keepdims=True) / len(target)
    misfit = np.log(variance[:, 0]) - np.log(inverse).sum(axis=1) / len(target)

    slopes = np.empty((*_FREE.shape, len(target)))
    slopes[:, :_MOST_P] = (waves[:_MOST_P] * (ar.conj() / ar_power)[:, np.newaxis]).real
    slopes[:, _MOST_P:] = (waves[:_MOST_Q] * (ma.conj() / ma_power)[:, np.newaxis]).real
    slopes -= slopes.sum(axis=2, keepdims=True) / len(target)
    slopes *= _FREE[:, :, np.newaxis]
    curvature = slopes @ slopes.transpose(0, 2, 1) + 0.1 * np.eye(_FREE.shape[1])
    step = np.linalg.solve(curvature, slopes @ (excess / variance)[:, :, np.newaxis])[:, :, 0] / 2
    return misfit, step / np.maximum(1, np.abs(step).max(axis=1, keepdims=True) / 0.8)
