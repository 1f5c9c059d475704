"""One HTML file with the diagnosis, the correlogram, the model and the forecast. It opens offline."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING

import pandas as pd

from acfcore.arima import Forecast, HoldOut
from acfcore.correlation import SUBJECTS, Correlogram, preset_named
from acfcore.diagnosis import Diagnosis
from acfcore.export.summary import (
    coefficient_table,
    equation_html,
    fit_summary,
    forecast_summary,
    headline_numbers,
    verdict,
    worth,
)
from acfcore.export.tables import COLUMNS, lag_table
from acfcore.figures import PLOTLY_CONFIG, hold_out_figure
from acfcore.identification import Check, Identification, in_words
from acfcore.interpretation import Finding
from acfcore.phrases import amount, signed
from acfcore.series import Settings
from acfcore.version import __version__

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# The browser itself then refuses any request that the page might make.
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #31333f }
body { max-width: 74rem; margin: 2rem auto; padding: 0 1rem }
h1, p, li, td { overflow-wrap: break-word }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 2px 7px; border-bottom: 1px solid #dde1e8; text-align: right }
.facts { font-size: 15px } .facts th, .facts td { text-align: left }
.equation { font: 1.2rem/1.6 serif }
.wide td { white-space: nowrap }
.wide, pre { overflow: auto } pre { background: #f4f6f9; padding: 1rem; max-height: 22rem }
"""
MOST_ROWS_UNFOLDED = 60


@dataclass(frozen=True, eq=False)
class ModelChapter:
    """`steps` are the transforms that came before the model. `trial` may be the reason that there is none."""

    steps: tuple[str, ...]
    power: float | None
    identification: Identification
    check: Check
    forecast: Forecast
    trial: HoldOut | str
    code: str

    def sections(self) -> dict[str, str]:
        check, found, trial = self.check, self.check.fit, self.trial
        before = f"The series is modelled after: {', '.join(self.steps)}. " * bool(self.steps)
        ranking = self.identification.table.map(signed, decimals=1).reset_index()
        ranking.columns = ["Model", "Score", "Behind", "BIC", "AIC"]
        model = [
            _paragraph(f"{found.label}.", before + in_words(found, self.power)),
            f'<p class="equation">{equation_html(found)}</p>',
            _bullets(effect.describe(self.power) for effect in found.effects),
            _paragraph(check.headline, " ".join([check.evidence, *check.notes])),
            _plot(found.plot()),
            "<h3>Coefficients</h3>" + _table(coefficient_table(found)) + _paragraph("", fit_summary(found)),
            _bullets(note for note in found.notes if note not in check.notes),
            "<h3>Candidates</h3>" + _paragraph("", self.identification.verdict) + _table(ranking),
        ]
        numbers = self.forecast.table.map(amount, digits=6).rename_axis("time").reset_index()
        forecast = [
            _paragraph(forecast_summary(self.forecast), " ".join(self.forecast.notes)),
            _plot(self.forecast.plot()),
            _paragraph("", trial)
            if isinstance(trial, str)
            else _paragraph(trial.headline, trial.evidence) + _plot(hold_out_figure(trial)),
            f"<details><summary>The numbers</summary>{_table(numbers)}</details>",
            f"<h3>The same in Python</h3><pre>{escape(self.code)}</pre>",
        ]
        return {"Model": "".join(model), "Forecast": "".join(forecast)}


@dataclass(frozen=True, eq=False)
class Report:
    """All text here is plain, and may be a user's."""

    title: str
    series_name: str
    source: str
    settings: Settings
    result: Correlogram
    figure: "Figure"
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]
    code: str
    diagnosis: Diagnosis | None = None
    model: ModelChapter | None = None

    def html(self) -> str:
        from plotly.offline import get_plotlyjs

        reading = "".join(_paragraph(finding.headline, finding.evidence) for finding in self.findings)
        correlogram = [
            _plot(self.figure) + reading,
            _paragraph(*verdict(self.result)) + f"<p>{escape(worth(self.result, self.findings))}</p>",
            _facts(headline_numbers(self.result)) + _bullets(self.notes),
            f"<h3>The same in Python</h3><pre>{escape(self.code)}</pre>",
        ]
        sections = {
            "Diagnosis": self.diagnosis._repr_html_() + _plot(self.diagnosis.plot())
            if self.diagnosis
            else "",
            "Correlogram": "".join(correlogram),
            **(self.model.sections() if self.model else {}),
            "Source and settings": _facts(self._settings()),
            "Lag table": _lag_table(self.result),
        }
        body = "".join(f"<h2>{heading}</h2>{content}" for heading, content in sections.items() if content)
        return (
            '<!doctype html><html lang="en"><head><meta charset="utf-8">'
            f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<title>{escape(self.title)}</title><style>{STYLE}</style><script>{get_plotlyjs()}</script></head>"
            f"<body><h1>{escape(self.title)}</h1>{body}</body></html>"
        )

    def _settings(self) -> dict[str, str]:
        result, settings = self.result, self.settings
        preset = preset_named(result.preset)
        adjusted = preset.adjusted if settings.adjusted is None else settings.adjusted
        return {
            "Source": self.source,
            "Series": self.series_name,
            "Transforms": ", ".join(settings.transform_steps()) or "none",
            "Seasonal period": str(result.period or "none"),
            "Correlations of": SUBJECTS[result.of] + ("" if settings.center else ", not centred"),
            "Divisor": "n − k" if adjusted else "n",
            "Lags": f"{result.lags} (ACF), {result.pacf_lags} (PACF)",
            "Standard error": result.se,
            "Significance level": f"{result.alpha:g} (ACF), {result.pacf_alpha:g} (PACF)",
            "Fitted coefficients": str(settings.model_df),
            "Preset": preset.title if result.preset else "none",
            "Made with": f"acfcore {__version__}",
        }


def _plot(figure: "Figure") -> str:
    return str(figure.to_html(full_html=False, include_plotlyjs=False, config=PLOTLY_CONFIG))


def _table(table: pd.DataFrame) -> str:
    return f'<div class="wide">{table.to_html(border=0, index=False)}</div>' if len(table) else ""


def _paragraph(lead: str, rest: str) -> str:
    return f"<p><b>{escape(lead)}</b> {escape(rest)}</p>"


def _bullets(sentences: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(sentence)}</li>" for sentence in sentences)
    return items and f"<ul>{items}</ul>"


def _facts(facts: Mapping[str, str]) -> str:
    rows = "".join(f"<tr><th>{label}</th><td>{escape(value)}</td></tr>" for label, value in facts.items())
    return f'<table class="facts">{rows}</table>'


def _lag_table(result: Correlogram) -> str:
    table = lag_table(result).rename(columns={name: column.heading for name, column in COLUMNS.items()})
    formats = {column.heading: column.text for column in COLUMNS.values()}
    html = table.reset_index().to_html(formatters=formats, na_rep="", border=0, index=False)
    html = f'<div class="wide">{html}</div>'
    if len(table) <= MOST_ROWS_UNFOLDED:
        return html
    return f"<details><summary>The numbers at each lag</summary>{html}</details>"
