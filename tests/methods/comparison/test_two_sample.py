import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lmcore.core.errors import InputError
from lmcore.core.sample import Sample
from lmcore.methods.comparison import two_sample_law
from lmcore.methods.comparison.two_sample import LOW_POWER_NOTE, compare
from lmcore.methods.comparison.two_sample_lags import short_run_integral
from lmcore.methods.comparison.two_sample_law import ratio_tail
from lmcore.methods.estimation.fexp import fexp
from lmcore.processes import simulate, simulate_pair
from lmcore.report.comparison.two_sample import reading
from tests.support import log_returns, noise, reference

X, Y = np.abs(log_returns("sp500")), np.abs(log_returns("nasdaq"))
TABLE = reference("gof_two_sample_values")


def expected(settings):
    rows = TABLE[(TABLE.method == "two-sample V/S") & TABLE.settings.str.fullmatch(settings)]
    return dict(zip(rows.quantity, rows.value, strict=True))


def versions(q):
    return {
        "T": compare(X, Y, q, dependent=False),
        "Tdep": compare(X, Y, q, order_free=False),
        "Tdep_swapped": compare(Y, X, q, order_free=False),
        "symmetric": compare(X, Y, q),
    }


def pvalue_of(t, d):
    return 2 * ratio_tail((t + np.sqrt(t**2 - 4)) / 2, d)


def dated(start, n, step="D", seed=0):
    return pd.Series(noise(n, seed=seed), pd.date_range(start, periods=n, freq=step))


def test_reference_statistics_at_a_given_q():
    values, results = expected("q=20"), versions(20)
    for name in ("T", "Tdep", "Tdep_swapped"):
        assert results[name].statistic == pytest.approx(values[name], rel=1e-8)
        assert pvalue_of(results[name].statistic, 0.4) == pytest.approx(expected("q=20; d.*")[f"p_{name}"], rel=1e-6)
    assert results["symmetric"].statistic == pytest.approx(values["Rdep_swapped"], rel=1e-8)
    correlation = values["S12"] / np.sqrt(values["S1"] * values["S2"])
    assert results["T"].details["long_run_correlation"] == pytest.approx(correlation, rel=1e-8)
    assert results["T"].details["ratio"] == pytest.approx(values["R"], rel=1e-8)


def test_reference_values_at_the_automatic_q():
    values = expected("automatic.*")
    for name, result in versions(None).items():
        assert result.pvalue == pytest.approx(values[f"p_{name}"], rel=1e-6)
        assert (result.settings["q"], result.d) == (values["q"], values["d"])
        assert "above 0.49" in result.notes[0]
    for k, series in enumerate((X, Y), 1):
        estimate = fexp(series)
        assert (estimate.d, estimate.settings["cosines"]) == pytest.approx((values[f"d{k}"], values[f"fexp_order{k}"]))
        assert short_run_integral(Sample(series), estimate.d, 0.49) == pytest.approx(values[f"I{k}"], rel=1e-6)


@pytest.mark.parametrize(
    "row", list(TABLE.query("method == 'two-sample null law'").itertuples()), ids=lambda row: row.settings
)
def test_reference_quantiles(row):
    d, level = float(row.settings.split(";")[0][2:]), float(row.quantity.split("_")[-1])
    # We discretise the bridge at 256 points, so the finer rows differ by the error of that.
    assert pvalue_of(row.value, d) == pytest.approx(level, rel=1e-5 if "N=256" in row.settings else 3e-3)


def test_the_law_between_hundredths_matches_its_own_computation_there():
    ratios = np.array([1.3, 4.0, 20.0])
    direct = np.exp(two_sample_law._log_tail.__wrapped__(23.4)(np.log(ratios)))
    assert ratio_tail(ratios, 0.234) == pytest.approx(direct, rel=5e-4)


def test_the_law_is_symmetric_and_falls_to_its_floor():
    tail = ratio_tail(np.geomspace(1e-6, 1e6, 601), 0.17)
    assert tail + tail[::-1] == pytest.approx(1)
    assert (np.diff(tail) < 1e-12).all()
    assert 0 < tail[-1] < 1e-10


def test_the_integral_has_its_closed_form_under_ar1():
    sample = Sample(simulate("arma", 20_000, 0, ar=0.6))
    phi = sample.autocovariances(1)[1] / sample.variance
    assert short_run_integral(sample, 0.0, 0.0) == pytest.approx(-4 * np.pi * phi / (1 - phi**2), rel=1e-8)


