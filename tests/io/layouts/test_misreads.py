"""Files that another reading also fits, and what is said when the one taken looks wrong."""

import numpy as np
import pandas as pd
import pytest

from tests.io.known import ROW, assert_gives, dates, lines, parsed, says, text, values

DAYS = dates("D")


def test_a_row_of_data_is_not_taken_for_dates_across():
    row = 'X1,71.4,{d:%Y-%m-%d},{v},",,0,2400",2{q}.5,3{q}.6'
    assert_gives(parsed(text("STATION,ELEVATION,DATE,RAIN,FLAGS,HIGH,LOW", row, DAYS)), DAYS, name="RAIN")


@pytest.mark.parametrize(
    ("header", "row"), [("Year,Month,Value", "{d.year},{d:%B},"), ("Value", ""), ("date,Value", "{d},")]
)
def test_values_that_look_like_years(header, row):
    big = [1500 + k * k * 37 % 401 for k in range(30)]
    data = parsed(text(header, lambda d, v, k: row.format(d=d) + str(big[k])))
    assert_gives(data, dates() if row else 30, big, "Value")


def test_a_named_table_whose_first_row_looks_like_years_across():
    data = parsed(
        text("shop,a,b,c", lambda d, v, k: f"s{k},{1990 + k * k % 23},{1995 + 3 * k},{2000 + 3 * k}")
    )
    assert data.names == ("a", "b", "c")


def test_tabs_mixed_with_spaces():
    data = parsed(
        text(
            "name\t size  cost", lambda d, v, k: f"ab{' ' if k % 3 else chr(9)}{v}   {k}.5\t" + "\t" * (k % 2)
        )
    )
    assert_gives(data, 30, name="size")


def test_labels_that_differ_by_spaces_or_case_are_one_unless_their_times_overlap():
    spelt = {3: "north  Street", 8: "North\xa0street", 11: "<b>North street</b>"}
    north = text("date,shop,v", lambda d, v, k: f"{d},{spelt.get(k, 'North street')},{v}")
    data = parsed(north + text("", "{d},South,{k}.{q}"))
    assert data.names == ("North street", "South")
    assert_gives(data, dates())
    assert parsed(text("date,unit,v", "{d},mW,{v}\n{d},MW,{k}.{q}")).names == ("mW", "MW")


@pytest.mark.parametrize("name", ["POC", "sampler"])
def test_a_second_key_at_one_site(name):
    def rows(d, v, k):
        return f"{d},7001,4,5,1,{v}\n{d},7002,4,5,1,{v + 1}" + f"\n{d},7002,4,5,2,{v + 2}" * (k % 3 == 0)

    data = parsed(text(f"date,Site ID,a,b,{name},dust", rows, DAYS))
    assert_gives(data, DAYS, np.add(values(), 1), f"Site ID 7002, {name} 1")
    assert data.series(f"Site ID 7002, {name} 2").tolist() == [v + 2 for v in values()[::3]]


def test_sensors_that_take_turns_are_told_apart():
    data = parsed(text("time,sensor,v", "{d:%F %H}:00:05,a,{v}\n{d:%F %H}:00:47,b,{k}.{q}", dates("h")))
    assert data.series().tolist() == values()


@pytest.mark.parametrize(
    "header",
    [
        '@ title "Run"\n@ xaxis label "Time (ps)"\n@ yaxis label "Level (m)"\n@TYPE xy',
        '@ xaxis label "Time (ps)"\n@ yaxis label "(m)"\n@ s0 legend "Level (m)"',
        '# set xlabel "Time"\n# set ylabel "Level (m)"',
        "# Column 1: time\n# Column 2: Level (m)\n# Made by the logger on the pier",
        "# Columns: time (s), Level (m)\n#\n# a\n# b\n# c",
        "# time (s) Level (m)",
        "@relation tide\n@attribute time numeric\n@attribute 'Level (m)' numeric\n@data",
    ],
)
def test_names_in_comments_and_plotting_commands(header):
    data = parsed(text(header, "  {k}.5  {v}"))
    assert data.names == ("Level (m)",)
    assert_gives(data, 30)


@pytest.mark.parametrize(
    "header", ["#date wind heat\n#yr m/s degC", ",wind,heat\ndate,m/s,°C", "Date,[m/s],[°C]\n,wind,heat"]
)
def test_units_are_not_names(header):
    row = "{d:%F},{v},{k}.{q}".replace(",", "," if "," in header else " ")
    assert parsed(text(header, row)).names == ("wind", "heat")


