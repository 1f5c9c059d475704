"""Write a known series in a random mix of forms, and get it back."""

import csv
import random
from io import StringIO

import numpy as np
import pandas as pd
import pytest

from acfcore import read
from tests.io.books import workbook
from tests.io.known import MONTHS

DATE_FORMS = {
    "YS": ["{d:%Y}", "{d:%Y-%m-%d}"],
    "QS": ["{d:%Y}-Q{q}", "{d:%Y} Q{q}", "Q{q} {d:%Y}", "{d:%d.%m.%Y}", "{d:%Y}|Q{q}"],
    "MS": ["{d:%Y-%m}", "{d:%YM%m}", "{d:%b-%y}", "{d:%B %Y}", "{d:%m/%d/%Y}", "{d:%d/%m/%Y}", "{d:%Y|%m}"],
    "W": ["{d:%Y-%m-%d}", "{d:%d %b %Y}", "{d:%m/%d/%y}"],
    "B": ["{d:%Y%m%d}", "{d:%b %d, %Y}", "{d:%d-%b-%y}"],
    "D": ["{d:%Y/%m/%d}", "{d:%d/%m/%Y}", "{d.month}/{d.day}/{d.year}", "{d:%Y|%m|%d}"],
    "h": ["{d:%Y-%m-%dT%H:%M:%S}", "{d:%d.%m.%Y %H:%M}", "{d:%m/%d/%Y %I:%M %p}"],
}
TIME_NAMES = {1: ["Date"], 2: ["Year", "Period"], 3: ["Year", "Month", "Day"]}


def known_series(draw, frequency):
    start = pd.Timestamp("1960") + pd.Timedelta(days=draw.randrange(9000))
    index = pd.date_range(start, periods=draw.randrange(40, 60), freq=frequency)
    scale = draw.choice([1, 50, 20_000])
    series = pd.Series([round(draw.gauss(scale, scale), 2) for _ in index], index)
    series.iloc[draw.sample(range(2, len(index) - 2), draw.randrange(3))] = np.nan
    return series


def number_writer(draw):
    marks = draw.choice(["{:.2f}", "{:,.2f}"]), draw.choice([",.", ".,", " ,", "'."])
    minus, around = draw.choice(["-{}", "−{}", "({})"]), draw.choice(["{}", "{}", "${}", "{} €", "{} p"])
    missing = draw.choice(["", "NA", ":", "..", "-", "#N/A", "null"])

    def write(value):
        digits = marks[0].format(abs(value)).translate(str.maketrans(",.", marks[1]))
        return missing if np.isnan(value) else around.format(minus.format(digits) if value < 0 else digits)

    return write


def laid_out(draw, series, frequency):
    """Rows of cells, in which the series is the first or only one."""
    form, write = draw.choice(DATE_FORMS[frequency]), number_writer(draw)
    # A trading day with no row is a holiday, and any other date with no row is a gap.
    kept = series.dropna() if frequency != "B" and draw.random() < 0.3 else series
    cells = [(form.format(d=d, q=d.quarter).split("|"), write(value)) for d, value in kept.items()]
    cells = cells[:: draw.choice([1, -1])]
    names, layout = TIME_NAMES[len(cells[0][0])], draw.choice(["columns", "stacked", "across", "years"])

    def other():
        return write(draw.uniform(1, 900))

    if layout == "years" and frequency == "MS":
        by_year = series.groupby([series.index.year, series.index.month]).first().unstack().sort_index(axis=1)
        return [
            ["Year", *MONTHS, "Total"],
            *([year, *map(write, row), other()] for year, row in by_year.iterrows()),
        ]
    if layout == "across" and len(names) == 1:
        times, numbers = [time[0] for time, _ in cells], [number for _, number in cells]
        return [["Place", *times], ["Åland", *numbers], ["Zürich", *(other() for _ in cells)]]
    if layout == "stacked":
        rows = [["Åland", *time, number] for time, number in cells]
        return [["Place", *names, "Größe"], *rows, *(["Zürich", *time, other()] for time, _ in cells)]
    if draw.random() < 0.3:
        return [["", *names, "Größe"], *([k, *time, number] for k, (time, number) in enumerate(cells, 1))]
    return [[*names, "Volume", "Close"], *([*time, draw.randrange(900), number] for time, number in cells)]


def saved(draw, rows):
    top = draw.choice([[], [["Survey of 2021, table 4"], []], [["# made by hand"]], [["Unit", "tonnes"], []]])
    rows = top + rows + draw.choice([[], [[], ["Source: the 2021 survey"]]])
    if draw.random() < 0.1:
        return workbook(draw.choice(["xlsx", "xls", "ods"]), {"Notes": [["Nothing here"]], "Data": rows})
    buffer, trailing = StringIO(), draw.choice([[], [], [""]])
    writer = csv.writer(
        buffer,
        delimiter=draw.choice(",;\t|"),
        lineterminator=draw.choice(["\n", "\r\n", "\r"]),
        quoting=draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    )
    writer.writerows(row + trailing for row in rows)
    encoding = draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    return (buffer.getvalue().replace("−", "-") if encoding == "cp1252" else buffer.getvalue()).encode(
        encoding
    )


@pytest.mark.parametrize("seed", range(250))
def test_a_series_comes_back_from_any_mix_of_forms(seed):
    draw = random.Random(seed)
    frequency = draw.choice(list(DATE_FORMS))
    series = known_series(draw, frequency)
    found = read(saved(draw, laid_out(draw, series, frequency))).series()
    assert found.index.tolist() == series.index.tolist()
    np.testing.assert_array_equal(found, series)
