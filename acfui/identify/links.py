"""The Identify page's URL parameters."""

from typing import NamedTuple

from acfcore.arima.orders import MOST_D, MOST_SEASONAL_D, Triple
from acfcore.arima.search import LONGEST_PURE_AR
from acfcore.identification.ranking import Candidate
from acfui.parameters import Parameter, choice, flag


class Orders(NamedTuple):
    """A model's six orders. In a link they read 0-1-1-0-1-1, or 0-1-1 with no seasonal part."""

    p: int
    d: int
    q: int
    seasonal_p: int = 0
    seasonal_d: int = 0
    seasonal_q: int = 0

    @classmethod
    def of(cls, candidate: Candidate) -> "Orders":
        return cls(*candidate.order, *candidate.seasonal_order)

    @property
    def ordinary(self) -> Triple:
        return self[:3]

    @property
    def seasonal(self) -> Triple:
        return self[3:]

    def __str__(self) -> str:
        return "-".join(map(str, self if any(self.seasonal) else self.ordinary))


LARGEST = Orders(LONGEST_PURE_AR, MOST_D, 6, 2, MOST_SEASONAL_D, 2)


def _parse_orders(token: str) -> Orders:
    orders = [int(part) for part in token.split("-")]
    if len(orders) not in (3, 6) or any(map(int.__gt__, orders, LARGEST)):
        raise ValueError(token)
    return Orders(*orders)


MODEL: Parameter[Orders | None] = Parameter(
    "model", None, _parse_orders, f"the orders p-d-q or p-d-q-P-D-Q, such as 0-1-1, up to {LARGEST}"
)
CONSTANT = flag("const", None)
DIFFERENCES_FROM = choice("diffs", None, ["suggested", "sidebar"])
