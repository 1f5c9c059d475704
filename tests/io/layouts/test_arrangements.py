import numpy as np
import pytest

from tests.io.known import MONTHS, ROW, assert_gives, dates, line, lines, parsed, text, values

MONTHLY, TRADING, YEARLY = dates(), dates("B"), dates("YS", start="1990")


def year_rows(between=",", seasons=12, extra=(), n=30):
    rows = [values(n)[k : k + seasons] for k in range(0, n, seasons)]
    return [
        line(2019 + k, *row, *(extra if len(row) == seasons else ()), between=between)
        for k, row in enumerate(rows)
    ]


SEASON_TABLES = {
    "with totals": lines(
        "Rain", line("Year", *MONTHS, "Total", "Q1"), *year_rows(extra=(900, 80)), line("Mean", *values(12))
    ),
    "numbered": lines(line("Year", *range(1, 13)), *year_rows()),
    "initials": lines(line("", *"JFMAMJJASOND"), *year_rows()),
    "newest first": lines(line("Year", *MONTHS), *year_rows()[::-1]),
    "no header": lines(" 2019 2021", *year_rows(" "), "  -99.9", "Made by us"),
    "printed": lines(line("    ", *MONTHS, between="  "), *year_rows(" ")),
    "knitted": lines(*("## " + row for row in [line("    ", *MONTHS, between=" "), *year_rows(" ")])),
    "codes with no space before them": lines(line("Year", *MONTHS, between=" "), *year_rows(" "))[:-1]
    + "-99.9" * 6,
    "station first": lines(line("Station", "Year", *MONTHS), *("7015," + row for row in year_rows())),
    "months down": lines(
        "Month,2019,2020,2021",
        *(line(name, *values()[k::12]) for k, name in enumerate(MONTHS)),
        "Total,1,2,3",
    ),
    "printed in blocks": lines(
        line(*MONTHS[:9], between=" "),
        *(line(2019 + k, *values()[12 * k :][:9], between=" ") for k in range(3)),
        line(*MONTHS[9:], between=" "),
        *(line(2019 + k, *values()[12 * k + 9 :][:3], between=" ") for k in range(3)),
    ),
}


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
    "two rows": (
        dates("QS"),
        line("", "", *(d.year if d.month == 1 else "" for d in dates("QS")))
        + "\n"
        + line("", "", *(f"Q{d.quarter}" for d in dates("QS"))),
    ),
}


@pytest.mark.parametrize("kind", ACROSS)
def test_dates_across_and_series_down(kind):
    index, header = ACROSS[kind]
    rows = line("Aland", 5, *[":"] * 30), line("Borduria", 7, *values()), line("Carpania", 9, *values()[::-1])
    data = parsed(lines("Updated,2021-05-01", "", header, *rows, "Source: us"))
    assert data.names == ("Borduria", "Carpania")
    assert_gives(data, index)


def test_series_stacked_under_labels():
    content = text(
        "date,firm,measure,value",
        lambda d, v, k: lines(
            *(
                f"{d:%Y-%m},{firm},{what},{v + n}"
                for n, (firm, what) in enumerate([("A", "x"), ("A", "z"), ("B", "x")])
            )
        ),
    )
    data = parsed(content)
    assert data.names == ("A, x", "A, z", "B, x")
    assert_gives(data, MONTHLY, np.add(values(), 2), "B, x")


def test_series_stacked_under_numbers():
    content = text("Store,Date,Sales,Holiday", "1," + ROW + ",0") + text("", "2,{d:%Y-%m-%d},1{k}.2,1")
    data = parsed(content)
    assert data.names == ("Store 1", "Store 2")
    assert_gives(data, MONTHLY)


def test_yearly_series_stacked_with_different_spans():
    content = text("Entity,Code,Year,level", "Aland,ALA,{d.year},{v}", YEARLY) + text(
        "", "World,,{d.year},{v}", YEARLY[20:]
    )
    assert_gives(parsed(content), YEARLY)
    assert_gives(parsed(content), YEARLY[20:], name="World")


def test_undated_series_stacked_under_labels():
    assert_gives(parsed(text("run,t,level", "a,{k},{v}") + text("", "b,{k},1.{k}")), 30)


def test_stacked_frequencies_are_never_mixed():
    years, quarters = dates("YS", 3), dates("QS", 10)
    content = (
        text("Title,Prices", "{d.year},{v}", years)
        + text("", "{d.year} Q{q},{v}", quarters)
        + text("", "{d:%Y %b},{v}")
    )
    assert parsed(content).choices["frequency"].options == ("month", "quarter", "year")
    assert_gives(parsed(content), MONTHLY)
    assert_gives(parsed(content, frequency="quarter"), quarters)
    assert_gives(parsed(content, frequency="year"), years)


def test_tables_side_by_side_keep_their_own_dates():
    content = text("day,a,,month,b", lambda d, v, k: f"{d:%Y-%m-%d},{v},,{MONTHLY[k]:%Y-%m},{v}", dates("D"))
    assert parsed(content).names == ("a",)
    assert_gives(parsed(content, date_column="month"), MONTHLY, name="b")


@pytest.mark.parametrize("label", ["{}", "{}-{:02}"])
def test_years_that_start_in_april_run_on_into_the_next(label):
    rows = [line(label.format(2019 + k, 20 + k), *values(36)[12 * k :][:12]) for k in range(3)]
    assert_gives(parsed(lines(line("Year", *MONTHS[3:], *MONTHS[:3]), *rows)), dates("MS", 36, "2019-04"))


def test_months_in_alphabetical_order_stay_in_their_year():
    order = np.argsort(MONTHS)
    rows = [line(2019 + k, *np.array(values(36))[12 * k + order]) for k in range(3)]
    assert_gives(parsed(lines(line("Year", *sorted(MONTHS)), *rows)), dates("MS", 36))


def test_an_empty_label_does_not_take_the_one_above():
    rows = [line(*labels, *values()) for labels in [("North", "Aland"), ("South", "Aland"), ("", "Borduria")]]
    data = parsed(lines(line("Province", "Country", *YEARLY.year), *rows))
    assert data.names == ("Aland, North", "Aland, South", "Borduria")


def test_stacked_series_are_named_in_words_rather_than_codes():
    content = text("iso,place,date,level", "ALA,Aland," + ROW) + text("", "BOR,Borduria," + ROW)
    assert parsed(content).names == ("Aland", "Borduria")


def test_a_table_folded_to_fit_a_page_is_unfolded():
    rows = [line(1990 + k, values()[k], "", 2005 + k, values()[15 + k]) for k in range(15)]
    data = parsed(lines("Year,Sales,,Year,Sales", *rows))
    assert data.names == ("Sales",)
    assert_gives(data, YEARLY)


@pytest.mark.parametrize(("time", "index"), [("{d:%Y-%m}", MONTHLY), ("{k}", 30)])
def test_a_second_table_is_offered_and_never_mixed_in(time, index):
    content = text("period,first", time + ",{k}.25") + text("\nperiod,second", time + ",{v}")
    data = parsed(content)
    assert data.series().tolist() == [k + 0.25 for k in range(30)]
    assert data.choices["header_row"].doubt
    assert_gives(parsed(content, header_row=data.choices["header_row"].alternatives[0]), index, name="second")
