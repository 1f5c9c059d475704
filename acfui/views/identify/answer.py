"""The chosen model: the page's answer, with its check and its pictures, and its coefficients for step 3."""

from typing import Any

import streamlit as st

from acfcore.arima import NEXT_EQUATION, NOT_CONVERGED, Fit
from acfcore.export import coefficient_table, fit_summary
from acfcore.figures import residual_figure, theory_figure
from acfcore.identification import Check, in_words, smoothing_note, terms_in_words, usual_lags
from acfcore.phrases import counted
from acfui import links, state
from acfui.data.study import Study
from acfui.data.workspace import Takeaway
from acfui.widgets import display, projector, sidebar
from acfui.widgets.display import literal

MOST_EFFECTS = 3
LAGS_HELP = "How many lags of the residuals to draw and test. The default is 20 or two seasons, up to n/4."


def headline(study: Study) -> None:
    found = study.identification()
    best = found.candidates[0]
    name = best.label + (f", with {terms_in_words(found.effects)}" if found.effects else "")
    if state.get(links.MODEL) not in (None, links.Orders.of(best)):
        st.markdown(f"**You chose {study.label(study.orders())}.** The best candidate is {best.label}.")
    elif study.better_scale:
        st.markdown(f"**{scale_action(study)} first.** Without them the best candidate is {name}.")
    else:
        st.markdown(f"**The best candidate is {name}.**")
    if study.better_scale:
        help = f"{study.evidence.log_reason} The forecast still comes in the series' own units."
        st.button(
            scale_action(study), type="primary", on_click=_rescale, args=[study.better_scale], help=help
        )


def checked(study: Study) -> Check:
    """Fit the chosen model and test it. Export then offers this model."""
    found = study.fit()
    with st.sidebar:
        lags = sidebar.lags(usual_lags(found), LAGS_HELP)
    study.note_as_made()
    settings, ahead = study.data.settings, study.forecast_call("result")
    study.data.offer(Takeaway("Coefficients", lambda: found.table, study.fit_call(), settings, also=ahead))
    return study.check(lags)


def draw(study: Study, check: Check) -> None:
    found = check.fit
    left, right = st.columns(2, gap="medium")
    with left:
        _model(study, found)
    with right:
        badge = ":green-badge[Passes]" if check.passes else ":orange-badge[Does not pass]"
        st.markdown(f"{badge}&ensp;**{check.headline}**")
        display.notes(check.notes)
        if not found.converged:
            st.warning(NOT_CONVERGED)
    left, right = st.columns(2, gap="medium")
    if check.comparison:
        with left:
            display.chart(
                theory_figure(check, theory=not projector.hides_reading()),
                "theory",
                "The fitted model's ACF and PACF over the sample's.",
            )
    with right:
        display.chart(
            residual_figure(check),
            "residuals",
            "The residuals, their ACF and Ljung-Box p-values.",
            is_reading=True,
        )


def _effects(study: Study, found: Fit) -> list[str]:
    return [effect.describe(study.power) for effect in found.effects]


def _model(study: Study, found: Fit) -> None:
    steps = study.data.settings.transform_steps()
    scale = f" Here x is the series after: {', '.join(steps)}." if steps else ""
    scale = {
        "log": " Here x is the log of the series.",
        "square root": " Here x is the series on a square-root scale.",
    }.get(", ".join(steps), scale)
    leaders = study.identification().leaders
    rivals = f"Step 2 finds {counted(len(leaders) - 1, 'other model')} about as good." * (
        len(leaders) > 1 and state.get(links.MODEL) is None
    )
    words = " ".join(
        filter(None, [in_words(found, study.power) + scale, smoothing_note(found.model.ma), rivals])
    )
    # Set in a line of text, an equation wraps on a narrow screen, where a displayed one would be cut.
    equations = "  \n".join(f"${line}$" for line in found.equation().split(NEXT_EQUATION))
    st.markdown(f"{words}\n\n{equations}")
    sentences = _effects(study, found)
    if len(sentences) > MOST_EFFECTS:
        sentences[MOST_EFFECTS - 1 :] = [f"Step 3 lists {len(sentences) - MOST_EFFECTS + 1:,} more."]
    display.notes(sentences)


def scale_action(study: Study) -> str:
    power = study.better_scale.get("box_cox")
    return {None: "Take logs", 0.5: "Take square roots"}.get(power, f"Take Box-Cox powers of {power}")


def _rescale(changes: dict[str, Any]) -> None:
    links.change_settings(changes)
    state.reset(links.DIFFERENCES_FROM, links.MODEL, links.CONSTANT, links.TERMS)


def estimates(study: Study, check: Check) -> None:
    found = check.fit
    left, right = st.columns(2, gap="medium")
    with left:
        table = coefficient_table(found)
        if len(table):
            st.table(table.map(literal), hide_index=True, border="horizontal")
        st.markdown(fit_summary(found))
    with right:
        st.markdown(f"**{check.headline}** {check.evidence}")
        said = (NOT_CONVERGED, *study.evidence.notes, *check.notes)
        display.notes([*_effects(study, found), *(note for note in found.notes if note not in said)])
