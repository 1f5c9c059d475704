"""Where the reader falls back on a second way it says so, and plain files never need that way."""

import gzip
import json
import sys
from zoneinfo import ZoneInfoNotFoundError

import numpy as np
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from scipy.io import savemat

from acfcore import read
from acfcore.io.dates import clock_changes
from acfcore.io.dates import written as written_dates
from acfcore.io.formats import isolation, workbooks
from acfcore.io.formats import text as text_format
from acfcore.io.numbers import parsing
from tests.io.books import workbook
from tests.io.formats.files import CSV, FRAME, R_FILES, by_readstat, every_format, written, zipped
from tests.io.known import ROW, assert_gives, dates, lines, parsed, says, text, values

XTS = gzip.decompress((R_FILES / "xts.rds").read_bytes())


def forbid(monkeypatch, module, name):
    monkeypatch.setattr(module, name, lambda *_: pytest.fail(f"{name} was needed"))


@pytest.mark.parametrize("kind", every_format())
def test_a_sound_file_needs_no_fallback(kind):
    notes = read(every_format()[kind]).notes
    assert [
        note for note in notes if not note.startswith(("The dates were read as", "The dates come from"))
    ] == []


def test_plain_numbers_are_cast_at_once(monkeypatch):
    forbid(monkeypatch, parsing, "_any_numbers")
    numbers = parsing.parse_numbers(pa.array(["1.5", "", "-2e3"]))
    np.testing.assert_array_equal(numbers.values, [1.5, np.nan, -2000])


def test_iso_dates_are_cast_at_once(monkeypatch):
    forbid(monkeypatch, written_dates, "by_stencil")
    assert_gives(read(CSV), dates())


def test_plain_quotes_are_split_without_the_csv_module(monkeypatch):
    forbid(monkeypatch, text_format, "flattened")
    assert_gives(parsed(text('"month","level"', '"{d:%Y-%m-%d}","{v}"')), dates())


def test_a_usual_sheet_is_measured_without_parsing_its_xml(monkeypatch):
    forbid(monkeypatch, workbooks, "_CellCounter")
    assert len(workbooks.sheets(every_format()["xlsx"])[0].grid) == 31


def test_one_parser_process_serves_file_after_file(monkeypatch):
    read(every_format()["json"])
    forbid(monkeypatch, isolation, "_Worker")
    assert_gives(read(every_format()["json"]), dates())


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap.")
def test_the_parser_process_is_capped():
    import resource

    read(every_format()["json"])
    process = isolation._idle[-1].process.pid
    assert isolation.MEMORY <= resource.prlimit(process, resource.RLIMIT_AS)[0] <= isolation.MOST_MEMORY
    assert resource.prlimit(process, resource.RLIMIT_CORE) == (0, 0)


def test_a_quoted_cell_may_span_lines_and_an_open_quote_gets_a_note():
    sound = parsed(text('month,"level\nin metres"', ROW))
    assert_gives(sound, dates())
    assert not says(sound, "quotation mark")
    left_open = parsed(text('"Sales, by month\nmonth,level', ROW))
    assert_gives(left_open, dates())
    assert says(left_open, "quotation mark is left open")


def test_fixed_widths_that_are_too_many_to_line_up(monkeypatch):
    rows = [f"{1990 + k}  {'' if k == 9 else v:>5}  {-v:>6}" for k, v in enumerate(values())]
    content = lines("year      a       b", *rows)
    assert np.isnan(parsed(content).series("a").iloc[9])
    assert not says(parsed(content), "line them up")
    monkeypatch.setattr(text_format, "_MOST_ALIGNED", 20)
    assert says(parsed(content), "too large to line them up")
    assert not says(parsed(lines("year  a  b", *rows[10:], "2020  5")), "line them up")


def test_damaged_utf_16():
    content = text("month,level", ROW).encode("utf-16")
    assert not says(read(content), "damaged")
    assert says(read(content.replace(b"l\0e\0", b"l\0\0\xd8")), "damaged in places")


def test_a_member_that_was_passed_over_is_named_but_a_cover_sheet_is_not():
    data = read(zipped({"main.csv": b"%PDF" + CSV, "other.csv": CSV}))
    assert says(data, "No series could be read from 'main.csv', so another member was taken.")
    rows = [["level"], *[[value] for value in values()]]
    assert not says(
        read(workbook("xlsx", {"cover": [["Our sales"]], "data": rows})), "No series could be read"
    )


def test_an_spss_file_that_misstates_its_encoding():
    data = read(
        by_readstat(pyreadstat.write_sav, column_labels=["when", "hXhe"]).replace(b"hXhe", b"h\xf6he")
    )
    assert_gives(data, dates())
    assert says(data, "Latin-1")


def test_r_text_that_is_not_utf_8():
    data = read(XTS.replace(b"level", b"l\xe9vel"))
    assert data.names == ("lével",)
    assert says(data, "Latin-1")


def test_an_r_time_zone_that_is_unknown_is_noted_for_each_file_that_has_it():
    for _ in range(2):
        assert says(read(XTS.replace(b"\3UTC", b"\3Xyz")), "'Xyz' is not known here")
    assert not says(read(XTS.replace(b"\3UTC", b"\x0dEurope/Berlin")), "not known here")


@pytest.mark.parametrize("cell", [b"\xff\xfe", [1, 2]])
@pytest.mark.parametrize("save", [pd.DataFrame.to_parquet, pd.DataFrame.to_feather])
def test_a_column_of_a_type_that_cannot_be_read_is_named(save, cell):
    data = read(written(lambda file: save(FRAME.assign(odd=[cell] * 30), file)))
    assert_gives(data, dates())
    assert says(data, "The values in 'odd' could not be read")


def test_json_that_had_to_be_mended():
    assert says(parsed('{"x": [3, 1, 4, 1, 5,]}'), "not strict JSON")


def test_tables_past_the_limit():
    content = json.dumps({f"t{n}": [{"x": 3}, {"x": 1}, {"x": 4}] for n in range(1001)})
    assert says(parsed(content), "Only the first 1,000 of 1,001 tables")
    matrices = {f"m{n}": np.reshape(values(), (15, 2)) for n in range(1001)}
    assert says(read(written(lambda file: savemat(file, matrices))), "Only the first 1,000 of 1,001 tables")


def test_a_tsf_frequency_that_is_unknown():
    data = read(every_format()["tsf"].replace(b"monthly", b"lunar"))
    assert_gives(data, 30)
    assert says(data, "start dates were left out")


def test_clock_changes_with_no_table_of_zones(monkeypatch):
    def no_table(times, zone):
        raise ZoneInfoNotFoundError(zone)

    index = pd.date_range("2021-10-29", periods=96, freq="h", tz="Europe/Berlin")
    content = text("t,v", "{d:%Y-%m-%d %H:%M},{v}", index)
    assert not says(parsed(content), "seasons follow winter time")
    monkeypatch.setattr(clock_changes, "with_summer_time", no_table)
    assert says(parsed(content), "seasons follow winter time")


def test_regular_dates_carry_their_frequency_so_that_the_step_is_not_sought_again():
    for frequency in ("MS", "QE", "D", "h"):
        assert parsed(text("t,v", "{d},{v}", dates(frequency))).series().index.freq is not None
