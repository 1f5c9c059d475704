"""Step 1: the suggested log, d and D, and the tests behind them."""

import pandas as pd
import streamlit as st

from acfcore.arima import Differencing
from acfcore.diagnosis import LEVEL, Stationarity, UnitRootTest
from acfcore.figures import differencing_figure
from acfcore.identification import differences_in_words
from acfcore.phrases import counted, percent, signed
from acfui import links, state
from acfui.data.study import Study
from acfui.links import CONSTANT, DIFFERENCES_FROM, MODEL
from acfui.views.identify import answer
from acfui.widgets import display


def draw(study: Study) -> None:
    evidence = study.evidence
    left, right = st.columns([4, 3], gap="medium")
    with right:
        _scale(study)
        if evidence.noiseless:
            st.markdown(evidence.notes[-1])
        else:
            _differences(study)
    with left:
        series, name = study.data.transformed(), study.data.describe()
        steps = [] if evidence.noiseless else _steps(study)
        figure = differencing_figure(series, name, (study.differenced(), ", ".join(steps)) if steps else None)
        display.chart(figure, "differencing", "The series, and what is left after its differences.")
    if not evidence.noiseless:
        _tests(evidence)
        display.notes(dict.fromkeys([*study.data.source.notes(study.data.name), *evidence.notes]))


def _steps(study: Study) -> list[str]:
    removed = "less the regression terms" * bool(study.identification().terms)
    return list(filter(None, [removed, study.differencing.in_words()]))


def _scale(study: Study) -> None:
    evidence, wanted = study.evidence, study.better_scale
    if wanted:
        st.markdown(f"**{answer.scale_action(study)}.** {evidence.log_reason}")
    elif study.power is not None:
        scale = "Logs are" if study.power == 0 else "A Box-Cox power is"
        st.markdown(f"**{scale} taken,** so everything here is about the series on that scale.")
    elif not evidence.log:
        st.markdown(f"**No log.** {evidence.log_reason}")


def _differences(study: Study) -> None:
    evidence, suggested = study.evidence, study.suggested
    if study.period > 1:
        headline = "One seasonal difference" if suggested.seasonal_d else "No seasonal difference"
        st.markdown(f"**{headline}, D = {suggested.seasonal_d}.** {evidence.seasonal_reason}")
    headline = (
        f"Difference {differences_in_words(suggested.d, 0, 1)}" if suggested.d else "No difference at lag 1"
    )
    st.markdown(f"**{headline}, d = {suggested.d}.** {evidence.d_reason}")
    if evidence.borderline:
        st.markdown(
            "**This is borderline.** Set other differences in the sidebar, and compare the residuals."
        )
    if suggested != study.in_sidebar and not study.better_scale and not study.data.settings.d:
        st.button(
            _action(suggested),
            on_click=_apply,
            args=[{"d": suggested.d, "diff_lag": 1, "seasonal_d": suggested.seasonal_d}],
            help="Put these differences in the sidebar, so that the other pages use them too.",
        )


def _action(differencing: Differencing) -> str:
    return (
        f"Difference {differences_in_words(*differencing)}" if differencing.total else "Undo the differences"
    )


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
    st.markdown(
        "A unit root is a wandering level, which a difference removes. The two nulls are "
        "opposites: a small p speaks for stationarity in ADF, and against it in KPSS. ADF takes "
        f"{adf.lag_rule} KPSS takes {kpss.lag_rule}"
    )


def _result(test: UnitRootTest) -> str:
    outcome = ("Rejected" if test.rejects else "Not rejected") + ", borderline" * bool(test.borderline)
    return f"**{outcome}:** {test.p_text}, statistic {signed(test.statistic, 3)}, {counted(test.lags, 'lag')}"
