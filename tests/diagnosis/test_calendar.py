"""Calendar effects and beats, in series whose truth is built in."""

import holidays
import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.statespace.sarimax import SARIMAX

from acfcore import diagnose, fit, forecast, identify, interpret, load_sample, transform
from tests.simulated.events import false_calendar


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def shop(days, start="2018"):
    days = pd.date_range(start, periods=days)
    return pd.Series(200 + 20 * (days.day_of_week >= 5) + 5 * noise(len(days)), days)


def office(country, start="2018", days=1_200, step="D"):
    """It has 100 on a working day, and 60 at the weekend and on the country's holidays."""
    times = pd.date_range(start, pd.Timestamp(start) + pd.Timedelta(days=days), freq=step, inclusive="left")
    closed = holidays.country_holidays(country, years=set(times.year))
    is_open = (times.day_of_week < 5) & ~times.normalize().isin(pd.to_datetime(list(closed)))
    by_hour = 1 if step == "D" else np.sin(np.pi * times.hour / 24) ** 2
    return pd.Series(60 + 40 * is_open * by_hour + 3 * noise(len(times)), times)


def weekdays_of(months):
    return np.array([len(pd.bdate_range(month, month + pd.offsets.MonthEnd())) for month in months])


def totals():
    months = pd.date_range("2005", periods=216, freq="MS")
    return pd.Series(500 + 5 * weekdays_of(months) + 2 * noise(216).cumsum(), months)


def test_trading_days_are_no_ar_terms():
    found = diagnose(totals())
    assert found.keywords["calendar"] == ("trading-days",)
    assert identify(totals()).candidates[0].order == (0, 1, 0)
    (said,) = (each for each in interpret(totals(), diagnosis=found) if each.kind == "calendar")
    assert "Each extra weekday adds 5" in said.evidence or "Each extra weekday adds 4.9" in said.evidence


def test_the_coefficient_and_the_forecast_are_those_of_sarimax():
    months = pd.date_range("2005", periods=132, freq="MS")
    contrast = weekdays_of(months) - 5 / 7 * months.days_in_month.to_numpy()
    series = pd.Series(4 * contrast + noise(132, seed=3).cumsum(), months)[:120]
    ours = fit(series, (1, 1, 0), constant=False, calendar=["trading-days"])
    theirs = SARIMAX(series, contrast[:120], (1, 1, 0)).fit(disp=False)
    assert ours.table.index.tolist() == ["ar1", "each extra weekday"]
    assert ours.table["estimate"].tolist() == pytest.approx(theirs.params.iloc[[1, 0]].tolist(), abs=2e-3)
    ahead = theirs.forecast(12, exog=contrast[120:])
    assert ours.forecast(12).table["forecast"].tolist() == pytest.approx(ahead.tolist(), abs=0.01)


def test_easter_moves_sales_between_march_and_april():
    months = pd.date_range("2000", periods=240, freq="MS")
    easters = [pd.Timestamp(year, 1, 1) + pd.offsets.Easter() for year in range(2000, 2020)]
    eves = pd.DatetimeIndex([day - pd.Timedelta(days=back) for day in easters for back in range(1, 9)])
    shares = eves.to_period("M").value_counts().reindex(months.to_period("M"), fill_value=0).to_numpy() / 8
    assert diagnose(pd.Series(100 + 12 * shares + noise(240), months)).calendar == ("easter",)


def test_a_slight_effect_is_listed_and_offered_but_is_no_step():
    """X-13 finds trading days in the airline series."""
    airline = load_sample("airline")
    found = diagnose(airline)
    assert found.calendar == ("trading-days",)
    assert "calendar" not in found.keywords
    reading = interpret(transform(airline, **found.keywords), diagnosis=found, **found.keywords)
    (said,) = (each for each in reading if "trading days" in each.text)
    assert (said.advice, said.alternatives[0].changes) == ((), (("calendar", ("trading-days",)),))
    assert reading.is_finished


@pytest.mark.parametrize(
    ("country", "step", "days"), [("DE", "D", 1_200), ("JP", "D", 800), ("US", "h", 400)]
)
def test_the_data_alone_name_the_country_and_no_holiday_is_an_outlier(country, step, days):
    found = diagnose(office(country, days=days, step=step))
    assert found.calendar == (f"holidays-{country}",)
    assert (found.outliers, found.spells) == ((), ())


def test_holidays_are_found_in_data_that_keep_office_hours():
    hours = office("US", days=380, step="h").between_time("9:00", "16:00")
    found = diagnose(hours[hours.index.day_of_week < 5])
    assert (found.calendar, found.spells, found.shifts) == (("holidays-US",), (), ())


