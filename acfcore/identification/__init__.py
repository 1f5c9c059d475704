"""Rank ARIMA orders for a series, and check the model that is chosen."""
