from datetime import date

import pytest

from acfcore import SeriesError, read, seasonal_period
from tests.io.known import ROW, assert_gives, dates, parsed, says, text, values

MONTHLY, UNDATED = text("month,level", ROW), text("level", "{v}")


def test_the_header_row():
    content = text("month,first\nwhen,second", ROW)
    assert parsed(content, header_row=1).names == ("first",)
    assert parsed(content, header_row=2).names == ("second",)
    assert parsed(content, header_row=0).names == ("value",)


def test_the_separator():
    content = "3,5\n1,25\n4,5\n2,75"
    assert parsed(content, separator="none").series().tolist() == [3.5, 1.25, 4.5, 2.75]
    assert parsed(content, separator=",").series("column 2").tolist() == [5, 25, 5, 75]


def test_the_date_column():
    content = text("ordered,shipped,level", lambda d, v, k: f"{d:%Y-%m},{d.year + 1}-{d:%m},{v}")
    assert_gives(parsed(content), dates())
    assert_gives(parsed(content, date_column="shipped"), dates(start="2020"))
    assert_gives(parsed(content, date_column=2), dates(start="2020"))
    assert_gives(parsed(content, date_column=0), 30)


@pytest.mark.parametrize(
    ("content", "given", "period"), [(MONTHLY, 6, 6), (MONTHLY, 0, None), (UNDATED, 7, 7)]
)
def test_the_period_travels_with_the_series(content, given, period):
    data = parsed(content, period=given)
    assert data.period == seasonal_period(data.series()) == period


@pytest.mark.parametrize(
    ("start", "end", "kept"),
    [
        ("2020", "2020", slice(12, 24)),
        ("2019-03", None, slice(2, 30)),
        (None, "2019-Q2", slice(6)),
        (date(2019, 1, 2), "2019-06-01 00:00", slice(1, 6)),
        ("0001", "9999", slice(30)),
    ],
)
def test_a_range_of_dates_includes_both_ends(start, end, kept):
    assert_gives(parsed(MONTHLY, start=start, end=end), dates()[kept], values()[kept])


@pytest.mark.parametrize(("start", "end"), [(3, 10), ("3", "10")])
def test_a_range_without_dates_counts_values(start, end):
    data = parsed(UNDATED).between(start, end)
    assert data.series().tolist() == values()[2:10]
    assert says(data, "keeps 8 of 30")


def test_each_choice_given_back_changes_nothing():
    content = text("Sales\n\nTag;Umsatz", lambda d, v, k: f"{d:%d.%m.%Y};{v}".replace(".5", ",5"), dates("D"))
    keywords = {keyword: choice.value for keyword, choice in parsed(content).choices.items()}
    assert {"separator", "header_row", "decimal", "day_first", "date_column", "period"} <= keywords.keys()
    assert_gives(parsed(content, **keywords), dates("D"))


@pytest.mark.parametrize(
    ("keyword", "bad"),
    [
        ("encoding", ["punycode", "idna", "unicode_escape", "raw_unicode_escape", "utf-7", "rot13", "zlib"]),
        ("encoding", ["base64", "undefined", "", "a\0b", "\ud800", "utf-32", 8]),
        ("sheet", ["Data", 0, 1.5]),
        ("header_row", [-1, 31, 32, 10**400, "1", True]),
        ("separator", ["x", ",,", 1]),
        ("decimal", [";", 1]),
        ("layout", ["seasons", "sideways", ["rows"]]),
        ("date_column", ["level", "nothing", "²", 3, -1]),
        ("day_first", ["yes", 1]),
        ("frequency", ["year", "often"]),
        ("step", ["0 days", "fortnight", 7]),
        ("aggregate", ["median", sum]),
        ("period", [-1, 2.5, "12", 10**400]),
        ("start", ["2031", "5", "June", "", "2019-13", "2019-02-30", "0000", "２０１９", 1.5]),
        ("end", ["1999", "9" * 5000, 10**400]),
    ],
    ids=lambda argument: argument if isinstance(argument, str) else "",
)
def test_a_bad_override_is_refused(keyword, bad):
    for value in bad:
        with pytest.raises(SeriesError):
            parsed(MONTHLY, **{keyword: value})


@pytest.mark.parametrize("keywords", [{"start": "2019-01"}, {"start": "0"}, {"end": "²"}, {"step": "day"}])
def test_what_needs_dates_is_refused_without_them(keywords):
    with pytest.raises(SeriesError, match="no dates"):
        parsed(UNDATED, **keywords)


def test_an_unknown_series_is_refused_with_the_nearest_name():
    with pytest.raises(SeriesError, match="Try 'level'"):
        parsed(MONTHLY).series("levle")


def test_changing_a_series_leaves_the_dataset_as_it_was():
    data = read(MONTHLY.encode())
    series = data.series()
    series.iloc[:] = 0
    assert_gives(data, dates())


def test_the_preview_numbers_rows_as_header_row_does():
    data = parsed("Sales\n\n" + MONTHLY)
    assert data.preview.loc[data.choices["header_row"].value].tolist() == ["month", "level"]
