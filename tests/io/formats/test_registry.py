import codecs
from io import BytesIO

import numpy as np
import pandas as pd
import pytest

from acfcore import SeriesError, read
from tests.io.books import workbook
from tests.io.known import ROW, assert_gives, dates, parsed, says, text, values

MONTHLY = dates()
BOOKS = ["xlsx", "xls", "ods"]


def table(index=MONTHLY, name="level"):
    return [["date", name], *zip(index.to_pydatetime(), values(len(index)), strict=True)]


def test_a_path_bytes_and_an_open_file_give_the_same(tmp_path):
    path = tmp_path / "misnamed.xlsx"
    path.write_text(text("month,level", ROW))
    with path.open("rb") as file:
        for source in (path, str(path), path.read_bytes(), bytearray(path.read_bytes()), file):
            assert_gives(read(source), MONTHLY)


@pytest.mark.parametrize("kind", BOOKS)
def test_the_sheet_with_data_is_read_and_the_others_offered(kind):
    sheets = {"About": [["Made in", 2021]], "Data": [["Sales"], [], *table()], "More": table(name="other")}
    content = workbook(kind, sheets)
    data = read(content)
    assert_gives(data, MONTHLY)
    assert data.choices["sheet"].value == "Data"
    assert data.choices["sheet"].alternatives == ("More", "About")
    assert read(content, sheet="More").names == read(content, sheet=3).names == ("other",)
    with pytest.raises(SeriesError, match="no sheet 'Less'"):
        read(content, sheet="Less")


@pytest.mark.parametrize("kind", BOOKS)
def test_times_in_a_workbook_are_exact(kind):
    index = dates("10min", 200)
    assert_gives(read(workbook(kind, {"a": table(index)})), index)


def test_true_numbers_in_a_workbook_are_never_taken_for_thousands():
    data = read(workbook("xlsx", {"a": [["level"], [1.234], [987], [2.345], [1e-7]]}))
    assert data.series().tolist() == [1.234, 987, 2.345, 1e-7]


def test_a_workbook_with_whole_lines_in_its_first_column():
    rows = [[row] for row in text("month,level", ROW).splitlines()]
    assert_gives(read(workbook("xlsx", {"a": rows})), MONTHLY)


@pytest.mark.parametrize(
    "index", [MONTHLY, MONTHLY.to_period(), pd.Index(MONTHLY.date), MONTHLY.strftime("%b %Y")], ids=str
)
def test_parquet_with_any_kind_of_dates(index):
    frame = pd.DataFrame({"tags": [["a"]] * 30, "level": values()}, index)
    assert_gives(read(frame.to_parquet()), MONTHLY)


def test_parquet_keeps_every_digit():
    numbers = np.random.default_rng(0).normal(size=50) * 10.0 ** np.arange(-25, 25)
    assert_gives(read(pd.DataFrame({"x": numbers}).to_parquet()), 50, numbers)


def test_parquet_in_a_zone_with_summer_time():
    index = pd.date_range("2021-10-30", periods=72, freq="h", tz="Europe/Paris")
    assert_gives(read(pd.DataFrame({"x": values(72)}, index).to_parquet()), index)


@pytest.mark.parametrize("version", [114, 118])
@pytest.mark.parametrize(("unit", "frequency"), [("tq", "QS"), ("tm", "MS"), ("td", "D")])
def test_stata(version, unit, frequency):
    buffer, frame = BytesIO(), pd.DataFrame({"level": values(), "when": dates(frequency)})
    frame.to_stata(buffer, convert_dates={"when": unit}, write_index=False, version=version)
    assert_gives(read(buffer), dates(frequency))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((form, "Größe €") for form in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("cp1252", "Größe €"),
        ("mac_roman", "Température"),
        ("cp1251", "Средняя температура воздуха"),
        ("cp932", "東京の月平均気温"),
    ],
)
def test_encodings(encoding, name):
    data = read(text(f"month,{name}", ROW).encode(encoding))
    assert data.names == (name,)
    assert_gives(data, MONTHLY)
    assert says(data, "encoding") == (not encoding.startswith("utf"))


def test_an_encoding_can_be_given():
    assert read(text("month,Sıcaklık", ROW).encode("cp1254"), encoding="cp1254").names == ("Sıcaklık",)


def test_files_joined_with_their_byte_order_marks():
    halves = text("month,level", ROW).encode().split(b"2020-01", 1)
    assert_gives(read(codecs.BOM_UTF8 + (codecs.BOM_UTF8 + b"2020-01").join(halves)), MONTHLY)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("mark", [",", ";", "\t", "|", " ", "   ", ", "])
def test_separators_and_line_ends(mark, end):
    assert_gives(parsed(text("month,level", ROW).replace(",", mark).replace("\n", end)), MONTHLY)


def test_one_stray_byte_does_not_make_a_code_page_of_utf8():
    content = text("month,Größe,place", ROW + ",Zürich").encode().replace("ü".encode(), b"\xfc", 1)
    assert read(content).names == ("Größe",)
    assert read(content).preview.iloc[1, 2] == "Zürich"
