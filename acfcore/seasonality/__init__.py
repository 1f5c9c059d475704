"""Seasons and cycles: the periodogram, seasonal means, and correlations that vary with the season."""
