"""The series behind tests/data/scaling_values.csv, under that table's names."""

import numpy as np

import lmcore
from tests.support import log_returns

_ONES = np.bitwise_count(np.arange(2**14)).astype(int)
SERIES = {
    "nile_minima": lmcore.example("nile_minima").to_numpy(),
    "sp500 returns": log_returns(),
    "sp500 abs returns": np.abs(log_returns()),
    "binomial cascade, a=0.75, n=16384": 0.75**_ONES * 0.25 ** (14 - _ONES),
    **{f"{name} logs": np.log(lmcore.example(name).to_numpy()) for name in ("sp500", "nasdaq", "vix")},
}
