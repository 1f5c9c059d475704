import numpy as np

from acfcore import correlogram
from acfcore.export import lag_table
from tests.references import reference, values


def test_the_pairs_equal_rs_count():
    result = correlogram(values("co2"), 40)
    assert result.pairs.tolist() == reference("co2")["n_pairs"]
    assert lag_table(result)["pairs"].tolist() == reference("co2")["n_pairs"][1:]
    assert "few pairs" not in " ".join(result.notes)


def test_few_pairs_are_counted_in_a_note_and_in_the_hover():
    # Twelve bursts of five values: 48, 36, 24 and 12 pairs at lags 1 to 4, and then none.
    x = np.where(np.arange(240) % 20 < 5, np.random.default_rng(0).normal(size=240), np.nan)
    result = correlogram(x, 6)
    assert "behind 2 lags: 24 at lag 3 and 12 at lag 4." in " ".join(result.notes)
    tips = next(trace for trace in result.plot().data if trace.name == "ACF")
    assert "36 pairs" in tips.text[1]


def test_a_short_series_without_gaps_has_no_such_note_or_column():
    result = correlogram(values("lynx")[:12], 11)
    assert (result.notes, "pairs" in lag_table(result)) == ((), False)
