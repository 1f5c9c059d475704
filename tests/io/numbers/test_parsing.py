import numpy as np
import pytest

from tests.io.known import assert_gives, dates, lines, parsed, says, values


def column(*cells, **keywords):
    """A file with these cells beside monthly dates."""
    rows = (f"{date:%Y-%m}\t{cell}" for date, cell in zip(dates(n=len(cells)), cells, strict=True))
    return parsed(lines("month\tlevel", *rows), **keywords)


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("1,234,567.5", 1234567.5),
        ("12,34,567", 1234567),
        ("1'234.5", 1234.5),
        ("1 234.5", 1234.5),
        ("$1,234.50", 1234.5),
        ("-£3.5", -3.5),
        ("$(3.50)", -3.5),
        ("(1,200)", -1200),
        ("−3.5", -3.5),
        ("3.5-", -3.5),
        ("-.30", -0.3),
        ("+2", 2),
        ("－１２．５", -12.5),
        ("12.5%", 12.5),
        ("1.5E-3", 0.0015),
        ("1.5D+02", 150),
        ("1.2M", 1.2e6),
        ("10.4 u", 10.4),
        ("10.4*", 10.4),
        ("10.4(P)", 10.4),
        ("<1", 0.5),
        (">90", 90),
    ],
)
def test_numbers_with_a_decimal_point(cell, number):
    assert column("7.25", cell, "8.5", "6.75").series().iloc[1] == number


@pytest.mark.parametrize(
    ("cell", "number"),
    [("1.234,5", 1234.5), ("1.234", 1234), ("1\u202f234,5", 1234.5), ("3,5 €", 3.5), ("-0,5 %", -0.5)],
)
def test_numbers_with_a_decimal_comma(cell, number):
    data = column("7,25", cell, "8,5", "6,75")
    assert data.series().iloc[1] == number
    assert says(data, "decimal comma")


@pytest.mark.parametrize("mark", [".", "..", ":", ": c", "-", "***", "null", "NA", "NaN", "#N/A", "#DIV/0!"])
def test_missing_marks_are_gaps(mark):
    data = column(7, mark, 8, 6)
    assert_gives(data, dates(n=4), [7, np.nan, 8, 6])
    assert says(data, f"marked '{mark}' as missing")


@pytest.mark.parametrize("cell", ["?0.2", "1.2.3", "inf", "1e999", "12 to 14"])
def test_a_garbled_number_is_a_gap_with_a_note(cell):
    data = column(7, cell, 8, 6, 9, 5)
    assert np.isnan(data.series().iloc[1])
    assert says(data, f"no readable number as missing: '{cell}'")


@pytest.mark.parametrize(("cell", "words"), [("<1", "half the limit"), ("4 u", "flag"), ("4%", "percent")])
def test_what_was_done_to_a_number_is_said(cell, words):
    assert says(column(7, cell, 8, 6), words)


def test_missing_values_at_the_ends_are_trimmed():
    data = column(":", 7, 8, 6, "-", "-")
    assert_gives(data, dates(n=4)[1:], [7, 8, 6])
    assert says(data, "3 missing values at the start or end")


def test_three_digits_after_the_only_mark_leave_a_doubt():
    data = column("1.250", "987", "1.100")
    assert data.series().tolist() == [1250, 987, 1100]
    assert data.choices["decimal"].doubt
    assert column("1.250", "987", "1.100", decimal=".").series().tolist() == [1.25, 987, 1.1]
    assert column("1.250", "2", "1.100").series().tolist() == [1.25, 2, 1.1]


def test_a_leading_zero_settles_the_decimal_mark():
    data = column("1,250", "0,987", "1,100")
    assert (data.series().tolist(), data.choices["decimal"].doubt) == ([1.25, 0.987, 1.1], None)


@pytest.mark.parametrize("code", [-99.99, -999, -9999, 9999, 99999.9, -200, -1e30])
def test_a_sentinel_is_a_gap_unless_kept(code):
    cells = [code if k % 5 == 2 else value for k, value in enumerate(values())]
    data = column(*cells)
    assert_gives(data, dates(), [np.nan if cell == code else cell for cell in cells])
    assert data.choices["keep_sentinels"].doubt
    assert_gives(column(*cells, keep_sentinels=True), dates(), cells)


@pytest.mark.parametrize(
    "cells",
    [
        [95, 99, 97, 99, 92, 99],
        [-120, -99, 40, -99, 85, -130],
        [0, -1, 1, -1, 2, -1, -1, -1],
        [0, 500, 0, 520, 0],
    ],
)
def test_values_among_the_rest_are_no_sentinels(cells):
    assert column(*cells).series().tolist() == cells


def test_many_round_values_are_no_sentinels():
    cells = [-100 * (1 + k // 5) for k in range(6000)]
    assert parsed(lines(*map(str, cells))).series().tolist() == cells
