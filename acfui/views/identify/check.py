"""Step 3: choose a model, estimate it, and check its residuals."""

import pandas as pd
import streamlit as st

from acfcore.arima import NOT_CONVERGED, Fit
from acfcore.export import call
from acfcore.figures import residual_figure, theory_figure
from acfcore.identification import Check, usual_lags
from acfcore.phrases import p_value, signed
from acfui import state
from acfui.data.workspace import Takeaway
from acfui.links import CONSTANT, LARGEST, MODEL, Orders
from acfui.views.identify.study import Study
from acfui.widgets import controls, display, sidebar

ORDER_INPUTS = {
    "p": ("p", "The AR order: how many earlier values enter the equation."),
    "d": ("d", "How many times the model differences the series, in all."),
    "q": ("q", "The MA order: how many earlier shocks enter the equation."),
    "seasonal_p": ("P", "The seasonal AR order: how many values from whole periods back enter."),
    "seasonal_d": ("D", "How many times the model differences at the period, in all."),
    "seasonal_q": ("Q", "The seasonal MA order: how many shocks from whole periods back enter."),
}
LAGS_HELP = "How many lags of the residuals to draw and test. The default is 20 or two seasons, up to n/4."


def draw(study: Study) -> Check:
    st.header("3. Check", anchor=False)
    _forget_the_model_of_other_data(study)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        found = _chosen_fit(study)
    with st.sidebar:
        lags = sidebar.lags(usual_lags(found), LAGS_HELP)
    check = study.diagnosis(found, lags)
    study.data.offer(_takeaway(study, found))

    if not found.converged:
        st.warning(NOT_CONVERGED)
    st.latex(found.equation())
    left, right = st.columns(2, gap="medium")
    with left:
        _coefficients(found)
    with right:
        st.markdown("\n\n".join([f"**{check.headline}** {check.evidence}", *check.notes]))
    left, right = st.columns(2, gap="medium")
    if check.comparison:
        with left:
            figure = theory_figure(check)
            display.chart(figure, "theory", "The fitted model's ACF and PACF over the sample's.")
    with right:
        display.chart(residual_figure(check), "residuals", "The residuals, their ACF and Ljung-Box p-values.")
    display.notes(note for note in found.notes if note not in (NOT_CONVERGED, *study.evidence.notes))
    return check


def _takeaway(study: Study, found: Fit) -> Takeaway:
    keywords = {"period": study.period, "constant": found.constant}
    analysis = call("acfcore.fit", f"x, {found.order}, {found.seasonal_order}", keywords)
    return Takeaway("Coefficients", lambda: found.table, analysis, study.data.settings)


def _forget_the_model_of_other_data(study: Study) -> None:
    """A choice that was made for one series would mislead on the next. A link's own choice is kept."""
    subject, choice = (study.data.source.key, study.data.name), (state.get(MODEL), state.get(CONSTANT))
    last_subject, last_choice = st.session_state.get("last_checked", (subject, choice))
    if subject != last_subject and choice == last_choice != (None, None):
        state.reset(MODEL, CONSTANT)
        choice = (None, None)
    st.session_state["last_checked"] = subject, choice


def _chosen_fit(study: Study) -> Fit:
    """The controls come before the fit, so that a model which is refused can be changed."""
    candidates = {Orders.of(each): each for each in study.identification().candidates}
    best = next(iter(candidates))
    orders = state.get(MODEL) or best
    labels = {each: candidate.label for each, candidate in candidates.items()}
    labels.setdefault(orders, f"{study.label(orders)}, your own")
    help = "Pick a candidate from step 2, or set any orders with the letters beside this list."
    controls.select(
        MODEL, "Model", help, labels, automatic=best, after=lambda: state.reset(CONSTANT), width=310
    )
    for name in ORDER_INPUTS if study.period > 1 or any(orders.seasonal) else Orders._fields[:3]:
        _order_input(orders, name, best)

    found = study.fitted(orders, candidates[orders].constant if orders in candidates else None)
    differences = orders.d + orders.seasonal_d
    if differences > 1:
        return found
    help = "A steady rise or fall." if differences else "Without a mean, the model moves about zero."
    constant = controls.checkbox(CONSTANT, "Drift" if differences else "Mean", help, automatic=found.constant)
    return found if constant in (None, found.constant) else study.fitted(orders, constant)


def _order_input(orders: Orders, name: str, best: Orders) -> None:
    """Six inputs share the one parameter, so that a link names its whole model."""
    key, (label, help) = f"model_{name}", ORDER_INPUTS[name]

    def store() -> None:
        chosen = (state.get(MODEL) or best)._replace(**{name: st.session_state[key]})
        state.put(MODEL, None if chosen == best else chosen)
        if label in "dD":
            state.reset(CONSTANT)

    st.session_state[key] = getattr(orders, name)
    st.selectbox(label, range(getattr(LARGEST, name) + 1), key=key, on_change=store, help=help, width=72)


def _coefficients(found: Fit) -> None:
    rows = [
        {
            "Coefficient": name,
            "Estimate": _rounded(estimate),
            "SE": _rounded(se),
            "t": signed(t),
            "p-value": p_value(p),
        }
        for name, estimate, se, t, p in found.table.itertuples()
    ]
    if rows:
        st.table(pd.DataFrame(rows), hide_index=True, border="horizontal")
    backshift = "B steps back in time: B x[t] = x[t−1]. " * ("B" in found.equation())
    st.caption(
        f"{backshift}The shocks e have the standard deviation {_rounded(found.model.sigma)}. Over "
        f"{found.residuals.count():,} values the log-likelihood is {signed(found.log_likelihood, 1)}, "
        f"BIC {signed(found.bic, 1)} and AIC {signed(found.aic, 1)}."
    )


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if 1e4 <= abs(number) < 1e12 else f"{number:.4g}".replace("-", "−")
