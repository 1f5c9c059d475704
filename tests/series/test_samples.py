import numpy as np
import pytest

from acfcore import SeriesError, load_sample, seasonal_period
from acfcore.series.samples import FOLDER, catalogue

# Lengths as the sources publish them, and the period of each calendar.
EXPECTED = {
    "wine": (176, 12),
    "gdp": (203, 4),
    "gnp": (160, 4),
    "airline": (144, 12),
    "sunspots": (309, None),
    "lynx": (114, None),
    "nile": (100, None),
    "co2": (2284, 52),
    "temperature": (1440, 24),
    "oil": (2263, 5),
    "sales": (150, None),
    "ma1": (120, None),
    "flights": (365, 7),
    "load": (4032, 48),
    "weather": (1461, 7),
    "gold": (1074, 5),
    "childcare": (412, 12),
    "transit": (1461, 7),
}


def test_every_file_is_in_the_catalogue():
    assert set(catalogue()) == set(EXPECTED) == {path.stem for path in FOLDER.glob("*.csv")}


@pytest.mark.parametrize("name", EXPECTED)
def test_length_period_and_gaps(name):
    series = load_sample(name)
    assert (len(series), seasonal_period(series)) == EXPECTED[name]
    assert np.isnan(series).sum() == (59 if name == "co2" else 0)


def test_a_caller_cannot_change_a_sample():
    mine = load_sample("sales", "lead")
    mine.iloc[0] = 0
    assert load_sample("sales", "lead").iloc[0] == 10.01


def test_an_unknown_name_lists_the_samples():
    with pytest.raises(SeriesError, match="'wine', 'gdp'"):
        load_sample("../wine")
