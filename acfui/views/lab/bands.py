"""What the bands mean: how often pure noise crosses each."""

import streamlit as st

from acfcore.figures import example_figure, shares_figure
from acfcore.phrases import counted
from acfcore.teaching import PER_LAG, ROBUST_BAND, WHOLE_PLOT, false_alarms
from acfui import links
from acfui.data.caching import cached
from acfui.views.lab import parts
from acfui.widgets import controls, display, projector

MEANINGS = {
    PER_LAG: "Shaded. It allows 5% for one lag chosen in advance, and each further lag is another chance.",
    WHOLE_PLOT: "Dashed. It shares the 5% among all lags, and takes the noise to be independent.",
    ROBUST_BAND: "Green ticks. A whole-plot band whose standard error lets the variance change, as in GARCH.",
}


def draw() -> None:
    with st.sidebar:
        with projector.at_hand():
            noise = parts.noise()
            lags = controls.slider(links.NOISE_LAGS, "Lags", "How many lags each correlogram shows.")
        help = "How many noise series to draw. With 1,000, a share is good to about 3 points or better."
        draws = controls.slider(links.DRAWS, "Series drawn", help, step=100)
        n, seed = parts.length_and_seed()
    inputs = (noise, n, lags, draws, seed)
    alarms = cached("public", ("false alarms", inputs), lambda: false_alarms(*inputs))

    st.markdown(
        f"**Pure noise crosses the usual 95% band in {alarms.shares[PER_LAG][-1]:.0%} of "
        f"{alarms.draws:,} series.** Of single spikes, {alarms.share_of_spikes:.1%} cross it, "
        f"and a series has {counted(alarms.lags, 'spike')}."
    )
    display.notes(alarms.notes)
    left, right = st.columns([4, 3], gap="medium", vertical_alignment="center")
    with left:
        alt = "The share of noise series that cross each band, against the number of lags in the plot."
        display.chart(shares_figure(alarms), "shares", alt, is_reading=True)
    for band, meaning in MEANINGS.items():
        with right.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.metric(band.title, f"{alarms.shares[band][-1]:.1%}", width=125)
            st.markdown(meaning)

    # On a projector the class sees the examples, and guesses the shares.
    with projector.in_view():
        for number, (card, example) in enumerate(parts.in_cards(alarms.examples), 1):
            with card:
                figure = example_figure(example, f"Series {number} of {alarms.draws:,}")
                display.chart(figure, f"example {number}", f"Noise series {number}, its ACF and the bands.")
