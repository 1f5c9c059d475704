import numpy as np
import pytest

from acfcore import SeriesError
from tests.io.known import ROW, assert_gives, dates, line, lines, parsed, says, text, values

MONTHLY, TRADING, YEARLY = dates(), dates("B"), dates("YS", start="1990")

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
    "wrapped evenly": lines(
        "Lake levels", *(line(*values()[k : k + 6], between="  ") for k in range(0, 30, 6))
    ),
    "wrapped with commas": lines(*(line(*values()[k : k + 8], "") for k in range(0, 30, 8))),
    "printed vector": lines(
        *(line(f"[{k + 1}]", *values()[k : k + 8], between=" ") for k in range(0, 30, 8))
    ),
    "along a row": line("level", *values()),
    "along rows": lines(line("t", *range(30)), line("level", *values())),
    "list": str(values()),
    "R vector": f"c({line(*values())})",
}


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


@pytest.mark.parametrize(("first", "is_said"), [(0, False), (1, True), (101, True)])
def test_a_time_column_that_does_not_start_at_zero_is_set_beside_the_steps(first, is_said):
    data = parsed(text("t,level", lambda d, v, k: f"{first + k},{v}"))
    assert bool(says(data, f"step 0 is where 't' is {first}.")) == is_said
