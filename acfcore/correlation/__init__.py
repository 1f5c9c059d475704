"""Sample correlations, their standard errors and their tests. Knows nothing of files or pages."""

from acfcore.correlation.autocorrelation import MOST_PACF_LAGS, acf, acovf, durbin_levinson, pacf
from acfcore.correlation.bands import (
    BARTLETT,
    ROBUST,
    SIMPLE,
    STANDARD_ERRORS,
    critical_value,
    t_values,
    two_sided_p,
)
from acfcore.correlation.correlogram import Correlogram, LagPairs, correlogram, lag_pairs
from acfcore.correlation.cross import CrossCorrelogram, cross_correlogram, usual_cross_lags
from acfcore.correlation.defaults import DEFAULT_ALPHA, PRESETS, default_lags, preset_named, settle_lags
from acfcore.correlation.kernel import lagged_products
from acfcore.correlation.portmanteau import (
    TEST_NAMES,
    WhiteNoiseTest,
    portmanteau,
    running_df,
    upper_tail,
    white_noise_test,
)
from acfcore.correlation.sums import SUBJECTS, LaggedSums, lagged_sums, subject_of

__all__ = [
    "BARTLETT", "DEFAULT_ALPHA", "MOST_PACF_LAGS", "PRESETS", "ROBUST", "SIMPLE", "STANDARD_ERRORS",
    "SUBJECTS", "TEST_NAMES", "Correlogram", "CrossCorrelogram", "LagPairs", "LaggedSums", "WhiteNoiseTest",
    "acf", "acovf", "correlogram", "critical_value", "cross_correlogram", "default_lags", "durbin_levinson",
    "lag_pairs", "lagged_products", "lagged_sums", "pacf", "portmanteau", "preset_named", "running_df",
    "settle_lags", "subject_of", "t_values", "two_sided_p", "upper_tail", "usual_cross_lags",
    "white_noise_test",
]  # fmt: skip
