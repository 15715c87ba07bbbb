"""The lines of the Scaling page's figures, by value."""

import numpy as np
import pytest

import lmcore

NILE, LOGS = lmcore.example("nile_minima"), lmcore.transform(lmcore.example("sp500"), "log")


@pytest.fixture(scope="module")
def nile():
    return lmcore.analyze(NILE)


def traces(figure):
    return {trace.meta or trace.name: trace for trace in figure.data}


def test_each_estimate_stands_on_its_own_shuffled_range(nile):
    drawn, table = traces(nile.plot("hurst_estimates", draws=39)), lmcore.hurst_estimates(NILE, draws=39)
    others, ours, ranges = drawn["Other tools' H"], drawn["Ours"], drawn["The series shuffled (95%)"]
    assert [*others.y, *ours.y] == list(ranges.y[::3]) == list(ranges.y[1::3]) == table.name.tolist()
    assert [*others.x, *ours.x] == pytest.approx(table.hurst.tolist())
    assert [*ranges.x[::3], *ranges.x[1::3]] == pytest.approx([*table.shuffled_low, *table.shuffled_high])


@pytest.mark.parametrize(
    ("method", "slope", "no_memory"),
    [("rescaled_range", 0.835815, 0.5), ("anis_lloyd", 0.227310, 0), ("aggregated_variance", -0.290799, -1)],
)
def test_a_log_log_plot_draws_the_fit_through_its_points(nile, method, slope, no_memory):
    figure = nile.plot("log_log", method=method, draws=39)
    drawn = traces(figure)
    assert figure.layout.xaxis.ticktext == ("10", "20", "50")
    fits = {name: np.polyfit(np.log(trace.x), np.log(trace.y), 1) for name, trace in drawn.items()}
    assert fits["Fit"] == pytest.approx(fits["Measured"])
    assert [fits["Fit"][0], fits["H = 0.5"][0]] == pytest.approx([slope, no_memory], abs=1e-6)
    assert list(drawn["Fit"].x) == [8, 82]


def test_the_log_scale_diagram(nile):
    drawn = traces(nile.plot("log_scale_diagram"))
    fitted = drawn["Fitted octaves (95%)"]
    assert list(fitted.x) == list(drawn["Fit"].x) == [3, 4, 5, 6]
    assert np.diff(drawn["Fit"].y) == pytest.approx(2 * 0.32280222)
    # Octave 3 has 81 details; the bias and the variance of a log mean square are then near their limits.
    assert fitted.y[0] == pytest.approx(np.log2(8711.69051) + 1 / (81 * np.log(2)), abs=1e-3)
    assert fitted.error_y.array[0] == pytest.approx(1.96 * np.sqrt(2 / 81) / np.log(2), rel=0.01)


def test_the_spectra_lie_over_their_surrogates():
    returns = lmcore.transform(lmcore.example("sp500"), "returns")
    analysis, result = lmcore.analyze(returns), lmcore.multifractal(returns, 19)
    h, spectrum = (traces(analysis.plot(name, draws=19)) for name in ("generalised_hurst", "singularity_spectrum"))
    assert h["This series"].y[[0, 8]] == pytest.approx([0.55301631, 0.37264224])
    assert h["Surrogates (95%), lower edge"].y == pytest.approx(result.surrogate_h.min(axis=0))
    assert h["Surrogates (95%), upper edge"].y == pytest.approx(result.surrogate_h.max(axis=0))
    assert spectrum["This series"].x[0] - spectrum["This series"].x[8] == pytest.approx(0.317452238)
    assert spectrum["This series"].y[4] == 1
    assert spectrum["Surrogates"].x[::10] - spectrum["Surrogates"].x[8::10] == pytest.approx(result.surrogate_widths)


def test_the_trade_marks_both_rules_and_the_result_is_drawn():
    analysis = lmcore.analyze(LOGS)
    figure = analysis.plot("differencing_tradeoff")
    marks = {shape.label.text.strip(): shape.x0 for shape in figure.layout.shapes[1:]}
    assert marks == {"Order 0.55": 0.55, "ADF rule: 0.2": 0.2}
    d, correlation = (traces(figure)[name].y for name in ("d of the result", "Correlation with the original"))
    assert d[0] == pytest.approx(analysis.results["exact_local_whittle"].d)
    assert correlation[[0, -1]] == pytest.approx([1, LOGS.diff().fillna(0).corr(LOGS)])
    assert analysis.plot("fractional_difference", d=0.4).data[0].y[-1] == pytest.approx(0.022708849)
