"""The null distributions that several entries share."""

import numpy as np
import scipy

from lmcore.catalog.entry import Law
from lmcore.core.null_laws import normal_tail
from lmcore.core.result import Result


def normal(_: Result) -> Law:
    return Law(normal_tail, -4, 4, "both")


def chi_square(result: Result, two_sided: bool = True) -> Law:
    df = result.details["df"]
    spread = 5 * np.sqrt(2 * df)
    return Law(lambda x: scipy.special.chdtrc(df, x), max(df - spread, 0), df + spread, "both" if two_sided else "high")
