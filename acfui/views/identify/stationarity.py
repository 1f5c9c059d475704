"""Step 1: the suggested log, d and D, and the tests behind them."""

import pandas as pd
import streamlit as st

from acfcore.arima import Differencing
from acfcore.diagnosis import LEVEL, Stationarity, UnitRootTest
from acfcore.figures import differencing_figure
from acfcore.phrases import counted, listed, percent, signed
from acfui import links, state
from acfui.links import CONSTANT, DIFFERENCES_FROM, MODEL
from acfui.views.identify.study import Study
from acfui.widgets import display

TIMES = ("", "once", "twice", "three times")


def draw(study: Study) -> None:
    evidence = study.evidence
    st.header("1. Stationarity", anchor=False)
    left, right = st.columns([4, 3], gap="medium")
    with right:
        _log(study)
        if evidence.noiseless:
            st.markdown(evidence.notes[-1])
        else:
            _differences(study)
    with left:
        series, name = study.data.transformed(), study.data.describe()
        orders = "" if evidence.noiseless else study.differencing.in_words()
        figure = differencing_figure(series, name, (study.differenced(), orders) if orders else None)
        display.chart(figure, "differencing", "The series, and what is left after its differences.")
    if not evidence.noiseless:
        _tests(evidence)
        display.notes(dict.fromkeys([*study.data.source.notes(study.data.name), *evidence.notes]))


def _log(study: Study) -> None:
    evidence = study.evidence
    if study.suggests_log:
        st.markdown(f"**Take logs.** {evidence.log_reason}")
        help = "Turn on the sidebar's log. The differences are then chosen afresh, for the logs."
        st.button("Take logs", type="primary", on_click=_apply, args=[{"log": True}], help=help)
    elif study.data.settings.log:
        st.markdown("**Logs are taken,** so everything here is about the log of the series.")
    elif not evidence.log:
        st.markdown(f"**No log.** {evidence.log_reason}")


def _differences(study: Study) -> None:
    evidence, suggested = study.evidence, study.suggested
    if study.period > 1:
        headline = "One seasonal difference" if suggested.seasonal_d else "No seasonal difference"
        st.markdown(f"**{headline}, D = {suggested.seasonal_d}.** {evidence.seasonal_reason}")
    headline = f"Difference {TIMES[suggested.d]}" if suggested.d else "No difference at lag 1"
    st.markdown(f"**{headline}, d = {suggested.d}.** {evidence.d_reason}")
    if evidence.borderline:
        st.markdown(
            "**This is borderline.** Set other differences in the sidebar, and compare the residuals."
        )
    if suggested != study.in_sidebar and not study.suggests_log and not study.data.settings.d:
        st.button(
            _action(suggested),
            type="primary",
            on_click=_apply,
            args=[{"d": suggested.d, "diff_lag": 1, "seasonal_d": suggested.seasonal_d}],
            help="Put these differences in the sidebar, so that the other pages use them too.",
        )


def _action(differencing: Differencing) -> str:
    d, seasonal_d, period = differencing
    steps = [TIMES[d]] * (d > 0) + [f"at lag {period}"] * seasonal_d
    return f"Difference {listed(steps)}" if steps else "Undo the differences"


def _apply(changes: dict[str, int]) -> None:
    links.change_settings(changes)
    state.reset(DIFFERENCES_FROM, MODEL, CONSTANT)


def _tests(evidence: Stationarity) -> None:
    if not evidence.tests:
        return
    rows = [
        {
            "Test": f"{test.name}, {test.series}",
            "Null hypothesis": test.null_hypothesis,
            f"Result at {percent(LEVEL)}": _result(test),
        }
        for test in evidence.tests
    ]
    st.table(pd.DataFrame(rows), hide_index=True, border="horizontal")
    adf, kpss = evidence.tests[:2]
    st.caption(
        "A unit root is a wandering level, which a difference removes. The two nulls are opposites: a small "
        f"p speaks for stationarity in ADF, and against it in KPSS. ADF takes {adf.lag_rule} KPSS takes "
        f"{kpss.lag_rule}"
    )


def _result(test: UnitRootTest) -> str:
    outcome = ("Rejected" if test.rejects else "Not rejected") + ", borderline" * bool(test.borderline)
    return f"**{outcome}:** {test.p_text}, statistic {signed(test.statistic, 3)}, {counted(test.lags, 'lag')}"
