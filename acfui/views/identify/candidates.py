"""Step 2: the ranked orders, beside the EACF."""

import pandas as pd
import streamlit as st

from acfcore import Identification, SeriesError
from acfcore.arima import SURCHARGE
from acfcore.figures import eacf_figure
from acfcore.phrases import listed, signed
from acfui import state
from acfui.data.study import Study
from acfui.links import CONSTANT, DIFFERENCES_FROM, MODEL
from acfui.widgets import controls, display


def draw(study: Study) -> None:
    found = study.identification()
    st.markdown(f"{found.verdict}\n\n{_what_is_counted(study)}")
    left, right = st.columns(2, gap="medium")
    with left:
        _ranking(found)
    with right:
        try:
            _extended_acf(study)
        except SeriesError as error:
            st.info(str(error))


def source_of_differences(study: Study) -> None:
    controls.segments(
        DIFFERENCES_FROM,
        "The candidates' d and D",
        "Rank models with the differences that step 1 suggests, or with those set above, even if none.",
        {"suggested": "Suggested", "sidebar": "As set above"},
        automatic=study.usual_source,
        after=lambda: state.reset(MODEL, CONSTANT),
    )


def _what_is_counted(study: Study) -> str:
    used, suggested = (each.in_words() or "no difference" for each in (study.differencing, study.suggested))
    if study.follows_sidebar and study.in_sidebar.total:
        counted = f"The sidebar's differencing ({used}) is counted in these orders, and is not taken twice."
    elif study.follows_sidebar:
        counted = "As in the sidebar, these models take no difference."
    elif study.in_sidebar.total:
        counted = f"The sidebar's differencing is set aside: these orders count that of step 1 ({used})."
    else:
        counted = f"The sidebar sets no d or D, so these orders take what step 1 suggests: {used}."
    if used != suggested:
        counted += f" Step 1 suggests {suggested}."
    if study.identification().terms:
        counted += " Every candidate has the same regression terms."
    if steps := study.data.settings.transform_steps():
        counted += f" Done beforehand, and not counted in the orders: {listed(steps)}."
    return counted


def _ranking(found: Identification) -> None:
    rows = [
        {
            "Model": f"**{each.label}**" if each in found.leaders else each.label,
            "Score": signed(each.score, 1),
            "BIC": signed(each.bic, 1),
            "AIC": signed(each.aic, 1),
        }
        for each in found.candidates
    ]
    st.table(pd.DataFrame(rows), hide_index=True, border="horizontal")
    unusual = ""
    if any(each.score - each.bic < SURCHARGE * sum(each.order[::2]) - 0.01 for each in found.candidates):
        unusual = " An autoregression with a cycle pays for two terms at most, and a rolling mean for one."
    if (best := found.candidates[0]).seasonal_order[1]:
        part = "each AR part" if best.order[1] else "a seasonal AR part"
        unusual += f" Differencing tends to leave MA terms, so {part} costs {SURCHARGE:g} more."
    st.markdown(
        f"Lower is better, and the leaders are in bold. The score is the BIC plus {SURCHARGE:g} for each AR "
        f"or MA coefficient, so that a term must clearly earn its place.{unusual} Scores compare only under "
        "the same log and differences."
    )


def _extended_acf(study: Study) -> None:
    found = study.extended_acf()
    display.chart(eacf_figure(found), "eacf", f"The extended ACF as a table of x and o. {found.verdict}")
    subject = f"the {'differenced ' * bool(study.differencing.total)}series"
    subject += ", less its regression terms," * bool(study.identification().terms)
    season = " It knows nothing of seasonal terms, which show as stray x." * (study.period > 1)
    notes = " ".join(found.notes)
    st.markdown(
        f"The extended ACF of {subject} is a second opinion on p and q. {found.verdict}{season} {notes}"
    )