def test_fexp_is_centred_on_d_with_the_known_spread():
    result = fexp(simulate("arfima", 4096, 0, replications=400, d=0.2))
    assert result.d.mean() == pytest.approx(0.2, abs=0.015)
    assert np.mean(np.abs(result.d - 0.2) < 1.96 * result.stderr) == pytest.approx(0.95, abs=0.04)


@pytest.mark.parametrize(("dependent", "mixing"), [(False, 0.0), (True, 0.25)])
def test_equal_memory_is_rejected_about_one_time_in_twenty(dependent, mixing):
    x, y = simulate_pair(2048, 0, replications=600, d1=0.2, d2=0.2, mixing=mixing, ar1=0.4)
    assert 0.015 < np.mean(compare(x, y, dependent=dependent).pvalue < 0.05) < 0.075


def test_only_the_order_free_version_has_power_in_both_orders():
    short, long = simulate_pair(4096, 0, replications=100, d1=0.0, d2=0.4, mixing=0.45)
    assert np.mean(compare(long, short, order_free=False).pvalue < 0.05) > 0.95
    assert np.mean(compare(short, long, order_free=False).pvalue < 0.05) < 0.05
    assert np.mean(compare(short, long).pvalue < 0.05) > 0.95
    assert "the second series looks more persistent" in reading(compare(short[0], long[0]))


def test_a_stack_gives_each_pairs_own_result():
    x, y = simulate_pair(500, 0, replications=6, d1=0.1, d2=0.3, ar1=0.6)
    together, alone = compare(x, y), [compare(*pair) for pair in zip(x, y, strict=True)]
    assert together.pvalue == pytest.approx([result.pvalue for result in alone])
    assert together.settings["q"].tolist() == [result.settings["q"] for result in alone]


@settings(max_examples=20)
@given(st.floats(-10, 10), st.floats(-1e3, 1e3), st.sampled_from([-1, 1]))
def test_order_level_and_scale_change_nothing(power, shift, sign):
    x, y = X[:600] * 100, Y[:600]
    assert compare(y, sign * 10**power * (x + shift)).pvalue == pytest.approx(compare(x, y).pvalue, rel=1e-6)


def test_a_non_rejection_says_that_power_is_low():
    result = compare(X, Y)
    assert LOW_POWER_NOTE in result.notes
    assert "little power" in reading(result)


def test_dated_series_are_aligned_and_the_loss_is_reported():
    x, y = dated("2000-01-01", 400), dated("2000-02-01", 400, seed=1).drop(pd.Timestamp("2000-06-01"))
    result, common = compare(x, y), x.index.intersection(y.index)
    assert result.statistic == compare(x[common].to_numpy(), y[common].to_numpy()).statistic
    assert "368 common dates" in result.notes[0]
    assert "dropped 32 values of the first series and 31 of the second" in result.notes[0]


def test_separate_periods_are_cut_to_one_length():
    x, y = dated("2000-01-01", 400), dated("2005-01-01", 300, seed=1)
    result = compare(x, y)
    assert result.statistic == compare(x.to_numpy()[:300], y.to_numpy()).statistic
    assert "the first lost the 100 values" in result.notes[0]


@pytest.mark.parametrize(
    ("x", "y", "options", "message"),
    [
        (noise(200), noise(201), {}, "200 and 201 values"),
        (noise(96), noise(96, seed=1), {}, "at least 97"),
        (noise(200), 3 - 2 * noise(200), {}, "multiple of the other"),
        (noise(200), np.ones(200), {}, "constant"),
        (noise(200), noise(200, seed=1), {"q": 51}, "from 0 to 50"),
        (noise(200), noise(200, seed=1), {"dependent": "no"}, "True or False"),
        (dated("2000-01-01", 400), dated("2000-01-01", 400, "MS"), {}, "same step"),
        (dated("2000-01-01", 200), dated("2000-07-01", 200), {}, "18 dates in common"),
        (dated("2000-01-01", 200), dated("2000-01-01", 200).iloc[[0, *range(200)]], {}, "repeat"),
        (dated("2000-01-01", 200), dated("2000-01-01", 200).tz_localize("UTC"), {}, "time zone"),
    ],
)
def test_bad_input_is_refused(x, y, options, message):
    with pytest.raises(InputError, match=message):
        compare(x, y, **options)
