"""Long tidy files take a fast path, which must give just what the general stages give."""

import numpy as np
import pandas as pd
import pytest

from acfcore import read
from acfcore.io import tidy
from tests.io.known import dates

N = 12_000
FRAME = pd.DataFrame(
    np.random.default_rng(0).normal(size=(N, 2)), dates("h", N).rename("date"), ["open", "close"]
)
TIDY = FRAME.to_csv()
PLAIN = {
    "commas": TIDY,
    "tabs and Windows line ends": FRAME.to_csv(sep="\t", lineterminator="\r\n"),
    "quoted": FRAME.to_csv(quoting=1),
    "newest first": FRAME[::-1].to_csv(),
    "empty cells and absent rows": FRAME.mask(FRAME > 2).drop(FRAME.index[9000:9005]).to_csv(),
    "dates last": FRAME.assign(when=FRAME.index).to_csv(index=False),
}
LAST_LINES = [
    "Total,5,6",
    "2020-05-15 00:00:00,1,inf",
    '2020-05-15 00:00:00,1,"1,200"',
    ",1,2",
    "2019-01-01,1,2",
]


def assert_as_by_the_general_stages(content, monkeypatch):
    data = read(content.encode())
    monkeypatch.setattr(tidy, "head_of", lambda data: b"")
    general = read(content.encode())
    assert (data.names, data.notes, data.choices) == (general.names, general.notes, general.choices)
    for name in data.names:
        pd.testing.assert_series_equal(data.series(name), general.series(name), check_exact=True)


@pytest.mark.parametrize("kind", PLAIN)
def test_a_tidy_file_takes_the_fast_path(kind, monkeypatch):
    taken, whole_file = [], tidy.whole_file
    monkeypatch.setattr(tidy, "whole_file", lambda *given: taken.append(whole_file(*given)) or taken[-1])
    assert_as_by_the_general_stages(PLAIN[kind], monkeypatch)
    assert len(taken[0].rows) >= N - 5


@pytest.mark.parametrize("last", LAST_LINES)
def test_an_untidy_last_line_is_not_overlooked(last, monkeypatch):
    assert_as_by_the_general_stages(TIDY + last, monkeypatch)


def test_every_digit_comes_back():
    np.testing.assert_array_equal(read(TIDY.encode()).series(), FRAME["close"])
