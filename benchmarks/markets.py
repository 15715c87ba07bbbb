"""The figures of docs/markets.md, and the contest's time: `python -m benchmarks.markets [speed] [ranges]`."""

import benchmarks.one_thread  # noqa: F401  # isort: skip

import os
import time
from collections import defaultdict

import click
import numpy as np
import pandas as pd
from scipy import signal

import lmcore

LENGTH = 5_000
DAYS, STEPS_A_DAY = 1_250, 390  # Five years, and a price every minute.
TRUE_D = 0.4


def speed(series):
    days = pd.bdate_range("2000", periods=LENGTH)
    columns = {seed: np.asarray(lmcore.simulate("arfima", LENGTH, seed, d=0.3)) for seed in range(series)}
    frame, tables = pd.DataFrame(columns, days), []
    lmcore.screen(frame[0])
    print(f"| {series} series of {LENGTH:,} values | Seconds | Series a second |\n|---|--:|--:|")
    for workers in (1, os.cpu_count()):
        start, used = time.perf_counter(), time.process_time()
        tables.append(lmcore.screen(frame, workers=workers))
        seconds = time.perf_counter() - start
        cpu = f" ({time.process_time() - used:.1f} of CPU)" if workers == 1 else ""
        print(f"| `workers={workers}` | {seconds:.1f}{cpu} | {series / seconds:.0f} |", flush=True)
    pd.testing.assert_frame_equal(*tables, check_exact=True)
    print(f"\nThe tables are identical. Long memory was found in {(tables[0].verdict == 'long_memory').sum()}.\n")
    for name in ("sp500", "nasdaq"):
        volatility, used = lmcore.range_volatility(lmcore.example_bars(name)), time.process_time()
        lmcore.forecast_contest(volatility)
        print(f"The forecast contest on {name}, {len(volatility):,} values: {time.process_time() - used:.1f} s of CPU.")


def simulated_bars(log_volatility, random):
    """Brownian days, after a heavy-tailed night that holds a fifth of the variance."""
    volatility = 0.01 * np.exp(log_volatility)[:, None]
    day = random.standard_normal((DAYS, STEPS_A_DAY)) * np.sqrt(0.8 / STEPS_A_DAY)
    night = random.standard_t(5, (DAYS, 1)) * np.sqrt(0.2 * 3 / 5)
    path = np.exp((np.hstack([night, day]) * volatility).cumsum().reshape(DAYS, -1))
    prices = {"open": path[:, 0], "high": path.max(axis=1), "low": path.min(axis=1), "close": path[:, -1]}
    return pd.DataFrame(prices, pd.bdate_range("2000", periods=DAYS))


def autoregression(coefficient, sd, random):
    shocks = random.standard_normal(2 * DAYS) * sd * np.sqrt(1 - coefficient**2)
    return signal.lfilter([1], [1, -coefficient], shocks)[DAYS:]


def measures(bars, random):
    ranges = lmcore.range_volatility(bars)
    stale, flat = bars.copy(), bars.copy()
    stale.iloc[1 : DAYS // 2, 0] = bars["close"].shift().iloc[1 : DAYS // 2]
    stale = stale.assign(high=stale.max(axis=1), low=stale.min(axis=1))
    flat.loc[random.random(DAYS) < 0.02] = 1.0
    without_flat = lmcore.range_volatility(flat)
    return {
        "Absolute returns": lmcore.transform(bars["close"], "abs_returns"),
        "Parkinson": lmcore.range_volatility(bars, "parkinson"),
        "Garman-Klass": ranges,
        "The same, half the opens stale": lmcore.range_volatility(stale),
        "The same, 2% of bars flat and dropped": without_flat,
        "The same, those kept with v = 1e-12": without_flat.reindex(ranges.index, fill_value=np.log(1e-12) / 2),
    }


def ranges(runs):
    found = defaultdict(list)
    for seed in range(runs):
        random = np.random.default_rng([seed, 1])
        long = np.asarray(lmcore.simulate("arfima", DAYS, seed, d=TRUE_D))
        for name, x in measures(simulated_bars(0.5 * long / long.std(), random), random).items():
            estimate = lmcore.exact_local_whittle(x)
            low, high = estimate.interval()
            found[name, "bias"].append(estimate.d - TRUE_D)
            found[name, "covers"].append(low < TRUE_D < high)
            found[name, "long"].append(lmcore.diagnose(x).label == "long_memory")
        for truth, short in (
            ("one", autoregression(0.98, 0.5, random)),
            ("two", autoregression(0.99, 0.4, random) + autoregression(0.8, 0.3, random)),
        ):
            for name, x in list(measures(simulated_bars(short, random), random).items())[:3:2]:
                found[name, truth].append(lmcore.diagnose(x).label == "long_memory")
    print("| Measure | Bias of d | Interval holds d | Long memory found | Falsely, one factor | Falsely, two |")
    print("|---|--:|--:|--:|--:|--:|")
    for name in dict.fromkeys(name for name, _ in found):
        cells = [found.get((name, column)) for column in ("covers", "long", "one", "two")]
        shares = " | ".join(f"{np.mean(cell):.0%}" if cell else "" for cell in cells)
        print(f"| {name} | {np.mean(found[name, 'bias']):.2f} | {shares} |")


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(["speed", "ranges"]))
@click.option("--series", default=500, help="In the screen that is timed.")
@click.option("--runs", default=100, help="Of each simulation.")
def main(parts, series, runs):
    if "speed" in parts or not parts:
        speed(series)
    if "ranges" in parts or not parts:
        ranges(runs)


if __name__ == "__main__":
    main()
