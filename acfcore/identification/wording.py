"""A fitted model, told in plain words."""

from collections import Counter
from collections.abc import Collection, Iterable

from acfcore.arima import Effect, Fit, is_rolling_mean, size_in_words
from acfcore.phrases import counted, listed

TIMES = ("", "once", "twice", "three times")


def in_words(found: Fit, power: float | None = None) -> str:
    """What is taken out, and what each value is made of. `power` is the series' Box-Cox power.

    >>> from acfcore import fit, load_sample
    >>> in_words(fit(load_sample("sales"), (1, 1, 1)))
    'Each change from one step to the next depends on the last change and the last shock, plus a new shock.'
    """
    model, period = found.model, found.model.period
    noun = "change" if model.d + model.seasonal_d else "value"
    subject = {
        (0, 0): "each value",
        (1, 0): "each change from one step to the next",
        (0, 1): f"each change from {period} steps before",
    }.get(
        (model.d, model.seasonal_d),
        f"after differencing {differences_in_words(model.d, model.seasonal_d, period)}, each change",
    )
    causes = [
        _latest(len(model.ar), noun),
        _latest(len(model.ma), "shock"),
        _seasonal(len(model.seasonal_ar), noun, period),
        _seasonal(len(model.seasonal_ma), "shock", period),
    ]
    if any(causes):
        sentence = f"{subject} depends on {listed(list(filter(None, causes)))}, plus a new shock."
    else:
        kind = {(0, 0): "white noise", (1, 0): "a random walk", (0, 1): "a seasonal random walk"}.get(
            (model.d, model.seasonal_d)
        )
        sentence = f"{subject} is a new shock that the past cannot foretell" + (
            f": this is {kind}." if kind else "."
        )
    if found.effects:
        sentence = f"apart from {terms_in_words(found.effects)}, {sentence}"
    if model.drift:
        moves = "rises" if model.drift > 0 else "falls"
        step, scale = size_in_words(model.drift, power), ", on the model's scale" * bool(power)
        sentence += f" On average the series {moves} by {step} a step{scale}."
    return sentence[0].upper() + sentence[1:]


def terms_in_words(effects: Iterable[Effect]) -> str:
    """'2 fixed seasons and an outlier'."""
    return listed([_term(kind, count) for kind, count in Counter(each.kind for each in effects).items()])


def smoothing_note(ma: Collection[float]) -> str:
    """Empty unless these MA coefficients are those of a rolling mean."""
    if not is_rolling_mean(ma):
        return ""
    return (
        f"Every MA coefficient is near 1, as if the series had been smoothed by a rolling mean of "
        f"{len(ma) + 1} steps. If so, model the values before smoothing."
    )


def differences_in_words(d: int, seasonal_d: int, period: int | None) -> str:
    """'once and at lag 12'."""
    return listed([TIMES[d]] * (d > 0) + [f"at lag {period}"] * seasonal_d)


def _latest(order: int, noun: str) -> str:
    return ("", f"the last {noun}")[order] if order < 2 else f"the last {order} {noun}s"


def _seasonal(order: int, noun: str, period: int | None) -> str:
    lags = [cycle * (period or 1) for cycle in range(1, order + 1)]
    return f"the {noun}{'s' * (order > 1)} {listed(lags)} steps back" if order else ""


def _term(kind: str, count: int) -> str:
    noun = {"season": "fixed season", "calendar": "calendar effect"}.get(kind, kind)
    return counted(count, noun) if count > 1 else f"{'an' if kind == 'outlier' else 'a'} {noun}"