def test_a_total_comes_before_a_unit_price():
    assert parsed(text("date,Unit price,Quantity,Total", "{d},{v},{q},{k}{q}.5")).names[0] == "Total"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (text("date,v", lambda d, v, k: f"{d:%F},{v}" if k % 3 else f"unknown,{v}"), "Left out 9 rows"),
        (text("label,v", "FY{d.year} P{k},{v}"), "do not give each row a date"),
        (text("", lambda d, v, k: f"{55000.3 + k * k} {v}"), "uneven steps"),
        (text("reading", "{k}"), "a counter or a time"),
        (text("date,row", "{d},{k}"), "a counter or a time"),
    ],
    ids=range(5),
)
def test_a_doubtful_reading_is_questioned(content, words):
    assert words in parsed(content).choices["date_column"].doubt


def test_a_plain_table_raises_no_question():
    assert not any(choice.doubt for choice in parsed(text("date,v", ROW)).choices.values())


@pytest.mark.parametrize(
    ("header", "first"), [("JD", 2458484.5), ("MJD", 58484), ("BJD - 2457000", 1484.5), ("", 2458484.5)]
)
def test_julian_dates(header, first):
    data = parsed(text(header and f"{header},mag", lambda d, v, k: f"{first + k / 24:.5f},{v}"))
    assert_gives(data, dates("h"))  # 2019-01-01 00:00 UTC is Julian date 2458484.5 (US Naval Observatory).
    assert says(data, "Julian")


@pytest.mark.parametrize(
    ("encoding", "header", "row", "index"),
    [
        ("gbk", "时间,产量", "{d.year}年{d.month}月", dates()),
        ("gbk", "时间,产量", "{d.year}年第{q}季度", dates("QS")),
        ("gbk", "日期,销量", "{d.year}年{d.month}月{d.day}日 {d.hour}时", dates("h")),
        ("big5", "時間,產量", "民國{roc}年{d.month}月", dates()),
        ("cp932", "年月,売上", "{d.year}年{d.month}月{d.day}日(月)", DAYS),
        ("cp932", "期間,売上高", "{d.year}年第{q}四半期", dates("QS")),
        ("cp932", "期間,売上高", "{d.year}年{start}～{d.month}月期", dates("3MS", start="2019-03")),
        ("euc_jp", "年月,気温", "{era}年{d.month}月", dates()),
        ("cp949", "날짜,기온", "{d.year}년 {d.month}월 {d.day}일", DAYS),
        ("cp949", "시점,매출액", "{d.year}년 {q}분기", dates("QS")),
        ("cp949", "시점,매출액", "{d.year}.{q}/4", dates("QS")),
        ("cp949", "일시,기온", "{d:%F} {half} {hour}:00:00", dates("h")),
        ("utf-8", "年,月,値", "{d.year}年,{d.month}月", dates()),
    ],
)
def test_east_asian_code_pages_and_dates(encoding, header, row, index):
    def write(d, v, k):
        era = "平成31" if d < dates()[4] else f"令和{d.year - 2018}".replace("和1", "和元")
        clock = {"half": ["오전", "오후"][d.hour // 12], "hour": (d.hour - 1) % 12 + 1}
        return row.format(d=d, q=d.quarter, roc=d.year - 1911, start=d.month - 2, era=era, **clock) + f",{v}"

    assert_gives(parsed(text(header, write, index).encode(encoding)), index, name=header.split(",")[-1])


def test_a_chinese_table_of_years_by_months():
    header = ",".join(["年份", *(f"{month}月" for month in range(1, 13))])
    rows = [",".join(map(str, [f"{2019 + n}年", *values()[12 * n : 12 * n + 12]])) for n in range(2)]
    assert_gives(parsed(lines(header, *rows).encode("gbk")), dates(n=24))


def test_row_numbers_beside_a_repeated_year_are_not_days_of_the_year():
    rows = [f"{n + 1},{1960 + n % 40},{'ab'[n // 40]},{values(80)[n]}" for n in range(80)]
    series = parsed(lines(",Year,Event,Time", *rows).encode()).series()
    assert series.index.equals(pd.date_range("1960", periods=40, freq="YS"))
