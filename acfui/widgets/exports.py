"""The Export control. Each file is built when its button is clicked."""

from collections.abc import Callable

import streamlit as st

from acfcore import SeriesError
from acfcore.export import ModelChapter, Report, series_csv, snippet, table_csv
from acfcore.figures import as_figure
from acfui.data.study import Study
from acfui.data.workspace import Takeaway, Workspace
from acfui.widgets import display
from acfui.widgets.display import file_stem
from acfui.workarounds import scripts


def draw(data: Workspace | None) -> None:
    help = "Save the figures, a report, the numbers, or Python that gives the same results."
    with (
        menu := st.popover("Export", icon=":material/download:", key="export", on_change="rerun", help=help)
    ):
        if not menu.open:
            return
        _figure_buttons(file_stem(data.name) if data else "figure")
        if data:
            try:
                _draw_for_data(data)
            except SeriesError as error:
                display.refusal(error)


def report_button(data: Workspace, key: str) -> None:
    try:
        report = _report(data)
    except SeriesError as error:
        display.refusal(error)
        return
    kind, more = ("Full", "the model, the forecast") if report.model else ("Correlogram", "its reading")
    help = f"One file with the diagnosis, the correlogram, {more} and the settings. It opens offline."
    _download(f"{kind} report (HTML)", report.html, f"{file_stem(data.name)}-report.html", help, key)


def table_button(data: Workspace, key: str) -> None:
    shown, help = data.takeaway(), "This page's numbers, at full precision."
    name = f"{file_stem(data.source.title if shown.loading else data.name)}-{file_stem(shown.label)}.csv"
    _download(f"{shown.label} (CSV)", lambda: table_csv(shown.table()), name, help, key)


def _draw_for_data(data: Workspace) -> None:
    if data.offers_all_series:
        table_button(data, "table_csv")
        _python(data)
        return
    series = data.transformed()
    heading = ", ".join([data.name, *data.settings.transform_steps()])
    with st.container(horizontal=True):
        table_button(data, "table_csv")
        help = "The series after the sidebar's transforms, with its dates."
        name = f"{file_stem(data.name)}-series.csv"
        _download("Series (CSV)", lambda: series_csv(series, heading), name, help, "series_csv")
    report_button(data, "report")
    _python(data)


def _python(data: Workspace) -> None:
    st.caption("The same in Python")
    code = _code(data, data.takeaway())
    st.code(code, height=240 if code.count("\n") > 10 else "content")


def _figure_buttons(stem: str) -> None:
    with st.container(horizontal=True):
        clicked = [
            kind
            for kind, use in {"png": "slides", "svg": "print"}.items()
            if st.button(f"Figures ({kind.upper()})", help=f"Save each figure on this page, for {use}.")
        ]
    for kind in clicked:
        scripts.save_figures(kind, stem)


def _download(label: str, build: Callable[[], str | bytes], name: str, help: str, key: str) -> None:
    mime = "text/html" if name.endswith(".html") else "text/csv"
    st.download_button(label, build, name, mime, key=key, help=help, on_click="ignore")


def _code(data: Workspace, shown: Takeaway) -> str:
    second = data.source.code(shown.second_series) if shown.second_series else None
    loading = shown.loading() if shown.loading else data.source.code(data.name)
    return snippet(loading, shown.settings, shown.call, second, shown.also, shown.reading)


def _model_chapter(data: Workspace) -> ModelChapter | None:
    """The model and its forecast, once the visitor has been to Identify with this series."""
    if not (study := Study.if_made(data)):
        return None
    settings = study.data.settings
    code = snippet(data.source.code(data.name), settings, study.forecast_call(study.fit_call()))
    steps = tuple(settings.transform_steps(data.step))
    return ModelChapter(steps, study.power, study.identification(), study.check(), *study.forecast(), code)


def _report(data: Workspace) -> Report:
    diagnosis, model, left_out = None, None, []
    if data.is_uneven:
        left_out.append("This report has no diagnosis, because the times are uneven.")
    else:
        try:
            diagnosis = data.diagnosis()
        except SeriesError as error:
            left_out.append(f"This report has no diagnosis. {error}")
    try:
        model = _model_chapter(data)
    except SeriesError as error:
        left_out.append(f"This report has no model or forecast. {error}")
    return Report(
        title=data.source.title,
        series_name=data.name,
        source=data.source.credit or data.source.title,
        settings=data.settings,
        result=data.correlogram(),
        figure=as_figure(data.figure()),
        findings=data.findings(),
        notes=(*left_out, *data.notes()),
        code=_code(data, data.correlogram_takeaway()),
        diagnosis=diagnosis,
        model=model,
    )
