"""Driving the dashboard without a browser."""

import base64
import json
from urllib.parse import parse_qsl, urlsplit

import numpy as np
from streamlit.testing.v1 import AppTest

from acfui import SITE


def open_link(link="/", **session):
    """Run a link such as "/identify?sample=gdp". Keywords preset the session, to open a fold by its key."""
    parts = urlsplit(link)
    app = AppTest.from_file(SITE / "app.py", default_timeout=120)
    if page := parts.path.strip("/"):
        app.switch_page(f"pages/{page}.py")
    app.query_params.update(parse_qsl(parts.query, keep_blank_values=True))
    for key, value in session.items():
        app.session_state[key] = value
    return run(app)


def run(app_or_widget):
    app = app_or_widget.run()
    assert not app.exception, [*app.exception[0].stack_trace, app.exception[0].message]
    return app


def traces(app):
    return [trace for chart in app.get("plotly_chart") for trace in json.loads(chart.proto.spec)["data"]]


def drawn(app, name, axis="y"):
    """The values of the first trace of this name, such as "ACF", "PACF" or "series"."""
    values = next(trace for trace in traces(app) if trace.get("name") == name)[axis]
    if isinstance(values, dict):
        return np.frombuffer(base64.b64decode(values["bdata"]), values["dtype"])
    return np.array(values)


def lag_table(app):
    """Open the Correlogram page's fold, and read the table in it."""
    app.session_state["lag_table"] = True
    return run(app).dataframe[-1].value


def words(app):
    """All the prose on the page."""
    kinds = [
        "title",
        "header",
        "subheader",
        "markdown",
        "caption",
        "text",
        "info",
        "success",
        "warning",
        "error",
    ]
    return "\n".join(element.value for kind in kinds for element in getattr(app, kind))


def query(app):
    return {name: value[-1] if isinstance(value, list) else value for name, value in app.query_params.items()}


def press(app, label):
    return run(next(button for button in app.button if button.label == label).click())


def upload(app, name, content):
    return run(app.file_uploader(key="uploader").set_value((name, content, "application/octet-stream")))
