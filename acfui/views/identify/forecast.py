"""The last step: the forecast, beside the same model's trial on the last values."""

import streamlit as st

from acfcore.arima import usual_steps
from acfcore.export import dated_csv, forecast_summary
from acfcore.figures import forecast_figure, hold_out_figure
from acfcore.identification import Check
from acfui import links
from acfui.data.study import Study
from acfui.widgets import controls, display
from acfui.widgets.display import file_stem, literal


def draw(study: Study, check: Check) -> None:
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        st.header("4. Forecast", anchor=False)
        help = "How far to look ahead. The trial leaves out as many, up to a quarter."
        controls.number_input(links.HORIZON, "Steps ahead", help, automatic=usual_steps(check.fit), width=150)
        help = (
            "Allow that the mean or the drift may change, and that an outlier at the very end may be real. "
            "Stop at zero if the series has. Off, the model is taken to be right, as in a textbook."
        )
        controls.checkbox(links.HEDGE, "Hedge", help)
    ahead, trial = study.forecast()
    name = f"{file_stem(study.data.name)}-forecast.csv"
    help = "The forecast and its 95% limits at each step, at full precision."
    row.download_button(
        "Forecast (CSV)", lambda: dated_csv(ahead.table), name, "text/csv", help=help, on_click="ignore"
    )

    left, right = st.columns(2, gap="medium")
    with left:
        summary = forecast_summary(ahead)
        st.markdown(f"**{literal(summary)}**")
        display.chart(
            forecast_figure(ahead, study.forecast_subject),
            "forecast",
            f"A fan chart. {summary}",
            is_reading=True,
        )
        doubt = ["The model does not pass its check, so take the limits as rough."] * (not check.passes)
        display.notes([*doubt, *ahead.notes])
    with right:
        if isinstance(trial, str):
            st.markdown(literal(trial))
            return
        st.markdown(f"**{trial.headline}**")
        display.chart(
            hold_out_figure(trial),
            "trial",
            f"The last values over their forecast. {trial.headline}",
            is_reading=True,
        )
        st.markdown(f"{trial.evidence} The model was chosen on the whole series, which flatters it a little.")
