"""Many series at once: their ACFs side by side, what most have in common, and which stand out."""

from acfcore.comparison.collection import Collection, collect, key_of, measures_of, total_name
from acfcore.comparison.result import MOST_DRAWN_LAGS, MOST_OVERLAID, SHARED_TRANSFORMS, Comparison, compare

__all__ = [
    "MOST_DRAWN_LAGS", "MOST_OVERLAID", "SHARED_TRANSFORMS", "Collection", "Comparison", "collect", "compare",
    "key_of", "measures_of", "total_name",
]  # fmt: skip
