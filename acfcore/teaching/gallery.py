"""The correlograms that are worth knowing by sight."""

from dataclasses import dataclass, replace

from acfcore.teaching.scenario import CONSTANT, Scenario

LAGS = 15


@dataclass(frozen=True)
class Exhibit:
    """`notice` speaks of the model, so that it holds for every n and seed."""

    title: str
    scenario: Scenario
    notice: str
    lags: int = LAGS


# In rows of three, so that those which are most often confused stand side by side.
EXHIBITS = (
    Exhibit(
        "White noise",
        Scenario(),
        "No lag is correlated. About one spike in twenty still leaves the shaded band, by chance.",
    ),
    Exhibit(
        "AR(1)",
        Scenario(ar1=0.7),
        "The ACF fades by a factor of 0.7 a lag. The PACF cuts off after lag 1, which gives the order.",
    ),
    Exhibit(
        "MA(1)",
        Scenario(ma1=0.8),
        "The mirror of AR(1): the ACF cuts off after lag 1, and the PACF fades with alternating signs.",
    ),
    Exhibit(
        "AR(2)",
        Scenario(ar1=1.2, ar2=-0.7),
        "Complex roots make the ACF a fading wave. The PACF cuts off after lag 2.",
    ),
    Exhibit(
        "MA(2)",
        Scenario(ma1=0.9, ma2=0.8),
        "Each shock is felt for two more steps, so the ACF cuts off after lag 2. The PACF fades.",
    ),
    Exhibit(
        "ARMA(1,1)",
        Scenario(ar1=0.7, ma1=0.7),
        "Both fade and neither cuts off, so the orders cannot be read from these two plots alone.",
    ),
    Exhibit(
        "Random walk with drift",
        Scenario(d=1, trend=0.2),
        "The ACF starts near 1 and hardly fades. One difference leaves white noise.",
    ),
    Exhibit(
        "Linear trend",
        Scenario(trend=0.1),
        "Its ACF is much like the random walk's. Subtract a line: a difference would be one too many.",
    ),
    Exhibit(
        "Sine with noise",
        Scenario(sine=2.0),
        "The ACF is a wave with the sine's period, 12. Unlike the wave of AR(2), it does not die out.",
    ),
    Exhibit(
        "Seasonal AR(1)",
        Scenario(sar1=0.7, period=4),
        "An AR(1) in steps of one season: the ACF fades over lags 4, 8 and 12, and the PACF has lag 4 alone.",
    ),
    Exhibit(
        "Over-differenced noise",
        Scenario(ma1=-1.0),
        "Differencing white noise puts −0.5 at lag 1 of the ACF. The PACF is negative and fades slowly.",
    ),
    Exhibit("Constant", Scenario(level=5.0, sigma=0.0), CONSTANT),
)


def exhibits(n: int, seed: int) -> list[Exhibit]:
    """All driven by the same shocks."""
    return [replace(each, scenario=replace(each.scenario, n=n, seed=seed)) for each in EXHIBITS]
