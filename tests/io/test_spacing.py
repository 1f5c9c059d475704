import numpy as np
import pandas as pd
import pytest

from acfcore import SeriesError, seasonal_period
from tests.io.known import ROW, assert_gives, dates, parsed, says, text, values

EVENTS = "day,sold\n2020-01-03,1\n2020-01-03,2\n2020-01-20,6\n2020-03-09,5\n2020-04-01,4\n2020-02-11,7\n"


@pytest.mark.parametrize(
    ("frequency", "period"),
    [("YS", None), ("QE", 4), ("ME", 12), ("W", 52), ("D", 7), ("B", 5), ("h", 24), ("15min", 96)],
)
def test_the_period_follows_from_the_step(frequency, period):
    data = parsed(text("t,v", "{d},{v}", dates(frequency)))
    assert data.period == seasonal_period(data.series()) == period


def test_an_absent_month_is_a_gap():
    data = parsed(text("t,v", ROW, dates(n=31).delete(4)))
    assert_gives(data, dates(n=31), np.insert(values(), 4, np.nan))
    assert says(data, "1 date is absent and counts as a gap: 2019-05.")


def test_closed_market_days_are_not_gaps():
    index = dates("B", 40).delete([7, 22])
    data = parsed(text("t,v", ROW, index))
    assert_gives(data, index)
    assert says(data, "trading days")


def test_unsorted_rows_are_sorted():
    header, *rows = text("t,v", ROW).splitlines()
    data = parsed("\n".join([header, *rows[1::2], *rows[::2]]))
    assert_gives(data, dates())
    assert says(data, "sorted")


def test_a_row_given_twice_is_dropped():
    content = text("t,v", ROW)
    data = parsed(content + content.splitlines()[-1])
    assert_gives(data, dates())
    assert says(data, "Dropped 1 row")


def test_irregular_times_are_announced_with_both_ways_out():
    data = parsed(EVENTS)
    assert data.period is None
    assert "not equally spaced" in data.choices["step"].doubt
    assert data.choices["step"].alternatives[0] == "month"
    assert data.choices["row_order"].alternatives == (True,)


@pytest.mark.parametrize(("summary", "january"), [("mean", 3), ("sum", 9), ("last", 6)])
def test_aggregating_to_a_step(summary, january):
    data = parsed(EVENTS, step="month", aggregate=summary)
    assert_gives(data, dates("MS", 4, "2020"), [january, 7, 5, 4])
    assert data.period == 12


def test_row_order_sorts_and_drops_the_dates():
    assert_gives(parsed(EVENTS, row_order=True), 6, [1, 2, 6, 7, 5, 4])


def test_a_stray_date_centuries_off_makes_no_calendar_of_seconds():
    content = text("t,v", "{d},{v}", dates("s").append(pd.DatetimeIndex(["2419-01-01"])))
    assert len(parsed(content).series()) == 31
    assert says(parsed(content), "not equally spaced")
    with pytest.raises(SeriesError, match="longer step"):
        parsed(content, step="second")


def test_a_short_series_is_said_to_hide_its_season():
    assert says(parsed(text("t,v", ROW, dates(n=16))), "less than two cycles")


def test_years_of_days_are_told_of_the_yearly_period():
    assert says(parsed(text("t,v", ROW, dates("D", 800))), "365")


SALES = [2 + n % 4 for n in range(12)]
DAYS = dates("D", 12)


def till(header, row, closed=()):
    """A log with SALES[n] rows on day n. In `row`, t is the time, k counts the rows and item is a word."""
    times = [
        day + pd.Timedelta(minutes=540 + 97 * k + n)
        for n, day in enumerate(DAYS)
        for k in range(SALES[n] * (n not in closed))
    ]
    rows = [
        row.format(t=t, k=k, receipt=100 + k // 2, item=["tea", "bun", "pie"][k % 3])
        for k, t in enumerate(times)
    ]
    return "\n".join(filter(None, [header, *rows]))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("date,time,receipt,item", "{t:%Y-%m-%d},{t:%H:%M},{receipt},{item}"),
        ("", "{t:%Y-%m-%d},{t:%H:%M},{receipt},{item}"),
        ("when,item", "{t},{item}"),
        ("day,item", "{t:%Y-%m-%d},{item}"),
        ("when", "{t}"),
        ("", "{t:%Y-%m-%d}"),
        ("case no,reported,latitude,longitude", "{k}7,{t},51.{k},-0.{receipt}"),
        ("time,status,path", "{t},{t.minute}0,/{item}"),
        ("ts,event", "{t.value:.0f},{item}"),
        ("", "[{t}] ERROR retry {k} of the {item} failed"),
        ("", '10.0.0.1 - - [{t:%d/%b/%Y:%H:%M:%S} +0000] "GET /{item} HTTP/1.1" 200 {k}7'),
    ],
)
def test_a_log_with_no_measurement_is_counted(header, row):
    data = parsed(till(header, row))
    assert_gives(data, DAYS, SALES)
    assert "log of events" in data.choices["step"].doubt
    assert not any("receipt" in name or "column" in name for name in data.names)


def test_a_log_with_a_measurement_is_summed_or_counted_whole_before_its_kinds():
    content = till("day,item,total", "{t:%Y-%m-%d},{item},2.5")
    assert_gives(parsed(content, step="day", aggregate="sum"), DAYS, 2.5 * np.array(SALES))
    assert_gives(parsed(content, aggregate="count"), DAYS, SALES)


@pytest.mark.parametrize(
    ("empty", "fifth"), [(None, np.nan), ("gap", np.nan), ("zero", 0), ("carry", SALES[3])]
)
def test_an_empty_step(empty, fifth):
    data = parsed(till("when", "{t}", closed=[4]), empty=empty)
    assert_gives(data, DAYS, [*SALES[:4], fifth, *SALES[5:]])
    assert bool(data.choices["empty"].doubt) == (empty is None)


def test_empty_fills_the_gaps_of_a_regular_series():
    data = parsed(text("t,v", ROW, dates(n=31).delete(4)), empty="zero")
    assert_gives(data, dates(n=31), np.insert(values(), 4, 0))


def test_a_rate_holds_until_it_changes():
    content = "changed,rate\n2011-01-12,2\n2011-02-20,2.25\n2011-02-27,2.5\n2011-05-29,3\n"
    assert parsed(content, step="month", empty="carry").series().tolist() == [2, 2.5, 2.5, 2.5, 3]


def test_two_like_sales_both_count_in_a_sum():
    content = text("t,v", ROW)
    assert parsed(content + content.splitlines()[-1], aggregate="sum").series().iloc[-1] == 2 * values()[-1]


def test_a_few_rows_cannot_become_millions_of_steps():
    with pytest.raises(SeriesError, match="1,000,000 values"):
        parsed(EVENTS + "2035-01-01,1", step="minute")
