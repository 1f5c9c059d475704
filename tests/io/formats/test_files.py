"""Archives, and the files of R, MATLAB, NumPy, SAS, SPSS and the Monash archive."""

import subprocess
import sys

import numpy as np
import pytest
from scipy.io import savemat

from acfcore import SeriesError, read, seasonal_period
from tests.io.formats.files import CSV, R_FILES, every_format, written, zipped
from tests.io.known import assert_gives, dates, parsed, says, values


@pytest.mark.parametrize("kind", every_format())
def test_every_format_gives_the_same_series(kind):
    assert_gives(read(every_format()[kind]), dates())


def test_the_table_in_an_archive_is_found_among_its_notes():
    notes = {"README.txt": b"1\n2\n4\n" * 999, "__MACOSX/._a.csv": bytes(99), "stations.txt": b"1\n7\n3"}
    content = zipped({**notes, "data/a.csv": CSV})
    data = read(content)
    assert_gives(data, dates())
    assert (data.choices["member"].value, data.choices["member"].doubt) == ("data/a.csv", None)
    assert read(content, member="stations.txt").series().tolist() == [1, 7, 3]
    with pytest.raises(SeriesError, match=r"no member 'b\.csv'"):
        read(content, member="b.csv")
    with pytest.raises(SeriesError, match="not an archive"):
        read(CSV, member=1)


def test_like_files_in_an_archive_raise_the_question():
    choice = read(zipped({"a.csv": CSV, "b.csv": CSV})).choices["member"]
    assert (choice.alternatives, bool(choice.doubt)) == (("b.csv",), True)


@pytest.mark.parametrize(
    ("name", "index", "period"),
    [
        ("quarterly", dates("QS", start="2019-04"), 4),
        ("undated", 30, 7),
        ("zoo", dates("D"), 7),
        ("xts", dates("D"), 7),
    ],
)
def test_r_objects_keep_their_dates_and_period(name, index, period):
    data = read(R_FILES / f"{name}.rds")
    assert_gives(data, index)
    assert seasonal_period(data.series()) == period


def test_the_objects_of_an_r_workspace_are_its_sheets():
    data = read(R_FILES / "workspace.rda")
    assert (data.names, data.choices["sheet"].options) == (("north", "south"), ("shops", "yearly"))
    assert_gives(data, dates("D"))
    assert_gives(read(R_FILES / "workspace.rda", sheet="yearly"), dates("YS", start="1990"))


@pytest.mark.parametrize(
    "shape", [lambda x: x, lambda x: x.astype(">f4"), lambda x: np.c_[x, -x], lambda x: np.c_[x, -x].T]
)
@pytest.mark.parametrize("save", [np.save, lambda file, x: savemat(file, {"x": x})])
def test_time_runs_along_the_longer_side_of_an_array(save, shape):
    assert_gives(read(written(lambda file: save(file, shape(np.array(values()))))), 30)


@pytest.mark.parametrize("save", [np.save, np.savez])
def test_pickled_objects_are_never_loaded(save, tmp_path):
    class Touch:
        def __reduce__(self):
            return open, (str(tmp_path / "touched"), "w")

    with pytest.raises(SeriesError, match="never loaded"):
        read(written(lambda file: save(file, np.array([Touch()] * 3))))
    assert not list(tmp_path.iterdir())


def test_tsf_series_have_their_own_starts_and_gaps():
    heading = "# Sales\n@attribute series_name string\n@attribute start date\n@frequency 10_minutes\n@data\n"
    data = parsed(heading + "T1:2019-01-01 00-00-00:1,?,5,2,8\nT2:2019-01-01 00-20-00:3,9,4,7\n")
    assert_gives(data, dates("10min", 5), [1, np.nan, 5, 2, 8], "T1")
    assert_gives(data, dates("10min", 4, "2019-01-01 00:20"), [3, 9, 4, 7], "T2")


def test_tsf_series_with_no_start_keep_their_period():
    row = ",".join(map(str, values()))
    data = parsed(f"@attribute series_name string\n@frequency quarterly\n@data\nT1:{row}\nT2:{row}\n")
    assert (data.names, data.period) == (("T1", "T2"), 4)
    assert_gives(data, 30)


def test_a_keyword_that_does_not_apply_is_said_not_to():
    data = read(every_format()["parquet"], separator=";", encoding="cp1252")
    assert says(data, "separator that was given does not apply")
    assert says(data, "encoding that was given does not apply")


def test_heavy_readers_are_not_loaded_for_text():
    heavy = "{'pyreadstat', 'rdata', 'python_calamine', 'scipy.io'}"
    code = f"import sys, acfcore; acfcore.read(b'1 5 2'); sys.exit(bool({heavy} & set(sys.modules)))"
    subprocess.run([sys.executable, "-c", code], check=True)
