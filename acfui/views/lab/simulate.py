"""The simulator: a model's sliders, and its series, correlogram and roots."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from acfcore.figures import roots_figure, simulation_figure
from acfui import links, shell, state
from acfui.data import picker
from acfui.parameters import Parameter
from acfui.views.lab import parts
from acfui.widgets import controls, display, projector

DESTINATIONS = ("correlogram", "identify", "seasonality")


def draw() -> None:
    scenario = links.current_scenario()
    with st.sidebar.container(gap="xsmall"):
        _controls()
    result = scenario.correlogram()
    left, right = st.columns([5, 2], gap="medium")
    with left:
        parts.model_heading(scenario)
        alt = "The simulated series, and its ACF and PACF with the model's theoretical ones over them."
        display.chart(simulation_figure(scenario, result), "simulation", alt)
    with right:
        if scenario.model:
            alt = "The model's inverse AR and MA roots, and the unit circle."
            display.chart(roots_figure(scenario.model), "roots", alt, is_reading=True)
        st.markdown("\n\n".join([f"**{scenario.signature}**", *scenario.notes]))
        if result:
            _send_buttons()


def _controls() -> None:
    with projector.at_hand():
        _coefficient(links.AR1, "AR φ₁", "the value one step back")
        _coefficient(links.AR2, "AR φ₂", "the value two steps back")
        _coefficient(links.MA1, "MA θ₁", "the shock one step back")
        _coefficient(links.MA2, "MA θ₂", "the shock two steps back")
    help = "Add up the series this many times, which is the d of ARIMA. White noise becomes a random walk."
    controls.segments(links.INTEGRATIONS, "Integration d", help, {0: "0", 1: "1", 2: "2"})
    parts.length_and_seed()
    additions = links.OUTLIER, links.SPELL, links.SHIFT, links.SECOND_SINE
    _fold("Events and a second season", _additions, *additions)
    _fold("Season", _seasonal_controls, links.SEASONAL_AR, links.SEASONAL_MA, links.SEASONAL_INTEGRATIONS)
    _fold("Trend and sine", _fixed_controls, links.LEVEL, links.TREND, links.SINE)
    _fold("Shocks", _shocks, links.NOISE, links.SIGMA)


def _shocks() -> None:
    parts.noise()
    help = "The standard deviation of the shocks. It matters only beside a trend or a sine."
    controls.slider(links.SIGMA, "Size σ", help, step=0.1)


def _additions() -> None:
    with projector.at_hand():
        help = "Add this much to one value, a third of the way along. A usual shock is about 1."
        controls.slider(links.OUTLIER, "Outlier", help, step=5.0)
        help = "Add this to a tenth of the values in a row, after which the series comes back."
        controls.slider(links.SPELL, "Spell", help, step=1.0)
        controls.slider(links.SHIFT, "Shift", "Add this to the second half.", step=0.5)
        help = "Add a sine that swings this far to each side, beside any season that the series has."
        controls.slider(links.SECOND_SINE, "Second season", help, step=0.1)
    controls.slider(
        links.SECOND_WAVE, "Its period", "The steps from one peak of the second season to the next."
    )


def _seasonal_controls() -> None:
    _coefficient(links.SEASONAL_AR, "Seasonal AR Φ", "the value one period back")
    _coefficient(links.SEASONAL_MA, "Seasonal MA Θ", "the shock one period back")
    controls.slider(links.SEASON, "Period", "The steps in one season: 4 for quarters, 12 for months.")
    help = "Add up the series season by season, which is the D of seasonal ARIMA."
    controls.segments(links.SEASONAL_INTEGRATIONS, "Seasonal integration D", help, {0: "0", 1: "1"})


def _fixed_controls() -> None:
    help = "The series rises by this much each step. In an integrated series it is called the drift."
    controls.slider(links.TREND, "Trend", help, step=0.01)
    help = "Add a sine that swings this far to each side."
    controls.slider(links.SINE, "Sine amplitude", help, step=0.1)
    controls.slider(links.WAVE, "Sine period", "The steps from one peak of the sine to the next.")
    help = "Add this to every value. The ACF is centred on the mean, so it does not change."
    controls.slider(links.LEVEL, "Level", help, step=0.5)


def _coefficient(parameter: Parameter[float], label: str, acts_on: str) -> None:
    help = f"The weight of {acts_on}. The shocks stay the same as you move it."
    controls.slider(parameter, label, help, step=0.05)


def _fold(label: str, draw: Callable[[], None], *parameters: Parameter[Any]) -> None:
    """It starts open if one of its parameters is in use. `expanded` would shut it as a slider passes 0."""
    key = f"fold_{parameters[0].name}"
    st.session_state.setdefault(key, any(state.get(each) != each.default for each in parameters))
    controls.fold(label, key, draw)


def _send_buttons() -> None:
    st.caption("Analyse this series as if it were data:")
    with st.container(horizontal=True, gap="xsmall"):
        for page in DESTINATIONS:
            title = shell.PAGES[page]
            help = f"Open the {title} page on this very series."
            if st.button(title, on_click=picker.use_sample, args=[links.SIMULATED], help=help):
                shell.switch_to(page)
