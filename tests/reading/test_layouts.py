import numpy as np
import pytest

from acfcore import SeriesError
from tests.reading.known import MONTHS, assert_gives, dates, parsed, says, text, values

MONTHLY, TRADING, YEARLY = dates(), dates("B"), dates("YS", start="1990")
ROW = "{d:%Y-%m-%d},{v}"


def line(*cells, between=","):
    return between.join(map(str, cells))


def lines(*rows):
    return "\n".join(rows) + "\n"


TABLES = {
    "titles and footer": (text("Sales report\nMade 2020-05-01\n\nmonth,level", ROW, footer="\nSource: us\nTotal,812.5"), "level"),
    "comments": (text("# made 2020-05-01, 3 pm\n# 1,2\nmonth,level", ROW, footer="# end 1,2"), "level"),
    "commented header": (text("# notes on it\n# month level", "{d:%Y-%m-%d} {v}"), "level"),
    "metadata pairs": (text("Station,Oxford\nHeight,63\nUpdated,2021-01-05\nDate,level", ROW), "level"),
    "metadata table": (text("lat,lon,height,zone\n52.5,13.4,38,GMT\n\ntime,level", ROW), "level"),
    "a date for a title": (text("2021-01-05\nmonth,level", ROW), "level"),
    "units row": (text("month,level,other\n,m,kg", ROW + ",{k}.7"), "level"),
    "codes under the names": (text(",level,level_FLAGS\nunit,%,\nDecimals,2,\nlast update,2021-01-05 10:00,", ROW + ","), "level"),
    "no header": (text("", ROW), "value"),
    "trailing separators": (text("month,level,,", ROW + ",,", footer=",,,\n,,,"), "level"),
    "leading separators": (text(",,\n,month,level", "," + ROW), "level"),
    "declared separator": (text("sep=;\nmonth;level", "{d:%Y-%m-%d};{v}"), "level"),
    "row names": (text('"","month","level"', '"{k}",' + ROW), "level"),
    "row names without a name": (text('"month" "level"', '"{k}" "{d:%Y-%m-%d}" {v}'), "level"),
    "printed frame": (text("        month  level", "{k:<2} {d:%Y-%m-%d}   {v}"), "level"),
    "printed series": (text("", "{d:%Y-%m-%d}    {v}", footer="Freq: MS, Name: x, dtype: float64"), "value"),
    "markdown": (text("| month | level |\n|---|---:|", "| {d:%Y-%m-%d} | {v} |"), "level"),
    "pasted cells": (text("month\tsea level", "{d:%b %Y}\t{v}"), "sea level"),
    "padded": (text(" month , level ", ' "{d:%Y-%m-%d}" , {v} '), "level"),
    "ragged": (text("month,level,note", lambda d, v, k: f"{d:%Y-%m},{v}" + ",ok, fine" * (k % 4 == 0)), "level"),
    "line break in a name": (text('month,"sea\nlevel"', ROW), "sea level"),
    "quote left open": (text('"Sales, by month\nmonth,level', ROW), "level"),
    "whole lines quoted": (text('"month,level"', '"' + ROW + '"'), "level"),
    "repeated header": (text("month,level", lambda d, v, k: "month,level\n" * (k == 9) + f"{d:%Y-%m},{v}"), "level"),
    "double spaced": (text("month,level\n", ROW + "\n"), "level"),
    "constant date first": (text("updated,period,level", "03/01/22 11:00,{d:%Y-%m},{v}"), "level"),
    "dates last": (text("level,month", "{v},{d:%Y-%m}"), "level"),
    "wordy long form": (text("REF_DATE,GEO,Products,UOM_ID,VECTOR,COORDINATE,VALUE,DECIMALS", '{d:%Y-%m},Canada,"All items, 2002 base",17,v4169,2.2,{v},1'), "VALUE"),
    "yearly averages between": (text("year,period,value", lambda d, v, k: f"{d.year},M{d:%m},{v}" + f"\n{d.year},M13,5" * (d.month == 12)), "value"),
    "yearly totals between": (text("year,month,level", lambda d, v, k: f"{d.year},{d:%b},{v}" + f"\n{d.year},Total,500" * (d.month == 12)), "level"),
    "station text": (text("Oxford\nLocation: 450900E 207200N, Lat 51.761 Lon -1.262, 63 metres\nEstimates have a * after them.\n   yyyy  mm   tmax    rain\n              degC      mm", lambda d, v, k: f"   {d.year}  {d.month:2}   {v}{'*' if k == 3 else ' '}    {'---' if k < 5 else k * k % 7 + 1.5}" + "  Provisional" * (k > 26)), "tmax"),
    "decimal dates beside parts": (text("# gas record\n#  decimal  average\n#   date", lambda d, v, k: f"{d.year} {d.month:2} {d.year + (d.month - 0.5) / 12:.3f} {v} {v + 1} -1"), "column 4"),
}  # fmt: skip


