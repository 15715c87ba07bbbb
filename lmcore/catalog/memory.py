"""Entries for the tests of short against long memory, and of any dependence."""

from functools import partial

import numpy as np

from lmcore.catalog import laws
from lmcore.catalog.entry import DEPENDENCE, MEMORY, STATISTIC, Law, Method
from lmcore.core import null_laws
from lmcore.methods.detection import partial_sums
from lmcore.methods.estimation.local_whittle import local_whittle
from lmcore.methods.estimation.log_periodogram import gph, gph_trimmed
from lmcore.methods.estimation.variance_scale import slmemory, wnoise

_memory_test = partial(Method, question=MEMORY, null="short memory", score=STATISTIC)
_partial_sum_test = partial(_memory_test, uses=("q", "window"), fixed={"fallback": True}, reference="Boutahar (2009)")
_RANGE = Law(null_laws.range_tail, 0.5, 2.6)
_SUMS = r",\quad S_k=\sum_{t\le k}(x_t-\bar x),\quad s^2=\text{long-run variance}"
_SHIFT = "One level shift makes it reject nearly every time, and it cannot see anti-persistence."
_SLOW_DECAY = "Strong short-run correlation passes for long memory, the more so the larger m is. So do level shifts."

METHODS = (
    _partial_sum_test(
        partial_sums.rescaled_range,
        "Classical R/S",
        idea="How far the running total strays from its average path, measured in standard deviations.",
        formula=r"R/S=\frac{\max S_k-\min S_k}{\hat\sigma\sqrt n},\quad S_k=\sum_{t\le k}(x_t-\bar x)",
        misleads="It allows for no short-run correlation, so any positive correlation makes it reject. It ignores q.",
        reference="Hurst (1951)",
        uses=(),
        law=lambda _: _RANGE,
    ),
    _partial_sum_test(
        partial_sums.lo,
        "Lo's modified R/S",
        idea="R/S, after allowing for correlation up to q steps apart, with Bartlett weights.",
        formula=r"m_1R/S=\frac{\max S_k-\min S_k}{s\sqrt n}" + _SUMS,
        misleads=f"With about 100 values, or a large q, it hardly ever detects long memory. {_SHIFT}",
        reference="Lo (1991)",
        uses=("q",),
        law=lambda _: _RANGE,
    ),
    _partial_sum_test(
        partial_sums.lo_quadratic,
        "Modified R/S, quadratic",
        idea="R/S, after allowing for correlation up to q steps apart, with quadratic weights.",
        formula=r"m_2R/S=\frac{\max S_k-\min S_k}{s\sqrt n}" + _SUMS,
        misleads=f"With about 100 values, or a large q, it hardly ever detects long memory. {_SHIFT}",
        uses=("q",),
        law=lambda _: _RANGE,
    ),
    _partial_sum_test(
        partial_sums.kolmogorov,
        "Kolmogorov (K)",
        idea="The furthest that the running total gets from its average path.",
        formula=r"K=\frac{\max|S_k|}{s\sqrt n}" + _SUMS,
        misleads=_SHIFT,
        law=lambda _: Law(null_laws.kolmogorov_tail, 0.2, 2.2),
    ),
    _partial_sum_test(
        partial_sums.cramer_von_mises,
        "Cramér-von Mises",
        idea="The average squared distance of the running total from its average path.",
        formula=r"CVM=\frac{\sum S_k^2}{n^2s^2}" + _SUMS,
        misleads=_SHIFT,
        law=lambda _: Law(null_laws.cramer_von_mises_tail, 0, 1.1),
    ),
    _partial_sum_test(
        partial_sums.anderson_darling,
        "Anderson-Darling",
        idea="Like Cramér-von Mises, with more weight on the start and the end of the series.",
        formula=r"AD=\frac1{n^2s^2}\sum\frac{S_k^2}{t_k(1-t_k)},\quad t_k=\frac k{n+1}" + _SUMS,
        misleads=_SHIFT,
        law=lambda _: Law(null_laws.anderson_darling_tail, 0, 5.5),
    ),
    _partial_sum_test(
        partial_sums.partial_sum_mean,
        "Mean partial sum (L)",
        idea="Whether the running total stays mostly on one side of its average path.",
        formula=r"L=\frac{\sum S_k}{n^{3/2}s}" + _SUMS,
        misleads=f"Swings to both sides cancel, so it misses long memory more often than its relatives. {_SHIFT}",
        law=lambda _: Law(lambda x: null_laws.normal_tail(np.sqrt(12) * x), -1.2, 1.2, "both"),
        score=lambda result: np.abs(result.statistic),
    ),
    _partial_sum_test(
        partial_sums.rescaled_variance,
        "Rescaled variance (V/S)",
        idea="The variance of the running total. The best all-rounder of the partial-sum tests; Boutahar calls it Q.",
        formula=r"Q=\frac{\sum(S_k-\bar S)^2}{n^2s^2}" + _SUMS,
        misleads=f"{_SHIFT} It also rejects most GARCH volatility, which has short memory.",
        reference="Giraitis, Kokoszka, Leipus and Teyssière (2003)",
        law=lambda _: Law(null_laws.bridge_variance_tail, 0, 0.4),
    ),
    _memory_test(
        gph,
        "Log-periodogram (GPH)",
        idea="The slope of a straight line through the m slowest waves of the log-log periodogram.",
        formula=r"\log I_j=c-\hat d\,\log\!\big(4\sin^2(\lambda_j/2)\big)+e_j,\quad j=1..m,\quad z=\hat d/\mathrm{se}",
        misleads=_SLOW_DECAY,
        reference="Geweke and Porter-Hudak (1983)",
        uses=("m", "stderr"),
        law=laws.normal,
    ),
    _memory_test(
        gph_trimmed,
        "Trimmed GPH",
        idea="The same slope without the very slowest waves, which trends distort most.",
        formula=r"\log I_j=c-\hat d\,\log\!\big(4\sin^2(\lambda_j/2)\big)+e_j,\quad j=l+1..m,"
        r"\quad z=\hat d/\mathrm{se}",
        misleads=f"{_SLOW_DECAY} The paper's standard error makes it reject too often.",
        reference="Robinson (1995a)",
        uses=("m", "trim", "stderr"),
        law=laws.normal,
    ),
    _memory_test(
        local_whittle,
        "Local Whittle (R)",
        idea="The power law that makes the m slowest waves of the periodogram most likely.",
        formula=r"\hat d=\arg\min_d\ \log\sum_{j\le m}\lambda_j^{2d}I_j-\frac{2d}m\sum_{j\le m}\log\lambda_j,"
        r"\quad z=\hat d/\mathrm{se}",
        misleads=f"{_SLOW_DECAY} Its theory ends at d = 0.75.",
        reference="Robinson (1995b)",
        uses=("m", "stderr"),
        law=laws.normal,
    ),
    _memory_test(
        slmemory,
        "Variance-scale (SLmemory)",
        idea="Whether the variance of block sums still grows faster than the blocks do. Low values mean persistence.",
        formula=r"SL=\frac{\nu\,D(k)}{k\,[D(k+1)-D(k)]},\quad D(k)=\text{variance of sums of }k,"
        r"\quad\nu=\lfloor n/k\rfloor-1",
        misleads="It misses weak long memory, finds anti-persistence too often, and takes slow decay or a level "
        "shift for long memory.",
        reference="Fu (2012)",
        uses=("scale",),
        law=laws.chi_square,
        score=lambda result: result.details["z_slope"],
    ),
    Method(
        wnoise,
        "White noise (Wnoise)",
        DEPENDENCE,
        idea="Whether sums of k values vary k times as much as single values, as they would in pure noise.",
        formula=r"W=\frac{\nu\,D(k)}{k\,D(1)},\quad D(k)=\text{variance of sums of }k,\quad\nu=\lfloor n/k\rfloor-1",
        misleads="Any correlation makes it reject, so a rejection is no evidence of long memory.",
        reference="Fu (2012)",
        uses=("scale",),
        null="pure noise",
        meaning="some dependence, not necessarily long",
        law=laws.chi_square,
    ),
)
