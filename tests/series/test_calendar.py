"""The calendar's columns, against counts made day by day and dates from published calendars."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from acfcore import SeriesError, load_sample, transform
from acfcore.series import calendar_choices, calendar_words, clock, observe
from acfcore.series.calendar_terms import columns_of


def dated(start, n, step):
    return pd.Series(np.random.default_rng(0).normal(size=n), pd.date_range(start, periods=n, freq=step))


def table(name, series):
    columns = columns_of(name, clock(observe(series)))
    return {each.label: pd.Series(each.values, series.index[each.rows]) for each in columns}


@pytest.mark.parametrize("step", ["MS", "ME", "QS", "QE"])
def test_trading_days_are_counted_in_the_month_or_quarter_of_each_date(step):
    series = dated("1967", 40, step)
    periods = series.index.to_period(step[0])
    days = pd.date_range(periods[0].start_time, periods[-1].end_time)
    weekdays = pd.Series(days.day_of_week < 5).groupby(days.to_period(step[0]))
    # The one-coefficient regressor of the X-13 manual is the weekdays less 5/2 of the weekend days.
    contrast = weekdays.sum() - 2.5 * (weekdays.count() - weekdays.sum())
    columns = table("trading-days", series)
    assert 3.5 * columns["each extra weekday"].to_numpy() == pytest.approx(contrast.to_numpy())
    leap = columns["a leap day"]
    assert set(leap[leap == 0.75].index.year) == {year for year in series.index.year if year % 4 == 0}
    assert (leap != 0).sum() == series.index.year.nunique()


def test_easter_is_shared_between_march_and_april():
    """Easter fell on 4 April 2021, 17 April 2022 and 31 March 2024. X-13's mean for March is 0.382."""
    shares = table("easter", dated("2021", 48, "MS"))["Easter"]
    assert (shares[["2021-03-01", "2022-03-01", "2024-03-01"]] + 0.382).tolist() == pytest.approx(
        [5 / 8, 0, 1]
    )
    assert shares.groupby(shares.index.year).sum().tolist() == pytest.approx([0] * 4)


def test_a_region_adds_its_own_holidays():
    """Germany's in 2023, of which Bavaria adds Epiphany, Corpus Christi and All Saints' Day."""
    national = {"04-07", "04-10", "05-01", "05-18", "05-29", "10-03", "12-25", "12-26"}
    country, region = (
        set(table(name, dated("2023", 365, "D"))["a holiday on a weekday"].index.strftime("%m-%d"))
        for name in ("holidays-DE", "holidays-DE-BY")
    )
    assert country == national
    assert region >= national | {"01-06", "06-08", "11-01"}


def test_the_weekend_is_the_countrys_own():
    """Egypt's is Friday and Saturday. Coptic Christmas was a Sunday in 2024."""
    days = table("holidays-EG", dated("2023-09", 200, "D"))["a holiday on a weekday"].index
    assert "2024-01-07" in days
    assert not days.day_of_week.isin([4, 5]).any()


def test_hours_follow_the_local_day():
    hours = dated("2023-12-20", 240, "h").tz_localize("America/Chicago")
    assert table("date-12-25", hours)["25 December at 7:00"].index.strftime("%d %H").tolist() == ["25 07"]


@pytest.mark.parametrize(
    ("name", "days"), [("day-last", 24), ("day-31", 14), ("day-01", 24), ("date-02-29", 1)]
)
def test_a_returning_day_is_subtracted(name, days):
    series = dated("2023", 731, "D")
    (column,) = table(name, series).values()
    assert len(column) == days
    rest = transform(series + 50 * column.reindex(series.index, fill_value=0), calendar=[name])
    assert (rest - series).abs().max() < 3


def test_names_in_words():
    names = ["day-02", "day-11", "day-23", "holidays-NL", "holidays-ES-MD"]
    assert list(map(calendar_words, names)) == [
        "the 2nd of each month",
        "the 11th of each month",
        "the 23rd of each month",
        "the Netherlands' public holidays",
        "Spain's public holidays in Madrid",
    ]


def test_the_choices_suit_the_step_and_list_the_regions_of_a_chosen_country():
    assert list(calendar_choices(observe(load_sample("wine")), ["holidays-DE"])) == ["trading-days", "easter"]
    assert calendar_choices(observe(load_sample("nile")), []) == {}
    daily = calendar_choices(observe(dated("2023", 50, "D")), ["holidays-DE"])
    assert {"holidays-DE-BY", "holidays-FR"} <= daily.keys()
    assert "holidays-ES-MD" not in daily


@pytest.mark.parametrize(
    ("step", "calendar", "remedy"),
    [
        ("MS", "easter", "must be a list"),
        ("MS", ["eastern"], "Use a name such as"),
        ("D", ["date-13-01"], "Use a name such as"),
        ("D", ["date-02-30"], "Use a name such as"),
        ("D", ["holidays-XX"], "ISO code"),
        ("D", ["holidays-DE-XX"], "Use one of BB"),
        ("D", ["trading-days"], "a month or a calendar quarter"),
        ("QS-FEB", ["easter"], "calendar quarter"),
        ("QE-JAN", ["trading-days"], "calendar quarter"),
        ("MS", ["holidays-DE"], "a day or less"),
        ("D", ["date-12-25"], "No value of this series shows"),
        (None, ["easter"], "needs dates"),
    ],
)
def test_a_term_that_does_not_apply_is_refused_with_a_remedy(step, calendar, remedy):
    with pytest.raises(SeriesError, match=remedy):
        transform(dated("2020", 90, step) if step else np.arange(90.0), calendar=calendar)


def test_holidays_are_loaded_only_when_needed():
    code = "import sys, acfcore as a; a.diagnose(a.load_sample('weather')); print('holidays' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