@pytest.mark.parametrize("kind", TABLES)
def test_a_monthly_table_among_other_rows(kind):
    content, name = TABLES[kind]
    data = parsed(content)
    assert_gives(data, MONTHLY)
    assert data.names[0] == name


PRICES = {
    "plain": (text("Date,Open,High,Low,Close,Adj Close,Volume", "{d:%Y-%m-%d},1{k}.3,9{k},2.{k},{v},3.{k},1{k}000", TRADING), "Close"),
    "dollars": (text("Date,Close/Last,Volume,Open", "{d:%m/%d/%Y},${v},1{k}000,$2.{k}", TRADING, reverse=True), "Close/Last"),
    "quoted": (text('"Date","Price","Open","Vol.","Change %"', '"{d:%b %d, %Y}","{v}","1,2{k:02}.5","{k}.5K","-0.{k}%"', TRADING, reverse=True), "Price"),
    "three header rows": (text("Price,Volume,Close\nTicker,ABC,ABC\nDate,,", "{d:%Y-%m-%d},1{k}0,{v}", TRADING), "Close"),
    "two tickers": (text("Price,Open,Open,Close,Close\nTicker,ABC,XY,ABC,XY\nDate,,,,", "{d:%Y-%m-%d},1.{k},2.{k},{v},3.{k}", TRADING), "Close ABC"),
    "merged heading": (text(",ABC,,XY,\nDate,Open,Close,Open,Close", "{d:%Y-%m-%d},1.{k},{v},2.{k},3.{k}", TRADING), "ABC Close"),
    "previous close": (text("Date,Prev Close,Last Price,Close Price", "{d:%d-%b-%Y},1.{k},2.{k},{v}", TRADING), "Close Price"),
    "weekends marked": (text("Date,rate", lambda d, v, k: f"{d:%Y-%m-%d},{v}" + "".join(f"\n{day:%Y-%m-%d},." for day in dates("D", 3, d)[1:] if d.weekday() == 4), TRADING), "rate"),
    "dividend rows": (text("Date\tOpen\tClose", lambda d, v, k: f"{d:%b %d, %Y}\t1.{k}\t{v}" + f"\n{d:%b %d, %Y}\t0.24 Dividend" * (k == 7), TRADING), "Close"),
}  # fmt: skip


@pytest.mark.parametrize("kind", PRICES)
def test_prices_default_to_the_close_on_trading_days(kind):
    content, name = PRICES[kind]
    data = parsed(content)
    assert_gives(data, TRADING)
    assert (data.names[0], data.period) == (name, 5)


UNDATED = {
    "one column": text("", "{v}"),
    "with a title": text("My data, from the lab\n\nlevel", "{v}"),
    "decimal commas": text("", "{v}").replace(".", ","),
    "decimal commas under a name": text("level", "{v}").replace(".", ","),
    "decimal commas under a name with a comma": text("level, m", "{v}").replace(".", ","),
    "counter": text("", "{k},{v}"),
    "counter and decimal commas": text("", "{k} {v}").replace(".", ","),
    "unnamed frame": text(",0", "{k},{v}"),
    "id first": text("id,store,level", "9{k}7,4,{v}"),
    "newest first": text("t,level", "{k},{v}", reverse=True),
    "seconds": text("Time (s),level", lambda d, v, k: f"{k / 10},{v}"),
    "labels": text("month,level", "{d:%b},{v}", footer="Total,812"),
    "footer": text("level", "{v}", footer="\nSource: the lab"),
    "one line": line(*values()),
    "one line with spaces": line(*values(), between=", "),
    "wrapped": lines(*(line(*values()[k : k + 8], between=" ") for k in range(0, 30, 8))),
    "wrapped evenly": lines("Lake levels", *(line(*values()[k : k + 6], between="  ") for k in range(0, 30, 6))),
    "wrapped with commas": lines(*(line(*values()[k : k + 8], "") for k in range(0, 30, 8))),
    "printed vector": lines(*(line(f"[{k + 1}]", *values()[k : k + 8], between=" ") for k in range(0, 30, 8))),
    "list": str(values()),
    "R vector": f"c({line(*values())})",
}  # fmt: skip


