"""Time `lmcore.load` beside `pandas.read_csv` with dates, on clean files of two million rows.

python benchmarks/reading.py [ROWS]
"""

import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from lmcore.sources.files import load

TARGET = 3
"""At most this many times the time of pandas."""


def cases(rows):
    """Each table, with how it is written. pandas is told all that; lmcore is told nothing."""
    dates = pd.date_range("2020-01-01", periods=rows, freq="min", name="Date")
    close = 100 * np.exp(np.cumsum(np.random.default_rng(0).standard_normal(rows)) / 2000)
    closes = pd.DataFrame({"Close": close}, dates)
    bars = pd.DataFrame({"Open": np.roll(close, 1), "High": close + 1, "Low": close - 1, "Close": close}, dates)
    return {
        "one column, all digits": (closes, {"index": False}),
        "date and close, 4 decimals": (closes.round(4), {}),
        "date and close, all digits": (closes, {}),
        "date and five columns": (bars.round(2).assign(Volume=np.arange(rows) * 7919 % 1009), {}),
        "day first, decimal commas": (closes.round(4), {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M"}),
    }


def best_time(work):
    times = []
    for _ in range(3):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def main(rows=2_000_000):
    print("| File | MB | pandas (s) | lmcore (s) | Ratio |\n|---|---|---|---|---|")
    worst = 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "prices.csv"
        for name, (table, style) in cases(rows).items():
            table.to_csv(path, **style)
            told = {"index_col": 0, "parse_dates": True, **style} if style.get("index", True) else {}
            theirs, expected = best_time(partial(pd.read_csv, path, **told))
            ours, series = best_time(partial(load, path))
            np.testing.assert_allclose(series, expected["Close"], rtol=1e-12)
            np.testing.assert_array_equal(series.index, expected.index)
            worst = max(worst, ours / theirs)
            print(f"| {name} | {path.stat().st_size / 2**20:.0f} | {theirs:.2f} | {ours:.2f} | {ours / theirs:.1f} |")
    return int(worst > TARGET)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
