"""The controls that choose the model. They come before its fit, so that a refused one can be changed."""

from contextlib import suppress
from typing import Any

import streamlit as st

from acfcore import SeriesError
from acfui import state
from acfui.data.study import Study
from acfui.links import CONSTANT, HORIZON, LARGEST, MODEL, TERMS, Orders
from acfui.parameters import Parameter
from acfui.widgets import controls

ORDER_INPUTS = {
    "p": ("p", "The AR order: how many earlier values enter the equation."),
    "d": ("d", "How many times the model differences the series, in all."),
    "q": ("q", "The MA order: how many earlier shocks enter the equation."),
    "seasonal_p": ("P", "The seasonal AR order: how many values from whole periods back enter."),
    "seasonal_d": ("D", "How many times the model differences at the period, in all."),
    "seasonal_q": ("Q", "The seasonal MA order: how many shocks from whole periods back enter."),
}


def forget_that_of_other_data(study: Study) -> None:
    """A choice that was made for one series would mislead on the next. A link's own choice is kept."""
    chosen: list[Parameter[Any]] = [MODEL, CONSTANT, TERMS, HORIZON]
    subject, choice = (study.data.source.key, study.data.name), tuple(map(state.get, chosen))
    last_subject, last_choice = st.session_state.get("last_checked", (subject, choice))
    if subject != last_subject and choice == last_choice and choice.count(None) < len(chosen):
        state.reset(*chosen)
    st.session_state["last_checked"] = subject, tuple(map(state.get, chosen))


def draw(study: Study) -> None:
    labels = {Orders.of(each): each.label for each in study.identification().candidates}
    best, orders = next(iter(labels)), study.orders()
    labels.setdefault(orders, f"{study.label(orders)}, your own")
    keeps_terms = study.takes_terms and study.has_terms

    def keep_terms() -> None:
        """A link that names a model takes the regression terms only if it says so."""
        is_named = state.get(MODEL) is not None
        if study.has_terms:
            state.put(TERMS, None if keeps_terms != is_named else keeps_terms)

    def picked() -> None:
        keep_terms()
        state.reset(CONSTANT)

    def set_order(name: str) -> None:
        chosen = (state.get(MODEL) or best)._replace(**{name: st.session_state[f"model_{name}"]})
        state.put(MODEL, None if chosen == best else chosen)
        (picked if name.endswith("d") else keep_terms)()

    help = "Pick a candidate from step 2."
    controls.select(
        MODEL, "Model", help, labels, automatic=best, after=picked, width=270, label_visibility="collapsed"
    )
    with st.popover("Set your own", help="Set any orders, the constant and the regression terms."):
        names = list(ORDER_INPUTS) if study.period > 1 or any(orders.seasonal) else Orders._fields[:3]
        with st.container(horizontal=True, width=250):
            for name in names:
                # Six inputs share the one parameter, so that a link names its whole model.
                key, (label, help) = f"model_{name}", ORDER_INPUTS[name]
                st.session_state[key] = getattr(orders, name)
                sizes = range(getattr(LARGEST, name) + 1)
                st.selectbox(label, sizes, key=key, on_change=set_order, args=[name], help=help, width=72)
        _switches(study, orders)


def _switches(study: Study, orders: Orders) -> None:
    # A closed popover misses a value that is sent only once, so these are set afresh in each run.
    for parameter in (CONSTANT, TERMS):
        st.session_state.pop(parameter.name, None)
    differences = orders.d + orders.seasonal_d
    if differences < 2:
        help = "A steady rise or fall." if differences else "Without a mean, the model moves about zero."
        with suppress(SeriesError):  # the answer shows the refusal
            usual = study.usual_fit().constant
            controls.checkbox(CONSTANT, "Drift" if differences else "Mean", help, automatic=usual)
    if study.has_terms:
        help = "Allow for the fixed seasons, events and trend that were found. Off, it is plain ARIMA."
        controls.checkbox(TERMS, "Regression terms", help, automatic=state.get(MODEL) is None)
