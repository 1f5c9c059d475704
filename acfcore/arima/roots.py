"""The inverse roots of a model's polynomials, and what they say about the model."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from acfcore.phrases import signed

Roots = NDArray[np.complex128]

ON_THE_CIRCLE = 1e-9
# Rounding splits a repeated root into a ring of about this radius.
SPLIT = 1e-4
NEARLY_UNIT = 0.95
CLOSE = 0.1 + 1e-9
# Next to the circle a small distance matters, so it is also judged relative to 1 − āb.
RELATIVELY_CLOSE = 0.4


def inverse_roots(coefficients: Sequence[float], step: int = 1) -> Roots:
    """The inverse roots of 1 + c₁Bˢ + c₂B²ˢ + ..., where s is `step`."""
    roots = np.roots(np.trim_zeros(np.array([1.0, *coefficients]), "b")).astype(np.complex128)
    if step == 1:
        return roots
    return np.outer(roots ** (1 / step), np.exp(2j * np.pi * np.arange(step) / step)).ravel()


def largest_modulus(roots: Roots) -> float:
    return float(np.abs(roots).max(initial=0))


def are_inside(roots: Roots) -> bool:
    return largest_modulus(roots) < 1 - ON_THE_CIRCLE


def why_not_stationary(roots: Roots, part: str) -> str | None:
    """What is wrong with the AR polynomial named `part`, if anything."""
    if are_inside(roots):
        return None
    if _is_outside(roots):
        return (
            f"The model is not stationary but explosive: an inverse {part} root has modulus "
            f"{largest_modulus(roots):.5g}, outside the unit circle, so each shock grows without limit."
        )
    return (
        f"The model is not stationary: an inverse {part} root lies on the unit circle (a unit root), "
        "so shocks never fade and the variance grows with time."
    )


def near_unit_note(roots: Roots, part: str) -> str | None:
    if not are_inside(roots) or largest_modulus(roots) < NEARLY_UNIT - ON_THE_CIRCLE:
        return None
    return (
        f"An inverse {part} root has modulus {_short_of_one(largest_modulus(roots))}, close to the unit "
        "circle. Shocks fade slowly, and a short sample is hard to tell from one with a unit root."
    )


def why_not_invertible(roots: Roots, part: str) -> str | None:
    """What is wrong with the MA polynomial named `part`, if anything."""
    if are_inside(roots):
        return None
    if not _is_outside(roots):
        return (
            f"The model is not invertible: an inverse {part} root lies on the unit circle, so the shocks "
            "cannot be recovered from past values. One difference too many leaves such a root."
        )
    twin = np.poly(roots / np.maximum(np.abs(roots), 1) ** 2).real[1:]
    coefficients = f" ({part} {', '.join(signed(c, 3) for c in twin)})" if len(twin) <= 4 else ""
    return (
        f"The model is not invertible: an inverse {part} root has modulus {largest_modulus(roots):.5g}, "
        f"outside the unit circle. The model with such roots flipped inside{coefficients} has the same "
        "autocorrelations, so no correlogram can tell the two apart."
    )


def cancelling_note(ar_roots: Roots, ma_roots: Roots, kind: str = "") -> str | None:
    """Say so if an AR root and an MA root undo each other. `kind` is "" or "seasonal "."""
    ar, ma = ar_roots[np.abs(ar_roots) > CLOSE, np.newaxis], ma_roots[np.abs(ma_roots) > CLOSE]
    distances = np.abs(ar - ma)
    if (distances < 1e-7).any():
        return (
            f"The {kind}AR and MA parts share a root, so the two factors cancel: a model with one term "
            "fewer on each side gives the same series."
        )
    close = (distances <= CLOSE) & (distances <= RELATIVELY_CLOSE * np.abs(1 - ar.conj() * ma))
    if not close.any():
        return None
    return (
        f"The {kind}AR and MA parts nearly cancel: two of their inverse roots are only "
        f"{distances[close].min():.2g} apart. The correlogram looks like that of a model with one term "
        "fewer on each side, and the two coefficients are hard to estimate."
    )


def _is_outside(roots: Roots) -> bool:
    farthest = roots[np.abs(roots).argmax()]
    return bool(abs(roots[np.abs(roots - farthest) < 4 * SPLIT].mean()) > 1 + ON_THE_CIRCLE)


def _short_of_one(modulus: float) -> str:
    """As few digits as keep the modulus from rounding to 1."""
    return next(text for digits in range(3, 12) if (text := f"{modulus:.{digits}g}") != "1")
