"""Each line and dot of the analysis' figures, against SciPy, statsmodels and closed forms."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats
from statsmodels.tsa.stattools import acf

import lmcore
from lmcore.figures import paths
from lmcore.figures.models import forecast_plot

SERIES = lmcore.example("nile_minima")
X = SERIES.to_numpy()
NILE = lmcore.analyze(SERIES)


def traces(figure):
    """By name. The edges of a band are named by their `meta`."""
    return {trace.meta or trace.name: trace for trace in figure.data}


def slope(trace):
    return np.polyfit(np.log(trace.x), np.log(trace.y), 1)[0]


def test_the_series_stands_at_its_dates_with_every_eighth_value_marked():
    line, kept = NILE.plot("series").data
    assert list(line.y) == X.tolist()
    assert [line.x[0][:4], line.x[-1][:4], kept.x[1][:4]] == ["0622", "1284", "0630"]
    assert list(kept.y) == X[::8].tolist()


def test_the_periodogram_is_scipys_and_the_line_runs_through_it():
    cycles, density = (part[1:] for part in signal.periodogram(X))
    dots, line = NILE.plot("periodogram").data
    assert dots.x == pytest.approx(cycles)
    assert dots.y == pytest.approx(density / (4 * np.pi))
    heights = np.exp(np.interp(np.log(cycles[:68]), np.log(line.x), np.log(line.y)))
    assert np.mean(dots.y[:68] / heights) == pytest.approx(1, abs=0.25)  # Two standard errors of such a mean.


def test_the_autocorrelations_are_statsmodels_with_bartletts_band():
    drawn = traces(NILE.plot("autocorrelations"))
    dots = drawn["Autocorrelation"]
    assert dots.y == pytest.approx(acf(X, nlags=200)[np.array(dots.x, int)])
    for edge, sign in (("lower", -1), ("upper", 1)):
        assert drawn[f"Noise band, {edge} edge"].y == pytest.approx([sign * 1.96 / np.sqrt(663)] * 2)
    assert np.ptp(np.diff(np.log(drawn["Power law"].y)) / np.diff(np.log(dots.x))) < 1e-9
    assert np.ptp(np.diff(np.log(drawn["Exponential"].y))) < 1e-9


def test_variances_of_sums_grow_along_the_line_that_is_named():
    dots, line, short = NILE.plot("variance_scale").data
    for scale, drawn in zip(dots.x, dots.y, strict=True):
        sums = SERIES.rolling(scale).sum().dropna()
        by_offset = sums.groupby(np.arange(len(sums)) % scale)
        assert drawn == pytest.approx(np.average(by_offset.var(), weights=by_offset.size()) / SERIES.var())
    assert line.name == f"Slope {slope(line):.2f}"
    assert line.y[-1] == pytest.approx(dots.y[-1], rel=0.05)
    assert slope(short) == pytest.approx(1)


@pytest.mark.parametrize(
    ("test", "low", "high"), [("kolmogorov", -np.inf, 1.358), ("adf", -2.86, np.inf), ("gph", -1.96, 1.96)]
)
def test_the_shaded_region_lies_beyond_the_published_critical_values(test, low, high):
    shaded, law, _ = NILE.plot("null_law", test=test).data
    x, is_shaded = np.array(shaded.x), np.array(shaded.y) > 0
    assert not is_shaded[(x > low + 0.02) & (x < high - 0.02)].any()
    assert np.trapezoid(shaded.y, x) == pytest.approx(0.05, abs=0.005)
    assert np.trapezoid(law.y, x) == pytest.approx(1, abs=0.01)


def test_the_statistic_is_marked_on_its_law():
    _, law, mark = NILE.plot("null_law", test="gph").data
    assert law.y == pytest.approx(stats.norm.pdf(law.x), abs=1e-4)
    assert mark.x == pytest.approx([NILE.results["gph"].statistic] * 2)


def test_each_pvalue_stands_on_its_side_of_the_level():
    drawn = traces(NILE.plot("pvalues"))
    assert max(drawn["Rejects"].x) <= 0.05 < min(drawn["Does not reject"].x)
    rejecting = dict(zip(drawn["Rejects"].y, drawn["Rejects"].x, strict=True))
    assert rejecting[lmcore.catalog.CATALOG["lo"].title] == lmcore.lo(X).pvalue


def test_each_rival_has_its_own_bar_and_its_own_curve():
    rivals, (bars,) = NILE.verdict.rivals, NILE.plot("rivals").data
    assert dict(zip(bars.y, bars.x, strict=True)) == {rival.name: rival.probability for rival in rivals}
    drawn = traces(NILE.plot("rival_fits"))
    for rival in rivals:
        name = "Shifts or trend" if rival.label == "shifts_or_trend" else rival.name
        assert drawn[name].y == pytest.approx(NILE.verdict.curves.fits[rival.label])
    assert slope(drawn[rivals[0].name]) == pytest.approx(-2 * 0.4, abs=0.15)


def test_the_level_of_the_niles_flow_is_the_mean_on_each_side_of_1898():
    flow = lmcore.example("nile_flow")
    level = lmcore.analyze(flow).plot("level").data[1]
    assert level.y == pytest.approx(np.repeat([flow.iloc[:28].mean(), flow.iloc[28:].mean()], [28, 72]), rel=0.01)


def test_skipping_draws_the_tests_own_estimates():
    drawn = traces(NILE.plot("skip_path"))
    assert drawn["All values"].y[0] == lmcore.skip_sampling(X).details["d_full"]
    after = dict(zip(drawn["After skipping"].x, drawn["After skipping"].y, strict=True))
    for skip in (2, 8):
        assert after[skip] == pytest.approx(lmcore.skip_sampling(X, skip).details["d_skip"])
    assert drawn["N = 8"].y[0] == pytest.approx(after[8])


def test_estimates_are_drawn_with_their_intervals():
    result = lmcore.Result(d=0.3, stderr=0.1, settings={"m": 20})
    (dot,) = paths.estimators_plot({"One": result}, ()).data
    assert (*dot.x, *dot.error_x.array) == pytest.approx((0.3, 0.196), abs=1e-4)
    table = lmcore.bandwidth_path(X)
    drawn = traces(NILE.plot("bandwidth_path"))
    for name, column in (
        ("Estimate", "d"),
        ("95% interval, lower edge", "lower"),
        ("95% interval, upper edge", "upper"),
    ):
        shown = pd.Series(drawn[name].y, drawn[name].x)
        assert shown[table.index].tolist() == pytest.approx(table[column].tolist())


def test_a_forecast_goes_on_from_the_end_of_the_series():
    model = lmcore.fit(X, "white_noise")
    drawn = traces(forecast_plot(SERIES, {model: model.forecast(5)}))
    assert (drawn["Series"].x[-1], list(drawn["Series"].y)) == (0, X[-30:].tolist())
    bounds = stats.norm.interval(0.95, X.mean(), X.std(ddof=1) * np.sqrt(1 + 1 / 663))
    for name, value in zip(("", ", lower edge", ", upper edge"), (X.mean(), *bounds), strict=True):
        assert drawn[f"White noise{name}"].y == pytest.approx([value] * 5)
