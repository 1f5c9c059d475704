"""How often each band and test finds correlation in noise that has none, and the power that caution costs.

python -m benchmarks.false_alarms [--repeats 2000]
"""

import argparse

import numpy as np
import pandas as pd

from tests.simulated.noises import ALPHA, LAGS, NOISES, N, alarm_rates


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=2000)
    repeats = parser.parse_args().repeats
    margin = 2 * np.sqrt(ALPHA * (1 - ALPHA) / repeats)
    print(f"n = {N}, {LAGS} lags, {repeats:,} series a cell; a true 5% shows as 5% ± {margin:.1%}")
    for title, theta in (("False alarms", 0.0), ("Power against MA(1), θ = 0.2", 0.2)):
        table = pd.DataFrame({noise: alarm_rates(noise, repeats, theta) for noise in NOISES})
        print(f"\n{title}\n{table.to_string(float_format='{:.1%}'.format)}")


if __name__ == "__main__":
    main()
