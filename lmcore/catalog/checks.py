"""Entries for the checks before and after: is the series stationary, and is its memory real?"""

from functools import partial

from lmcore.catalog import laws
from lmcore.catalog.entry import SPURIOUS, STATIONARY, Law, Method
from lmcore.core import null_laws
from lmcore.methods.spurious.contrasts import aggregation, bandwidth_contrast
from lmcore.methods.spurious.qu import qu
from lmcore.methods.spurious.qu_law import qu_tail
from lmcore.methods.spurious.skip_sampling import skip_sampling
from lmcore.methods.stationarity.unit_root import adf, dickey_fuller_cdf, kpss, phillips_perron

_unit_root_test = partial(
    Method,
    question=STATIONARY,
    null="a random walk",
    law=lambda _: Law(lambda x: 1 - dickey_fuller_cdf(x), -5, 2, "low"),
)

METHODS = (
    _unit_root_test(
        adf,
        "Augmented Dickey-Fuller",
        idea="Whether the series is pulled back towards a fixed level. A random walk is not.",
        formula=r"\Delta x_t=c+\rho\,x_{t-1}+\sum_{k=1}^pa_k\Delta x_{t-k}+e_t,\quad\tau=\hat\rho/\mathrm{se}",
        misleads="It often fails to reject for slow decay, a trend or a level shift. A rejection does not rule out "
        "d between 0.5 and 1.",
        reference="Dickey and Fuller (1981)",
    ),
    _unit_root_test(
        phillips_perron,
        "Phillips-Perron",
        idea="The same question, with a correction for correlation up to q steps apart in place of extra lags.",
        formula=r"Z_\tau=\frac{\hat\sigma}s\,\tau-\frac{s^2-\hat\sigma^2}{2s}\,\frac{n\,\mathrm{se}}{\hat\sigma},"
        r"\quad s^2=\text{long-run variance of the residuals}",
        misleads="It rejects far too often when a random walk is seen through noise.",
        reference="Phillips and Perron (1988)",
        uses=("q",),
    ),
    Method(
        kpss,
        "KPSS",
        STATIONARY,
        idea="Whether the running total stays as close to its average path as that of a stable series would.",
        formula=r"\eta=\frac{\sum S_k^2}{n^2s^2},\quad S_k=\sum_{t\le k}(x_t-\bar x),"
        r"\quad s^2=\text{long-run variance}",
        misleads="Stationary long memory makes it reject too, so a rejection does not mean a random walk.",
        reference="Kwiatkowski, Phillips, Schmidt and Shin (1992)",
        uses=("q",),
        null="stationary short memory",
        law=lambda _: Law(null_laws.cramer_von_mises_tail, 0, 1.1),
    ),
    Method(
        skip_sampling,
        "Skip-sampling",
        SPURIOUS,
        idea="Keeping every N-th value leaves a real d unchanged, and shrinks one made by short-run correlation.",
        formula=r"\tau=\frac{\hat d-\hat d_N}{\mathrm{se}},\quad\hat d_N=\text{GPH on every }N\text{-th value, "
        r"corrected for aliasing}",
        misleads="It is blind to rare level shifts, and also rejects real long memory that has strong short-run "
        "correlation on top. It needs about 1,000 values.",
        reference="Davidson and Rambaccussing (2015)",
        uses=("skip", "exponent"),
        null="a genuine d",
        meaning="short-run correlation inflates it",
        law=lambda _: Law(null_laws.normal_tail, -4, 4),
    ),
    Method(
        qu,
        "Qu's test",
        SPURIOUS,
        idea="Whether one power law fits all of the slow waves. Shifts and trends pile up in the very slowest.",
        formula=r"W=\max_k\Big|\sum_{j\le k}\nu_j\Big(\frac{\lambda_j^{2\hat d}I_j}{\hat G}-1\Big)\Big|"
        r"\Big/\sqrt{\textstyle\sum\nu_j^2},\quad\nu_j=\log\lambda_j-\overline{\log\lambda}",
        misleads="Added noise or short-run correlation can make it reject real long memory, and it seldom objects "
        "to slow exponential decay.",
        reference="Qu (2011)",
        uses=("m",),
        null="a genuine d",
        meaning="shifts or a trend may imitate it",
        law=lambda result: Law(partial(qu_tail, trim=result.settings["trim"]), 0.1, 2),
    ),
    Method(
        bandwidth_contrast,
        "Bandwidth contrast",
        SPURIOUS,
        idea="Whether d from the slowest waves equals d from all waves, as it does for a pure power law.",
        formula=r"z=\frac{\hat d(m_2)-\hat d(m_1)}{\sqrt{\mathrm{se}(m_1)^2-\mathrm{se}(m_2)^2}}",
        misleads="Any short-run correlation or noise makes it reject, even on top of real long memory. It follows "
        "the authors' idea and is not their exact test.",
        reference="Davidson and Sibbertsen (2009)",
        null="a pure power law",
        meaning="d depends on the frequencies used",
        law=laws.normal,
    ),
    Method(
        aggregation,
        "Aggregation",
        SPURIOUS,
        idea="Whether d stays the same when the values are summed in blocks of 2, 4 and 8.",
        formula=r"W=\sum_k\frac{(\hat d_{k+1}-\hat d_k)^2}{\mathrm{se}_{k+1}^2-\mathrm{se}_k^2}",
        misleads="It has little power below several thousand values, so passing it says little.",
        reference="Ohanissian, Russell and Tsay (2008)",
        null="a genuine d",
        meaning="it changes when values are summed",
        law=partial(laws.chi_square, two_sided=False),
    ),
)
