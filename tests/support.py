"""Where tests find their expected values and the public files that may not be committed."""

import os
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from lmcore.sources.examples import example

ROOT = Path(__file__).parent.parent


@cache
def reference(name):
    """A table of tests/data, whose README says where each came from."""
    return pd.read_csv(ROOT / "tests" / "data" / f"{name}.csv", keep_default_na=False)


def unavailable(reason):
    """Skip a test, or fail it under CI, where everything must run."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def outside_file(relative):
    """A public file under LMCORE_TEST_DATA, such as "replication/dexusuk_1975_2008.csv"."""
    folder = os.environ.get("LMCORE_TEST_DATA")
    if not folder:
        unavailable("LMCORE_TEST_DATA does not name the folder of public test files")
    return Path(folder) / relative


def noise(*shape, seed=0):
    return np.random.default_rng(seed).standard_normal(shape)


def log_returns(name="sp500"):
    return np.diff(np.log(example(name).to_numpy()))


def reference_groups(name, *methods):
    """One test case (dataset, method, settings, {quantity: value}) for each run of these methods in a table."""
    table = reference(name)
    table = table[table.method.isin(methods)]
    assert set(table.method) == set(methods)
    runs = table.groupby([key for key in ("dataset", "method", "settings", "peer") if key in table], sort=False)
    return [
        pytest.param(*key[:3], dict(zip(rows.quantity, map(float, rows.value), strict=True)), id=" ".join(key))
        for key, rows in runs
    ]


# The series behind the tables, under the tables' own names.
SP500 = {"sp500_log_returns": log_returns(), "sp500_abs_log_returns": np.abs(log_returns())}
PEER_SERIES = {
    "nile_min": example("nile_minima").to_numpy(),
    "sp500_logret": log_returns(),
    "sp500_abs_logret": np.abs(log_returns()),
    "sp500_logprice": np.log(example("sp500").to_numpy()),
}
