import numpy as np
import pandas as pd
import pytest

from acfcore import SeriesError, periodic_correlogram, transform
from acfcore.export import pack, unpack
from tests.io.known import assert_gives, dates, parsed, says, text, values

MONTHLY, DAILY = dates(), dates("D", 45)


def test_the_order_that_gives_a_regular_calendar_wins_without_doubt():
    data = parsed(text("d,v", "{d:%d/%m/%Y},{v}"))
    assert (data.choices["day_first"].value, data.choices["day_first"].doubt) == (True, None)


def test_an_open_order_is_announced_and_can_be_changed():
    content = text("d,v", "{d:%d/%m/%Y},{v}", MONTHLY[:12])
    data = parsed(content)
    assert_gives(data, MONTHLY[:12])
    assert data.choices["day_first"].doubt in data.notes
    assert data.choices["day_first"].alternatives == (False,)
    assert_gives(parsed(content, day_first=False), DAILY[:12])


def test_an_impossible_order_is_refused():
    with pytest.raises(SeriesError, match="13/01/2019"):
        parsed(text("d,v", "{d:%d/%m/%Y},{v}", DAILY), day_first=False)


@pytest.mark.parametrize(("start", "n"), [("1949", 144), ("1995", 120), ("1900", 1400)])
def test_two_digit_years_stay_together(start, n):
    index = dates("MS", n, start)
    assert_gives(parsed(text("d,v", "{d:%b-%y},{v}", index)), index)


def test_counted_years_keep_their_order():
    data = parsed(text("Month,Sales", lambda d, v, k: f"{d.year - 2018}-{d:%m},{v}", dates(n=36)))
    assert (data.series().tolist(), data.period) == (values(36), 12)


def test_days_without_a_year_run_on_past_december():
    data = parsed(text("d,v", "{d:%d-%b},{v}", dates("D", 40, "2018-12-10")))
    assert (data.series().tolist(), data.period) == (values(40), 7)


def test_a_column_that_mixes_forms():
    content = text("d,v", lambda d, v, k: f"{d:%d/%m/%Y},{v}" if k % 3 else f"{d:%Y-%m-%d},{v}", DAILY)
    assert_gives(parsed(content), DAILY)


def test_a_mistyped_date_is_reported_and_leaves_a_gap():
    data = parsed(text("d,v", "{d:%Y-%m-%d},{v}", DAILY).replace("2019-01-09", "2019-01-99"))
    assert_gives(data, DAILY, [*values(8), np.nan, *values(45)[9:]])
    assert says(data, "2019-01-99")


def test_dates_that_cannot_be_read_are_reported():
    data = parsed(text("date,v", "term {k} of Hilary,{v}"))
    assert_gives(data, 30)
    assert says(data, "file order")


def test_measurements_that_look_like_years_are_not_dates():
    data = parsed("a,b\n1987,5\n2011,7\n1950,4\n1999,9\n2003,1")
    assert data.series().tolist() == [1987, 2011, 1950, 1999, 2003]


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/New_York", "Australia/Sydney"])
@pytest.mark.parametrize("form", ["{d:%Y-%m-%d %H:%M}", "{d:%Y-%m-%dT%H:%M%z}", "{d:%d.%m.%Y},{d:%H:%M}"])
@pytest.mark.parametrize("reverse", [False, True])
def test_clock_changes_leave_no_gap_and_no_repeat(zone, form, reverse):
    index = pd.date_range("2021-03-01", "2021-11-10", freq="h", tz=zone)
    data = parsed(text("", form + ",{v}", index, reverse=reverse))
    assert (data.series().tolist(), data.period) == (values(len(index)), 24)


def test_a_repeated_hour_of_quarter_hours():
    index = pd.date_range("2021-10-30", "2021-11-02", freq="15min", tz="Europe/Paris")
    data = parsed(text("t,v", "{d:%Y-%m-%d %H:%M},{v}", index))
    assert (data.series().tolist(), data.period) == (values(len(index)), 96)
    assert says(data, "clocks changed on 2021-10-31")


def test_daily_dates_with_offsets_keep_their_day():
    index = dates("B", 60, "2021-03-01")
    assert_gives(parsed(text("Date,Close", "{d},{v}", index.tz_localize("America/New_York"))), index)


def test_dates_that_a_spreadsheet_half_swapped_are_put_back():
    content = text("d,v", lambda d, v, k: f"{d:%Y-%d-%m},{v}" if d.day <= 12 else f"{d:%d/%m/%Y},{v}", DAILY)
    assert_gives(parsed(content), DAILY)
    assert says(parsed(content), "changed over")


def test_months_swapped_into_days_of_january_are_put_back_unless_told():
    content = text("d,v", "{d:%Y-%d-%m},{v}")
    assert_gives(parsed(content), MONTHLY)
    assert parsed(content).choices["day_first"].doubt
    assert parsed(content, day_first=False).series().index[1] == pd.Timestamp("2019-01-02")


@pytest.mark.parametrize("long_year", [None, 2014, 2015])
def test_a_year_has_a_week_53_only_where_the_file_says_so(long_year):
    weeks = [(year, week) for year in range(2013, 2018) for week in range(1, 53 + (year == long_year))]
    rows = [f"{year},{week},{value}" for (year, week), value in zip(weeks, values(len(weeks)), strict=True)]
    data = parsed("\n".join(["year,week,cases", *rows]))
    assert (data.series().tolist(), data.period) == (values(len(weeks)), 52)
    assert says(data, "approximate") == (long_year != 2015)


def test_a_last_column_named_data_is_a_measurement():
    assert parsed("id,data\n1,40210\n2,39950\n3,41000\n4,40100").series().tolist() == [
        40210,
        39950,
        41000,
        40100,
    ]


def test_offsets_that_follow_a_known_zone_keep_the_local_time():
    index = pd.date_range("2021-11-05", periods=96, freq="h", tz="America/Chicago")
    data = parsed(text("t,v", "{d},{v}", index))
    assert_gives(data, index)
    assert data.series().index.hour.tolist() == index.hour.tolist()


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/Chicago", "Australia/Sydney"])
def test_a_daily_season_keeps_to_the_local_clock_of_a_file_with_no_offsets(zone):
    index = pd.date_range("2021-01-04", "2021-12-20", freq="h", tz=zone)
    rows = [f"{time:%Y-%m-%d %H:%M},{100 * (time.hour == 8) + k % 5}" for k, time in enumerate(index)]
    series = parsed("\n".join(["t,v", *rows])).series()
    assert series.index.tz is None
    for each in (series, unpack(pack({"v": series}))["v"]):
        # The peak of 100 at 8 o'clock is gone, and only the remainders of 0 to 4 are left.
        assert np.ptp(transform(each, remove_seasons=[24])) < 5
    assert periodic_correlogram(series).means.idxmax() == "08:00"
