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
