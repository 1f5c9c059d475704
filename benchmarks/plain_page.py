"""The page that a user would write instead of this dashboard: the peer of the load benchmarks."""

import os
from pathlib import Path

import pandas as pd
import streamlit as st
from matplotlib.figure import Figure
from statsmodels.graphics.tsaplots import plot_acf, plot_pacf

from acfcore.series.samples import FOLDER


@st.cache_data
def load(is_long: bool) -> pd.Series:
    path = Path(os.environ["ACF_DATASETS"]) / "hours.csv" if is_long else FOLDER / "wine.csv"
    return pd.read_csv(path, index_col=0).iloc[:, 0]


series = load("dataset" in st.query_params)
for _ in range(int(st.query_params.get("d", 0))):
    series = series.diff().dropna()
lags = st.sidebar.number_input("Lags", 1, 80, 44)

# A Figure of its own, because pyplot's shared state is not safe with several visitors.
figure = Figure(figsize=(8, 6))
upper, lower = figure.subplots(2)
plot_acf(series, upper, lags=lags)
plot_pacf(series, lower, lags=lags)
st.pyplot(figure)
st.text(f"{lags} lags")
