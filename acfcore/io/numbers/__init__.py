"""Numbers: from cells to floats, without the codes that stand for missing values."""

from acfcore.io.numbers.parsing import Numbers, is_missing_mark, number_form, parse_numbers, settle_decimal
from acfcore.io.numbers.sentinels import without_sentinels

__all__ = [
    "Numbers",
    "is_missing_mark",
    "number_form",
    "parse_numbers",
    "settle_decimal",
    "without_sentinels",
]
