"""What a student can add to a simulated series: an outlier, a shift and a second season."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Addition:
    """`size` times `shape` is added. `latex` and `python` spell the shape as a function of t."""

    name: str
    size: float
    shape: NDArray[np.floating[Any]]
    latex: str
    python: str
    lesson: str


def additions(n: int, outlier: float, shift: float, sine: float, wave: int) -> list[Addition]:
    """Those whose size is not zero. The outlier and the shift stand apart, so that both can be seen."""
    t, third, half = np.arange(1.0, n + 1), n // 3, n // 2
    offered = [
        Addition(
            "an outlier",
            outlier,
            1.0 * (t == third),
            rf"\,[t = {third}]",
            f"(t == {third})",
            "An outlier adds variance but no correlation. The larger it is, the closer the ACF is to zero.",
        ),
        Addition(
            "a shift",
            shift,
            1.0 * (t > half),
            rf"\,[t > {half}]",
            f"(t > {half})",
            "A shift keeps each half on its own side of the mean. The larger it is, the more the ACF looks "
            "like that of a trend: positive, and slow to fade.",
        ),
        Addition(
            "a second season",
            sine,
            np.sin(2 * np.pi * t / wave),
            rf"\sin(2\pi t/{wave})",
            f"np.sin(2 * np.pi * t / {wave})",
            f"The second season adds a wave of {wave} lags to the ACF. The larger it is, the more it hides "
            "the rest.",
        ),
    ]
    return [each for each in offered if each.size]
