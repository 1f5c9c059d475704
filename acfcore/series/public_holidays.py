"""Countries, their regions and their public holidays, from the `holidays` package.

That package takes a third of a second to load, so it is imported only here, and only when a holiday is
needed.
"""

import re
import warnings
from collections import defaultdict
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from acfcore.arrays import Dates

# The names of countries that English gives an article.
_TAKES_THE = re.compile(r"United |Netherlands|Philippines|Bahamas|Maldives|Seychelles|.* (Islands|Republic)$")
# What the package adds to the name of a holiday that is kept on another day, or whose date is a forecast.
_REMARK = re.compile(r" \((observed|estimated|observed, estimated)\)$")


class Country(NamedTuple):
    """`regions` maps each code to its name. A territory keeps nearly all the holidays of another country.

    `working_week` flags the days from Monday to Sunday that are no part of its weekend.
    """

    name: str
    regions: Mapping[str, str]
    is_territory: bool
    working_week: tuple[bool, ...]

    @property
    def possessive(self) -> str:
        """
        >>> [countries()[code].possessive for code in ("DE", "US")]
        ["Germany's", "the United States'"]
        """
        article = "the " * bool(_TAKES_THE.match(self.name))
        return article + self.name + ("'" if self.name.endswith("s") else "'s")


@cache
def countries() -> Mapping[str, Country]:
    """By their ISO codes, in the order of their names."""
    from holidays import country_holidays, registry

    found = {}
    for class_name, code, *_ in sorted(registry.COUNTRIES.values()):
        calendar = country_holidays(code)
        name = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", class_name).replace(
            " And ", " and "
        )
        regions = {
            region: (names or [region])[0] for region, names in calendar.get_subdivision_aliases().items()
        }
        is_territory = getattr(calendar, "parent_entity", None) is not None
        found[code] = Country(
            name, regions, is_territory, tuple(day not in calendar.weekend for day in range(7))
        )
    return found


@lru_cache(maxsize=2048)
def holidays_of(country: str, region: str | None, years: range) -> Mapping[str, Dates]:
    """The dates of each holiday, and of any day off in its place. A region's include the country's."""
    from holidays import country_holidays

    with warnings.catch_warnings():
        # It warns where a lunar calendar is tabulated for fewer years. The other holidays are still given.
        warnings.simplefilter("ignore")
        calendar = country_holidays(country, region, years=years, language="en_US")
    dates = defaultdict(list)
    for date in sorted(calendar):
        for name in calendar.get_list(date):
            dates[_REMARK.sub("", name)].append(date)
    return {name: np.unique(np.array(each, "M8[D]")) for name, each in dates.items()}


def all_dates(holidays: Mapping[str, Dates]) -> Dates:
    return np.unique(np.concatenate([np.array([], "M8[D]"), *holidays.values()]))