@pytest.mark.parametrize("kind", UNDATED)
def test_values_without_dates(kind):
    assert_gives(parsed(UNDATED[kind]), 30)


def test_a_run_can_be_read_as_columns_and_back():
    data = parsed(UNDATED["wrapped evenly"])
    assert data.choices["layout"].doubt
    assert data.choices["layout"].alternatives[0] == "columns"
    assert parsed(UNDATED["wrapped evenly"], layout="columns").series().tolist() == values()[::6]
    assert parsed("1 5\n3 9\n4 2", layout="run").series().tolist() == [1, 5, 3, 9, 4, 2]


def test_unnamed_columns_of_different_sizes_are_no_run():
    assert_gives(parsed(text("", "{v} 1{k}00 0.{k} 7{k} 5.{k}")), 30)


def test_a_printed_yearly_series_takes_its_dates_from_the_heading():
    heading = "Time Series:\nStart = 1990 \nEnd = 2019 \nFrequency = 1 \n"
    assert_gives(parsed(heading + UNDATED["printed vector"]), YEARLY)


def test_a_blank_in_a_lone_column_is_a_gap():
    data = parsed("level\n3\n1\n\n4\n1\n5\n")
    assert_gives(data, 6, [3, 1, np.nan, 4, 1, 5])
    assert says(data, "blank row")


def test_skipped_numbers_of_a_time_column_are_gaps():
    assert_gives(parsed("week,level\n1,3\n2,1\n4,4\n5,1\n6,5"), 6, [3, 1, np.nan, 4, 1, 5])


def test_blanks_in_fixed_width_text_keep_their_columns():
    content = text(
        "year mo     a     b", lambda d, v, k: f"{d.year} {d.month:2} {'' if k == 4 else v:>5} {v + 1:5}"
    )
    data = parsed(content)
    assert np.isnan(data.series("a").iloc[4])
    assert_gives(data, MONTHLY, np.add(values(), 1), "b")


def test_numbers_cut_by_unquoted_commas_are_joined_or_refused():
    data = parsed("month,level\n2019-01,987\n2019-02,1,204\n2019-03,1,100\n2019-04,950")
    assert data.series().tolist() == [987, 1204, 1100, 950]
    assert_gives(parsed(text("month,level", ROW).replace(".", ",")), MONTHLY)
    with pytest.raises(SeriesError, match="more numbers than column names"):
        parsed("month,a,b\n2019-01,987,5\n2019-02,1,204,6\n2019-03,990,7\n2019-04,950,4")


def year_rows(between=",", seasons=12, extra=(), n=30):
    rows = [values(n)[k : k + seasons] for k in range(0, n, seasons)]
    return [
        line(2019 + k, *row, *(extra if len(row) == seasons else ()), between=between)
        for k, row in enumerate(rows)
    ]


SEASON_TABLES = {
    "with totals": lines("Rain", line("Year", *MONTHS, "Total", "Q1"), *year_rows(extra=(900, 80)), line("Mean", *values(12))),
    "numbered": lines(line("Year", *range(1, 13)), *year_rows()),
    "initials": lines(line("", *"JFMAMJJASOND"), *year_rows()),
    "newest first": lines(line("Year", *MONTHS), *year_rows()[::-1]),
    "no header": lines(" 2019 2021", *year_rows(" "), "  -99.9", "Made by us"),
    "printed": lines(line("    ", *MONTHS, between="  "), *year_rows(" ")),
    "station first": lines(line("Station", "Year", *MONTHS), *("7015," + row for row in year_rows())),
    "months down": lines("Month,2019,2020,2021", *(line(name, *values()[k::12]) for k, name in enumerate(MONTHS)), "Total,1,2,3"),
    "printed in blocks": lines(line(*MONTHS[:9], between=" "), *(line(2019 + k, *values()[12 * k :][:9], between=" ") for k in range(3)), line(*MONTHS[9:], between=" "), *(line(2019 + k, *values()[12 * k + 9 :][:3], between=" ") for k in range(3))),
}  # fmt: skip


@pytest.mark.parametrize("kind", SEASON_TABLES)
def test_year_by_month_tables(kind):
    data = parsed(SEASON_TABLES[kind])
    assert_gives(data, MONTHLY)
    assert len(data.names) == 1


