"""A model's equation in LaTeX, with R's signs: AR and MA terms are both added on the right."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from acfcore.arima.arma import ArmaModel

# A coefficient, and the symbol that it multiplies.
Addend = tuple[float, str]
# The non-zero coefficients of a polynomial in B after its leading 1, by lag.
Lags = dict[int, float]


def equation(model: "ArmaModel", symbol: str = "x") -> str:
    """A recursion where that is short, and otherwise a product of backshift polynomials."""
    period = model.period or 1
    ar = _factors(model.ar, model.seasonal_ar, period, sign=-1)
    ma = _factors(model.ma, model.seasonal_ma, period, sign=1)
    differences = [(lag, times) for lag, times in [(1, model.d), (period, model.seasonal_d)] if times]
    count = model.d + model.seasonal_d
    level = [(0.0 if count else model.mean, ""), (model.drift if count < 2 else 0.0, "t")]

    if len(ma) <= 1 and len(ar) + count <= 1 and not (ar and any(size for size, _ in level)):
        past = [(-c, _at(symbol, lag)) for factor in ar for lag, c in factor.items()]
        for lag, _ in differences:
            level, past = [(model.drift * lag, "")], [(1.0, _at(symbol, lag))]
        shocks = [(c, _at("e", lag)) for factor in ma for lag, c in factor.items()]
        return f"{symbol}_t = {added([*level, *past, (1.0, 'e_t'), *shocks])}"

    subject = added([(1.0, f"{symbol}_t"), *((-size, name) for size, name in level)])
    left = "".join(map(_polynomial, ar))
    left += "".join(_polynomial({lag: -1.0}) + (f"^{{{n}}}" if n > 1 else "") for lag, n in differences)
    if left:
        subject = f"({subject})" if " " in subject else rf"\,{subject}"
    right = "".join(map(_polynomial, ma))
    return f"{left}{subject} = " + (rf"{right}\,e_t" if right else "e_t")


def added(terms: Iterable[Addend]) -> str:
    r"""The sum of the terms, without zeros or coefficients of 1.

    >>> print(added([(-0.5, "a"), (0, "b"), (1, "c"), (-2, "")]))
    -0.5\,a + c - 2
    """
    text = ""
    for size, name in terms:
        if size:
            digits = number(abs(size))
            term = name if name and abs(size) == 1 else rf"{digits}\,{name}" if name else digits
            text += f" {'-' if size < 0 else '+'} {term}" if text else f"{'-' * (size < 0)}{term}"
    return text


def number(size: float) -> str:
    """Three significant digits, or more where those would drop whole units or round to a unit root."""
    if 1000 <= size < 1e7:
        return f"{size:.0f}"
    texts = (f"{size:.{digits}g}" for digits in range(4 if size >= 10 else 3, 18))
    mantissa, _, exponent = next(text for text in texts if text != "1" or size == 1).partition("e")
    return rf"{mantissa}\times10^{{{int(exponent)}}}" if exponent else mantissa


def _factors(ordinary: Iterable[float], seasonal: Iterable[float], period: int, sign: int) -> list[Lags]:
    factors = [
        {power * step: sign * c for power, c in enumerate(coefficients, 1) if c}
        for coefficients, step in [(ordinary, 1), (seasonal, period)]
    ]
    return [factor for factor in factors if factor]


def _polynomial(factor: Lags) -> str:
    powers = [(c, "B" if lag == 1 else f"B^{{{lag}}}") for lag, c in factor.items()]
    return f"({added([(1.0, ''), *powers])})"


def _at(symbol: str, lag: int) -> str:
    return f"{symbol}_{{t-{lag}}}"
