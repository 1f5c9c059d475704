import pytest

from tests.io.known import ROW, assert_gives, dates, parsed, text

MONTHLY, TRADING, YEARLY = dates(), dates("B"), dates("YS", start="1990")

TABLES = {
    "a logger's three headers": (text("TIMESTAMP,RECORD,level\nTS,RN,m\n,,Avg", "{d},{k},{v}"), "level"),
    "printed with split dates": (text("        level other", "{d:%b %Y} {v} {k}.7"), "level"),
    "years for names": (text("Date,2019,2020,2021", ROW + ",{k}.2,3.{k}"), "2019"),
    "quality level first": (text("day;QN_9;level", lambda d, v, k: f"{d:%Y%m%d};{1 + k // 20};{v}"), "level"),
    "titles and footer": (
        text("Sales report\nMade 2020-05-01\n\nmonth,level", ROW, footer="\nSource: us\nTotal,812.5"),
        "level",
    ),
    "comments": (text("# made 2020-05-01, 3 pm\n# 1,2\nmonth,level", ROW, footer="# end 1,2"), "level"),
    "commented header": (text("# notes on it\n# month level", "{d:%Y-%m-%d} {v}"), "level"),
    "metadata pairs": (text("Station,Oxford\nHeight,63\nUpdated,2021-01-05\nDate,level", ROW), "level"),
    "metadata table": (text("lat,lon,height,zone\n52.5,13.4,38,GMT\n\ntime,level", ROW), "level"),
    "a date for a title": (text("2021-01-05\nmonth,level", ROW), "level"),
    "units row": (text("month,level,other\n,m,kg", ROW + ",{k}.7"), "level"),
    "codes under the names": (
        text(",level,level_FLAGS\nunit,%,\nDecimals,2,\nlast update,2021-01-05 10:00,", ROW + ","),
        "level",
    ),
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
    "ragged": (
        text("month,level,note", lambda d, v, k: f"{d:%Y-%m},{v}" + ",ok, fine" * (k % 4 == 0)),
        "level",
    ),
    "line break in a name": (text('month,"sea\nlevel"', ROW), "sea level"),
    "quote left open": (text('"Sales, by month\nmonth,level', ROW), "level"),
    "whole lines quoted": (text('"month,level"', '"' + ROW + '"'), "level"),
    "repeated header": (
        text("month,level", lambda d, v, k: "month,level\n" * (k == 9) + f"{d:%Y-%m},{v}"),
        "level",
    ),
    "double spaced": (text("month,level\n", ROW + "\n"), "level"),
    "constant date first": (text("updated,period,level", "03/01/22 11:00,{d:%Y-%m},{v}"), "level"),
    "dates last": (text("level,month", "{v},{d:%Y-%m}"), "level"),
    "wordy long form": (
        text(
            "REF_DATE,GEO,Products,UOM_ID,VECTOR,COORDINATE,VALUE,DECIMALS",
            '{d:%Y-%m},Canada,"All items, 2002 base",17,v4169,2.2,{v},1',
        ),
        "VALUE",
    ),
    "yearly averages between": (
        text(
            "year,period,value",
            lambda d, v, k: f"{d.year},M{d:%m},{v}" + f"\n{d.year},M13,5" * (d.month == 12),
        ),
        "value",
    ),
    "yearly totals between": (
        text(
            "year,month,level",
            lambda d, v, k: f"{d.year},{d:%b},{v}" + f"\n{d.year},Total,500" * (d.month == 12),
        ),
        "level",
    ),
    "station text": (
        text(
            "Oxford\nLocation: 450900E 207200N, Lat 51.761 Lon -1.262, 63 metres\n"
            "Estimates have a * after them.\n"
            "   yyyy  mm   tmax    rain\n              degC      mm",
            lambda d, v, k: (
                f"   {d.year}  {d.month:2}   {v}{'*' if k == 3 else ' '}"
                + f"    {'---' if k < 5 else k * k % 7 + 1.5}"
                + "  Provisional" * (k > 26)
            ),
        ),
        "tmax",
    ),
    "decimal dates beside parts": (
        text(
            "# gas record\n#  decimal  average\n#   date",
            lambda d, v, k: f"{d.year} {d.month:2} {d.year + (d.month - 0.5) / 12:.3f} {v} {v + 1} -1",
        ),
        "column 4",
    ),
}


@pytest.mark.parametrize("kind", TABLES)
def test_a_monthly_table_among_other_rows(kind):
    content, name = TABLES[kind]
    data = parsed(content)
    assert_gives(data, MONTHLY)
    assert data.names[0] == name


PRICES = {
    "plain": (
        text(
            "Date,Open,High,Low,Close,Adj Close,Volume",
            "{d:%Y-%m-%d},1{k}.3,9{k},2.{k},{v},3.{k},1{k}000",
            TRADING,
        ),
        "Close",
    ),
    "dollars": (
        text("Date,Close/Last,Volume,Open", "{d:%m/%d/%Y},${v},1{k}000,$2.{k}", TRADING, reverse=True),
        "Close/Last",
    ),
    "quoted": (
        text(
            '"Date","Price","Open","Vol.","Change %"',
            '"{d:%b %d, %Y}","{v}","1,2{k:02}.5","{k}.5K","-0.{k}%"',
            TRADING,
            reverse=True,
        ),
        "Price",
    ),
    "three header rows": (
        text("Price,Volume,Close\nTicker,ABC,ABC\nDate,,", "{d:%Y-%m-%d},1{k}0,{v}", TRADING),
        "Close",
    ),
    "two tickers": (
        text(
            "Price,Open,Open,Close,Close\nTicker,ABC,XY,ABC,XY\nDate,,,,",
            "{d:%Y-%m-%d},1.{k},2.{k},{v},3.{k}",
            TRADING,
        ),
        "Close ABC",
    ),
    "merged heading": (
        text(",ABC,,XY,\nDate,Open,Close,Open,Close", "{d:%Y-%m-%d},1.{k},{v},2.{k},3.{k}", TRADING),
        "ABC Close",
    ),
    "previous close": (
        text("Date,Prev Close,Last Price,Close Price", "{d:%d-%b-%Y},1.{k},2.{k},{v}", TRADING),
        "Close Price",
    ),
    "weekends marked": (
        text(
            "Date,rate",
            lambda d, v, k: (
                f"{d:%Y-%m-%d},{v}"
                + "".join(f"\n{day:%Y-%m-%d},." for day in dates("D", 3, d)[1:] if d.weekday() == 4)
            ),
            TRADING,
        ),
        "rate",
    ),
    "dividend rows": (
        text(
            "Date\tOpen\tClose",
            lambda d, v, k: f"{d:%b %d, %Y}\t1.{k}\t{v}" + f"\n{d:%b %d, %Y}\t0.24 Dividend" * (k == 7),
            TRADING,
        ),
        "Close",
    ),
}


@pytest.mark.parametrize("kind", PRICES)
def test_prices_default_to_the_close_on_trading_days(kind):
    content, name = PRICES[kind]
    data = parsed(content)
    assert_gives(data, TRADING)
    assert (data.names[0], data.period) == (name, 5)