@pytest.mark.parametrize("aligned", [True, False])
@pytest.mark.parametrize(("names", "frequency"), [(MONTHS, "MS"), (["Qtr1", "Qtr2", "Qtr3", "Qtr4"], "QS")])
def test_a_printed_table_that_starts_in_mid_year(names, frequency, aligned):
    cells, size = ["", "", *values(39)], len(names)
    rows = [["", *names]] + [[2019 + k // size, *cells[k : k + size]] for k in range(0, 41, size)]
    content = lines(*(" ".join(f"{cell:>4}" if aligned else str(cell) for cell in row) for row in rows))
    assert_gives(parsed(content), dates(frequency, 41)[2:])


def test_year_by_month_tables_under_labels():
    content = lines(line("Site", "Year", *MONTHS), *(f"{site},{row}" for site in "AB" for row in year_rows()))
    assert parsed(content).names == ("A", "B")
    assert_gives(parsed(content), MONTHLY, name="B")


ACROSS = {
    "years": (YEARLY, line("Country", "Code", *YEARLY.year, "")),
    "prefixed years": (YEARLY, line("Country", "Code", *(f"X{year}" for year in YEARLY.year))),
    "months": (MONTHLY, line("Country", "Id", *MONTHLY.strftime("%YM%m"))),
    "days": (dates("D"), line("Country", "Lat", *dates("D").strftime("%m/%d/%y"))),
    "two rows": (dates("QS"), line("", "", *(d.year if d.month == 1 else "" for d in dates("QS"))) + "\n" + line("", "", *(f"Q{d.quarter}" for d in dates("QS")))),
}  # fmt: skip


@pytest.mark.parametrize("kind", ACROSS)
def test_dates_across_and_series_down(kind):
    index, header = ACROSS[kind]
    rows = line("Aland", 5, *[":"] * 30), line("Borduria", 7, *values()), line("Carpania", 9, *values()[::-1])
    data = parsed(lines("Updated,2021-05-01", "", header, *rows, "Source: us"))
    assert data.names == ("Borduria", "Carpania")
    assert_gives(data, index)


def test_series_stacked_under_labels():
    content = text("date,firm,measure,value", lambda d, v, k: lines(*(f"{d:%Y-%m},{firm},{what},{v + n}" for n, (firm, what) in enumerate([("A", "x"), ("A", "z"), ("B", "x")]))))  # fmt: skip
    data = parsed(content)
    assert data.names == ("A, x", "A, z", "B, x")
    assert_gives(data, MONTHLY, np.add(values(), 2), "B, x")


def test_series_stacked_under_numbers():
    content = text("Store,Date,Sales,Holiday", "1," + ROW + ",0") + text("", "2,{d:%Y-%m-%d},1{k}.2,1")
    data = parsed(content)
    assert data.names == ("Store 1", "Store 2")
    assert_gives(data, MONTHLY)


def test_yearly_series_stacked_with_different_spans():
    content = text("Entity,Code,Year,level", "Aland,ALA,{d.year},{v}", YEARLY) + text("", "World,,{d.year},{v}", YEARLY[20:])  # fmt: skip
    assert_gives(parsed(content), YEARLY)
    assert_gives(parsed(content), YEARLY[20:], name="World")


def test_undated_series_stacked_under_labels():
    assert_gives(parsed(text("run,t,level", "a,{k},{v}") + text("", "b,{k},1.{k}")), 30)


def test_stacked_frequencies_are_never_mixed():
    years, quarters = dates("YS", 3), dates("QS", 10)
    content = text("Title,Prices", "{d.year},{v}", years) + text("", "{d.year} Q{q},{v}", quarters) + text("", "{d:%Y %b},{v}")  # fmt: skip
    assert parsed(content).choices["frequency"].options == ("month", "quarter", "year")
    assert_gives(parsed(content), MONTHLY)
    assert_gives(parsed(content, frequency="quarter"), quarters)
    assert_gives(parsed(content, frequency="year"), years)


def test_tables_side_by_side_keep_their_own_dates():
    content = text("day,a,,month,b", lambda d, v, k: f"{d:%Y-%m-%d},{v},,{MONTHLY[k]:%Y-%m},{v}", dates("D"))
    assert parsed(content).names == ("a",)
    assert_gives(parsed(content, date_column="month"), MONTHLY, name="b")
