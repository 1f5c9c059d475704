"""A scenario in words: its name, what its correlogram should show, and what is odd about it."""

from acfcore.arima import roots
from acfcore.arima.orders import label
from acfcore.arima.process import LARGEST_VALUE
from acfcore.phrases import listed
from acfcore.teaching.scenario import Scenario

CONSTANT = (
    "A constant has no ACF. A correlation divides by the variance, which is 0 here, so every lag gives 0/0."
)
NOISE_NOTES = {
    "heavy-tailed": (
        "The shocks are Student's t with 3 degrees of freedom. The theory is the same as for normal shocks, "
        "but a few outliers can dominate a sample."
    ),
    "garch": (
        "The shocks are GARCH(1,1): uncorrelated, but the large ones come in clusters. The theory is the "
        "same as for normal shocks, but the sample strays further from it than these bands allow."
    ),
}


def name_of(scenario: Scenario) -> str:
    """Such as 'AR(2)' or 'random walk with drift', with a small first letter."""
    is_integrated = scenario.model and (scenario.d or scenario.seasonal_d)
    trend = "drift" if is_integrated else "a trend"
    extras = [trend] * bool(scenario.trend) + ["a sine"] * bool(scenario.sine)
    if not scenario.model:
        return listed([extra.removeprefix("a ") for extra in extras]) or "constant"
    return " with ".join(filter(None, [_process_name(scenario), listed(extras)]))


def signature(scenario: Scenario) -> str:
    """What to look for in the correlogram, in a sentence or two."""
    model = scenario.model
    if _is_explosive(scenario):
        return "In time the last values dwarf the rest, and alone decide the correlogram."
    if model and model.nearly_cancels:
        return "Terms undo each other, so expect the correlogram of a simpler model."
    if model and scenario.seasonal_d and not scenario.d:
        return f"The sample ACF has peaks at multiples of lag {scenario.period} that hardly fade."
    if model and (scenario.d or not roots.are_inside(model.inverse_ar_roots)):
        return "The sample ACF fades very slowly, and changes from seed to seed."
    if scenario.trend:
        return "The more the trend outweighs the rest, the more slowly the sample ACF fades."
    if scenario.sine:
        return (
            f"The ACF holds a wave of {scenario.wave} lags that never fades. In a sample it shrinks slowly."
        )
    return _stationary_signature(scenario) if model else CONSTANT


def notes_on(scenario: Scenario) -> tuple[str, ...]:
    """Why the model is not stationary or not invertible, why theory is missing, and what the shocks are."""
    model = scenario.model
    notes = list(model.notes) if model else ["With σ = 0 there are no shocks for AR or MA terms to act on."]
    if model and model.is_stationary and model.is_invertible and any(scenario.terms):
        notes.insert(0, "Every inverse root is inside the circle, so the model is stationary and invertible.")
    if scenario.trend or (model and not model.is_stationary):
        notes.append("Only a stationary series has a theoretical ACF and PACF, so none is drawn.")
    elif scenario.sine and not model:
        notes.append("Two values of a pure sine fix all the rest, so it has no true PACF past lag 2.")
    elif scenario.sine:
        notes.append("The theory is that of a sine whose phase is random, which counts as stationary.")
    if _is_explosive(scenario) and scenario.series().abs().max() > LARGEST_VALUE / 1e10:
        notes.append("Values that would pass about 10¹⁰⁰ are all scaled down. That leaves the ACF as it is.")
    if model and scenario.noise in NOISE_NOTES:
        notes.append(NOISE_NOTES[scenario.noise])
    return tuple(notes)


def _process_name(scenario: Scenario) -> str:
    p, q, seasonal_p, seasonal_q = scenario.terms
    if scenario.is_seasonal and not (p or q or scenario.d or scenario.seasonal_d):
        return f"seasonal {_arma_name(seasonal_p, seasonal_q)} of period {scenario.period}"
    if scenario.is_seasonal or (scenario.d and (p, scenario.d, q) != (0, 1, 0)):
        return label((p, scenario.d, q), (seasonal_p, scenario.seasonal_d, seasonal_q), scenario.period)
    return "random walk" if scenario.d else _arma_name(p, q)


def _arma_name(p: int, q: int) -> str:
    return f"ARMA({p},{q})" if p and q else f"AR({p})" if p else f"MA({q})" if q else "white noise"


def _stationary_signature(scenario: Scenario) -> str:
    p, q, seasonal_p, seasonal_q = scenario.terms
    ar_reach, ma_reach = p + seasonal_p * scenario.period, q + seasonal_q * scenario.period
    season = f" The season shows at lag {scenario.period}." if scenario.is_seasonal else ""
    if ar_reach and ma_reach:
        return f"The ACF and the PACF both fade; neither cuts off.{season}"
    if ar_reach:
        return f"The ACF fades, and the PACF cuts off after lag {ar_reach}.{season}"
    if ma_reach:
        return f"The ACF cuts off after lag {ma_reach}, and the PACF fades.{season}"
    return "The ACF and the PACF are zero at every lag. Each spike in the sample is chance."


def _is_explosive(scenario: Scenario) -> bool:
    model = scenario.model
    return model is not None and roots.largest_modulus(model.inverse_ar_roots) > 1 + roots.SPLIT
