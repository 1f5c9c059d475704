"""Forward selection of regression columns, from their sums of products alone."""

import math
from collections.abc import Sequence

import numpy as np

from acfcore.arrays import FloatArray

# A column is passed over if those already chosen leave less than this share of its sum of squares.
DEPENDENT = 1e-6
# What is left of the response counts as nothing below this share of it.
ROUNDING = 1e-14


def forward_selection(
    products: FloatArray, n: int, required: Sequence[int], optional: Sequence[int]
) -> list[int]:
    """The `required` columns, and then the best of the `optional` ones for as long as one lowers the BIC.

    `products` is the matrix of sums of products of n rows, with the response last.

    >>> table = np.random.default_rng(0).normal(size=(200, 4))
    >>> table[:, 3] += table[:, 2]
    >>> forward_selection(table.T @ table, 200, required=[0], optional=[1, 2])
    [0, 2]
    """
    left, whole, chosen = products.copy(), products.diagonal(), list[int]()

    def is_new(column: int) -> bool:
        return bool(left[column, column] > DEPENDENT * max(whole[column], DEPENDENT))

    def take(column: int) -> None:
        """Leave in every column, and in the response, only what this one does not explain."""
        left[:] -= np.outer(left[column], left[column] / left[column, column])
        chosen.append(column)

    for column in required:
        if is_new(column):
            take(column)
    while open_ones := [column for column in optional if is_new(column)]:
        explained = left[open_ones, -1] ** 2 / left[open_ones, open_ones]
        unexplained = left[-1, -1] + ROUNDING * whole[-1]
        if explained.max() <= -unexplained * math.expm1(-math.log(n) / n):
            break
        take(open_ones[int(explained.argmax())])
    return chosen
