"""What a correlation is: a series slides along its own copy, and each lag adds a stem."""

import streamlit as st

from acfcore import SeriesError, load_sample
from acfcore.figures import as_figure, sliding_spec
from acfcore.series import catalogue
from acfcore.teaching import slide_along
from acfui import links
from acfui.data.caching import cached
from acfui.widgets import controls, display, projector

EXPLANATIONS = {
    False: (
        "**Slide a copy of the series k steps along, and pair the values that line up.** The slope of that "
        "cloud of pairs is the ACF at lag k. Press Play, or drag the lag."
    ),
    True: (
        "**The PACF is the same slope, with the lags between taken out.** Predict both x[t] and x[t−k] from "
        "the values between them, and pair what is left of each. At lag 1 nothing lies between."
    ),
}


def draw() -> None:
    with st.sidebar, projector.at_hand():
        help = "A sample, or the series that is set up in the simulator."
        titles = {name: catalogue()[name].title for name in links.SLIDING_SAMPLES}
        name = controls.select(links.SLIDE, "Series", help, titles | {links.SIMULATED: "From the simulator"})
        help = "The ACF pairs the values themselves. The PACF first takes out the lags between."
        partial = controls.segments(links.PARTIAL, "Correlation", help, {False: "ACF", True: "PACF"})
    scenario = links.current_scenario() if name == links.SIMULATED else None
    if scenario and scenario.correlogram() is None:
        raise SeriesError("The simulator's series is constant, and has no correlation. Give it some shocks.")
    series = scenario.series() if scenario else load_sample(name)
    slides = cached(
        "public", ("sliding", scenario or name, partial), lambda: slide_along(series, partial=partial)
    )
    st.markdown(EXPLANATIONS[partial])
    figure = as_figure(sliding_spec(slides, is_narrow=display.is_phone()))
    alt = f"An animation of the series, its copy, their scatter, and the {slides.name} lag by lag."
    # A new key for each series, or the browser would go on with the frames of the last.
    display.chart(figure, f"sliding {scenario or name} {partial}", alt)
    display.notes(slides.notes)
