"""Sample correlations, their standard errors and their tests. Knows nothing of files or pages."""

from acfcore.correlation.autocorrelation import (
    MOST_PACF_LAGS,
    acf,
    acovf,
    autocorrelation_times,
    lags_for_time,
    pacf,
    shortest_time,
    values_needed,
)
from acfcore.correlation.autoregression import (
    Autoregression,
    coefficients_of,
    durbin_levinson,
    fit_autoregression,
    one_order_up,
    partials_of,
)
from acfcore.correlation.bands import (
    BARTLETT,
    ROBUST,
    SIMPLE,
    STANDARD_ERRORS,
    critical_value,
    t_values,
    two_sided_p,
)
from acfcore.correlation.batch import Batch, correlate_all, spans
from acfcore.correlation.correlogram import Correlogram, LagPairs, correlogram, lag_pairs
from acfcore.correlation.cross import CrossCorrelogram, cross_correlogram, usual_cross_lags
from acfcore.correlation.defaults import (
    DEFAULT_ALPHA,
    PRESETS,
    default_lags,
    lags_to_show,
    preset_named,
    settle_lags,
)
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
    "SUBJECTS", "TEST_NAMES", "Autoregression", "Batch", "Correlogram", "CrossCorrelogram", "LagPairs",
    "LaggedSums", "WhiteNoiseTest", "acf", "acovf", "autocorrelation_times", "coefficients_of",
    "correlate_all", "correlogram", "critical_value", "cross_correlogram", "default_lags", "durbin_levinson",
    "fit_autoregression", "lag_pairs", "lagged_sums", "lags_for_time", "lags_to_show", "one_order_up", "pacf",
    "partials_of", "portmanteau", "preset_named", "running_df", "settle_lags", "shortest_time", "spans",
    "subject_of", "t_values", "two_sided_p", "upper_tail", "usual_cross_lags", "values_needed",
    "white_noise_test",
]  # fmt: skip
