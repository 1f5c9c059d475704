"""Quick searches among the days that are out of line: for a country's holidays, and for dates that return."""

import math

import numpy as np
import pandas as pd

from acfcore.arrays import Dates, FloatArray
from acfcore.correlation.filters import bridged
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.excursions import robust_variance, running_median
from acfcore.series import all_dates, countries, holidays_of, names_of_dates

# A day is compared with the median of so many days round it.
DAYS_OF_A_PATH = 15
# To bound the work, a country is sought in so many of the latest days, and regions in so many countries.
MOST_DAYS = 8 * 365
FINALISTS = 6


def days_out_of_line(means: pd.Series) -> pd.Series:
    """How far each day's mean is from the days round it, in standard deviations of an ordinary day."""
    away = (means - running_median(bridged(means.to_numpy()), DAYS_OF_A_PATH)).dropna()
    return away / math.sqrt(robust_variance(away.to_numpy()))


def returning_days(away: pd.Series) -> list[str]:
    """Days of the month and dates of the year that are plainly off to one side, three times in four."""
    proposed = []
    for names in names_of_dates(away.index.to_numpy()):
        groups = away.groupby(names)
        sizes = np.maximum(groups.quantile(0.25, "lower"), -groups.quantile(0.75, "higher"))
        plain = sizes[(sizes > thresholds.VISIBLE) & (groups.count() >= thresholds.FEWEST_RETURNS)]
        proposed += plain.sort_values(ascending=False).index.tolist()
    return proposed


def leading_country(away: pd.Series) -> str | None:
    """The code of the country whose holidays are out of line, if it clearly leads every other."""
    # A holiday at the weekend changes little, so only weekdays are evidence.
    away = away.iloc[-MOST_DAYS:].loc[lambda each: each.index.day_of_week < 5]
    if len(away) < thresholds.FEWEST_FOR_EVENTS:
        return None
    days, years = away.index.to_numpy().astype("M8[D]"), range(away.index[0].year, away.index[-1].year + 1)
    # Each day counts only up to a point, so that Christmas alone cannot carry a country.
    capped = away.to_numpy().clip(-thresholds.VISIBLE, thresholds.VISIBLE)
    standardised = (capped - capped.mean()) / (capped.std() or 1.0)

    def gain(country: str, region: str | None = None) -> float:
        return _gain_of_a_mean(standardised, days, all_dates(holidays_of(country, region, years)))

    # A territory would always tie with its country.
    national = {code: gain(code) for code, country in countries().items() if not country.is_territory}
    # In some countries, such as Australia, many holidays are those of a region, so each puts up its best one.
    finalists = sorted(national, key=lambda code: -national[code])[:FINALISTS]
    best = {
        code: max(gain(code, region) for region in (None, *countries()[code].regions)) for code in finalists
    }
    first, second = sorted(best, key=lambda code: -best[code])[:2]
    return first if best[first] - best[second] > thresholds.CLEAR_CALENDAR else None


def _gain_of_a_mean(standardised: FloatArray, days: Dates, chosen: Dates) -> float:
    """In deviance, from giving the chosen days a mean of their own."""
    values = standardised[np.isin(days, chosen)]
    return float(values.sum() ** 2 / max(len(values), 1))
