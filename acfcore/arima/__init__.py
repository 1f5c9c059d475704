"""ARMA and ARIMA models: their theory, their identification and their estimation."""