def test_a_series_with_no_noise_is_not_said_to_repeat_exactly_through_its_holidays():
    assert "but for Germany's public holidays" in interpret(60 + 40.0 * (office("DE") > 80))[0].headline


@pytest.mark.parametrize("step", ["D", "h"])
def test_a_holiday_that_is_not_kept_is_no_event(step):
    """Columbus Day was 8 October in 2018."""
    series = office("US", days=365, step=step)
    series.loc["2018-10-08":"2018-10-08"] = series.loc["2018-10-01":"2018-10-01"].to_numpy()
    found = diagnose(series)
    assert (found.calendar, found.outliers, found.spells) == (("holidays-US",), (), ())


def test_a_gross_error_on_a_holiday_is_still_an_outlier():
    series = office("DE", days=1_500)
    series["2019-10-03"] = 900
    found = diagnose(series)
    assert (found.calendar, found.outliers) == (("holidays-DE",), (pd.Timestamp("2019-10-03"),))


def test_a_holiday_that_moves_is_forecast():
    """Good Friday fell on 2 April 2021, and Easter Monday on the 5th."""
    ahead = forecast(office("DE")[:"2021-03-20"], 20).table["forecast"]
    assert ahead[["2021-04-01", "2021-04-02", "2021-04-05"]].tolist() == pytest.approx([100, 60, 60], abs=5)


def test_the_caller_can_name_a_country_or_none():
    series = office("DE")[:"2021-03-20"]
    assert forecast(series, 20, calendar=()).table.loc["2021-04-02", "forecast"] > 90
    assert identify(series, calendar=["holidays-DE-BE"]).terms["calendar"] == ("holidays-DE-BE",)


def test_christmas_alone_names_no_country_and_returns_in_the_forecast():
    series = shop(2_160)
    series[(series.index.month == 12) & (series.index.day == 25)] = 20
    found = diagnose(series)
    assert (found.calendar, found.outliers) == (("date-12-25",), ())
    assert forecast(series, 30).table.loc["2023-12-25", "forecast"] == pytest.approx(20, abs=15)


@pytest.mark.parametrize(("name", "day"), [("day-01", "2024-02-01"), ("day-last", "2024-01-31")])
def test_a_day_of_each_month_returns(name, day):
    series = shop(1_096, "2021")
    series += 100 * (series.index.is_month_start if name == "day-01" else series.index.is_month_end)
    assert diagnose(series).calendar == (name,)
    assert forecast(series, 35).table.loc[day, "forecast"] == pytest.approx(300, abs=10)


def test_one_bad_christmas_is_an_outlier():
    series = shop(1_500)
    series["2019-12-25"] = 20
    found = diagnose(series)
    assert (found.calendar, found.outliers) == ((), (pd.Timestamp("2019-12-25"),))


@pytest.mark.parametrize("kind", ["noise", "AR(1), 0.9", "t(3) noise"])
def test_dated_noise_has_no_calendar(kind):
    assert false_calendar(kind, repeats=12) == 0


def test_the_parts_add_up_and_the_remainder_is_what_transform_leaves():
    series = office("DE")
    found = diagnose(series)
    assert found.parts.drop(columns="series").sum(axis=1).tolist() == pytest.approx(series.tolist())
    rest = transform(series, **found.keywords)
    assert (rest - rest.mean()).tolist() == pytest.approx(found.parts["remainder"].tolist(), abs=1e-6)


def pulse(seed, jitter, width):
    """25 beats, whose lengths have a mean of 100."""
    rng = np.random.default_rng(seed)
    peaks = rng.normal(100, jitter, 26).cumsum() - 50
    beats = np.exp(-(((np.arange(2_500)[:, np.newaxis] - peaks) / width) ** 2)).sum(axis=1)
    return beats + rng.normal(0, 0.02, 2_500)


@pytest.mark.parametrize("width", [3, 15])
@pytest.mark.parametrize("seed", range(3))
def test_a_beat_that_jitters_is_a_cycle_with_no_template_and_no_events(seed, width):
    found = diagnose(pulse(seed, 5, width))
    assert found.cycles == pytest.approx([100], abs=4)
    assert (found.seasons, found.outliers, found.spells, len(found.unusual)) == ((), (), (), 0)


def test_a_beat_that_keeps_time_is_a_season():
    assert [season.period for season in diagnose(pulse(0, 0, 15)).seasons] == [100]


def test_a_cycle_on_a_trend_is_named_before_the_trend_is_removed():
    assert {"trend", "cycle"} <= {each.kind for each in interpret(pulse(0, 5, 15) + np.arange(2_500) / 500)}
