"""Names for the array types used throughout the package."""

from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

FloatArray: TypeAlias = NDArray[np.float64]
IntArray: TypeAlias = NDArray[np.int64]
BoolArray: TypeAlias = NDArray[np.bool_]
Dates: TypeAlias = NDArray[np.datetime64]
SeriesLike: TypeAlias = ArrayLike | pd.Series
