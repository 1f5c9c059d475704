"""Small pieces of English for notes and findings."""

from collections.abc import Sequence


def counted(number: int, noun: str) -> str:
    """'1 gap', '1,200 gaps'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Sequence[object], most: int = 5) -> str:
    """'1, 2 and 3'; past `most` items, '1, 2, 3, 4, 5 and 7 more'."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def capitalised(sentence: str) -> str:
    """Unlike `str.capitalize`, this leaves the other capitals as they are."""
    return sentence[:1].upper() + sentence[1:]


def p_value(p: float) -> str:
    """'p = 0.031', or 'p < 0.001' where more digits would tell the reader nothing."""
    if p < 0.001:
        return "p < 0.001"
    return f"p = {p:.3f}" if p < 0.1 else f"p = {p:.2f}"


def signed(number: float, decimals: int = 2) -> str:
    """A rounded number with the true minus sign, and none on a zero."""
    return f"{number:z.{decimals}f}".replace("-", "−")


def percent(share: float) -> str:
    """'95%' or '99.9%'."""
    return f"{100 * share:.6g}%"


def amount(number: float, digits: int = 3) -> str:
    """A quantity in a series' own units: '0.0412', '−27.5' or '14,250'."""
    rounded = float(f"{number:.{digits}g}")
    text = f"{number:,.0f}" if 10 ** (digits - 1) <= abs(rounded) < 1e12 else f"{rounded:.{digits}g}"
    return text.replace("-", "−", rounded < 0)


def roughly(number: float, digits: int = 3) -> str:
    """An estimate, with no more than so many digits that count: '755,000'."""
    return amount(float(f"{number:.{digits}g}"))
