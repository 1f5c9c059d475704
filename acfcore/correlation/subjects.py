"""What a correlogram is taken of: the values, their squares or their normal scores."""

from dataclasses import replace

import pandas as pd
from scipy import special

from acfcore.errors import SeriesError, one_of
from acfcore.series.observations import Observations, line_up, observe

SUBJECTS = {"values": "the values", "squares": "the squares", "normal-scores": "the normal scores"}


def subject_of(series: Observations, of: str, *, center: bool = True) -> Observations:
    if one_of("of", of, SUBJECTS) == "values":
        return series
    if of == "squares":
        values = series.deviations(center=center) ** 2
        squared = "deviations from the mean" if center else "values"
        note = f"These are correlations of the squared {squared}: they show whether large moves cluster."
    else:
        ranks = pd.Series(series.values).rank().to_numpy()
        values = special.ndtri((ranks - 3 / 8) / (series.n_observed + 1 / 4))  # Blom's scores
        note = "These are correlations of normal scores, which use only the ranks, so no outlier dominates."
    try:
        subject = observe(line_up(values))
    except SeriesError:
        raise SeriesError(
            "The squares do not vary, because every value is equally far from the mean. "
            "Look at the correlogram of the values instead."
        ) from None
    return replace(
        subject, index=series.index, name=series.name, step=series.step, notes=(*series.notes, note)
    )
