"""Entries for the estimators of d."""

from functools import partial

from lmcore.catalog.entry import AMOUNT, Method
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.methods.estimation.fexp import fexp
from lmcore.methods.estimation.robust_whittle import hou_perron, local_whittle_noise
from lmcore.methods.estimation.tapered_whittle import tapered_whittle
from lmcore.methods.estimation.variance_scale import variance_scale
from lmcore.methods.estimation.wavelet import wavelet
from lmcore.methods.scaling.dfa import dfa

_estimator = partial(Method, question=AMOUNT)
_WHITTLE = r"\min_{d,\,\theta\ge0}\ \log\frac1m\sum\frac{I_j}{g_j}+\frac1m\sum\log g_j,\quad g_j=\lambda_j^{-2d}+"

METHODS = (
    _estimator(
        exact_local_whittle,
        "Exact local Whittle",
        idea="The amount of fractional differencing that flattens the m slowest waves. It stays valid for "
        "non-stationary series, and is the headline d.",
        formula=r"\hat d=\arg\min_d\ \log\frac1m\sum_{j\le m}I_j\big((1-L)^d(x-\hat\mu)\big)"
        r"-\frac{2d}m\sum_{j\le m}\log\lambda_j",
        misleads="It measures persistence whatever the cause: level shifts, cycles and slow decay all move it.",
        reference="Shimotsu (2010)",
        uses=("m",),
    ),
    _estimator(
        hou_perron,
        "Hou-Perron",
        idea="Local Whittle with an extra term that soaks up level shifts and trends.",
        formula=_WHITTLE + r"\theta\lambda_j^{-2}/n",
        misleads="The extra term can soak up real long memory too, so with noisy series and a large m it falls far "
        "too low.",
        reference="Hou and Perron (2014)",
        uses=("m",),
    ),
    _estimator(
        local_whittle_noise,
        "Local Whittle with noise",
        idea="Local Whittle for a persistent signal seen through added noise, as volatility is.",
        formula=_WHITTLE + r"\theta",
        misleads="Near d = 0 it cannot tell signal from noise, so it is no test of long memory. Level shifts push it "
        "towards 1.",
        reference="Hurvich, Moulines and Soulier (2005)",
        uses=("m",),
    ),
    _estimator(
        tapered_whittle,
        "Tapered local Whittle",
        idea="Local Whittle on the series' changes, faded out towards both ends. A straight trend cannot move it.",
        formula=r"\hat d=1+\arg\min_\delta\ \log\frac1m\sum_{j\le m}\tilde\lambda_j^{2\delta}I_j(h\,\Delta x)"
        r"-\frac{2\delta}m\sum_{j\le m}\log\tilde\lambda_j,\quad h_t=1-e^{2\pi i(t-1/2)/(n-1)},\quad"
        r"\tilde\lambda_j=\frac{2\pi(j+1/2)}{n-1}",
        misleads="Its interval is about a quarter wider than the headline's, and level shifts, cycles and slow decay "
        "still move it.",
        reference="Hurvich and Chen (2000)",
        uses=("m",),
    ),
    _estimator(
        wavelet,
        "Wavelet",
        idea="How fast the variance of the series' detail grows with each doubling of the scale. A straight trend "
        "cannot move it.",
        formula=r"\log_2\frac1{n_j}\sum_kw_{j,k}^2=c+2d\,j+e_j,\quad j\ge j_1",
        misleads="Short-run correlation and cycles bend its line, and its own check of straightness seldom notices.",
        reference="Veitch and Abry (1999)",
    ),
    _estimator(
        fexp,
        "Adaptive FEXP",
        idea="A regression on the whole periodogram, with cosines that absorb the short-run shape. It needs no m.",
        formula=r"\log\bar I_k=c-2d\log\!\big(2\sin(y_k/2)\big)+\sum_{h=1}^pa_h\cos(hy_k)+e_k",
        misleads="Its interval is wide, and level shifts or very slow decay still pass for memory.",
        reference="Lavancier, Philippe and Surgailis (2008)",
    ),
    _estimator(
        variance_scale,
        "Variance-scale exponent (F)",
        idea="How fast the variance of a sum grows with its length. F is the Hurst exponent.",
        formula=r"\min_{F,f}\sum_k\Big(\frac{D(k)}{D(1)}-f\,k^{2F}\Big)^2,\quad d=F-\tfrac12",
        misleads="It has no standard error, levels off near d = 0.5, and takes slow decay or a shift for memory.",
        reference="Fu (2012)",
        uses=("scale",),
    ),
    _estimator(
        dfa,
        "Detrended fluctuations (DFA)",
        idea="How fast the running total's wiggles around local straight lines grow with the stretch looked at.",
        formula=r"\log F(s)=c+\alpha\log s,\quad d=\alpha-\tfrac12",
        misleads="It has no trustworthy standard error, and short-run correlation or a cycle bends its line.",
        reference="Peng et al. (1994)",
    ),
)
