import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg, stats

from lmcore.core.errors import InputError
from lmcore.core.provenance import PRICE_NOTE
from lmcore.core.sample import Sample
from lmcore.models import fit, rank_models
from lmcore.models.whittle import whittle_fit
from lmcore.processes import simulate
from lmcore.sources.examples import example
from lmcore.spectral import theory
from lmcore.spectral.fgn import FgnShape
from tests.support import log_returns, noise, reference

SERIES = {
    "nile_min": example("nile_minima").to_numpy(),
    "sp500_logret": log_returns(),
    "sp500_abs_logret": np.abs(log_returns()),
}
FAMILIES = {"Whittle FGN": "fgn", "Whittle ARFIMA(0,d,0)": "arfima"}
PEERS = reference("peer_values").query("method in @FAMILIES and not settings.str.startswith('log mean')")


def says(model, words):
    return any(words in note for note in model.notes)


@pytest.mark.parametrize(
    "row", list(PEERS.itertuples()), ids=lambda row: f"{row.dataset}-{row.method}-{row.peer}-{row.quantity}"
)
def test_peers_estimates(row):
    model = fit(SERIES[row.dataset], FAMILIES[row.method])
    if row.quantity == "se":
        # longmemo takes the information from a grid of its own, and we from the frequencies used.
        assert model.stderr == pytest.approx(float(row.value), rel=0.05)
    else:
        # The peers weigh the frequency pi differently, and longmemo normalises FGN by a coarse sum.
        tolerance = 1.5e-3 if row.method == "Whittle FGN" and row.peer.startswith("longmemo") else 1e-4
        assert {"d": model.d, "H": model.hurst}[row.quantity] == pytest.approx(float(row.value), abs=tolerance)


@pytest.mark.parametrize(("family", "settings"), [("arfima", "no log term"), ("fgn", "with log term; d")])
def test_reference_estimates(family, settings):
    table = reference("gof_two_sample_values")
    (value,) = table[table.method.str.startswith("whittle") & table.settings.str.contains(settings)].value
    assert fit(SERIES["sp500_abs_logret"], family).d == pytest.approx(value, abs=1e-7)


def test_longmemos_arfima_with_both_parts():
    rows = reference("peer_values").query("dataset == 'nile_min' and method == 'Whittle ARFIMA(1,d,1)'")
    expected, model = rows.set_index("quantity").value.astype(float), fit(SERIES["nile_min"], "arfima", (1, 1))
    assert (model.d, *model.ar, *model.ma) == pytest.approx(expected[["d", "ar1", "ma1"]].tolist(), abs=2e-3)


@pytest.mark.parametrize("d", [-0.49, -0.2, 0.0, 0.3, 0.49])
def test_the_series_for_fgn_is_the_hurwitz_spectrum(d):
    frequencies = np.geomspace(1e-6, np.pi, 200)
    ratio = FgnShape(frequencies)(d) / theory.fgn_spectrum(frequencies, d)
    assert ratio == pytest.approx(ratio[0], rel=1e-9)


@pytest.mark.parametrize(
    ("process", "truth", "order", "expected"),
    [
        ("arfima", {"d": 0.3}, (0, 0), [0.3]),
        ("arfima", {"d": 0.8}, (0, 0), [0.8]),
        ("arfima", {"d": 0.25, "ar": -0.4}, (1, 0), [0.25, -0.4]),
        ("arfima", {"d": 0.3, "ma": 0.4}, (0, 1), [0.3, 0.4]),
        ("arma", {"ar": 0.7, "ma": 0.3}, (1, 1), [0.7, 0.3]),
        ("fgn", {"hurst": 0.8}, (0, 0), [0.3]),
    ],
)
def test_known_parameters_are_recovered_with_honest_errors(process, truth, order, expected):
    models = [fit(x, process, order) for x in simulate(process, 2000, 1, replications=200, **truth)]
    estimates, errors = np.array([model.to_frame()[["estimate", "stderr"]] for model in models]).transpose(2, 0, 1)
    z = (estimates - expected) / errors
    assert np.abs(z.mean(axis=0)).max() < 0.35
    assert z.std(axis=0) == pytest.approx(1, abs=0.15)  # Three standard errors of a deviation from 200 runs.


def test_higher_orders_are_recovered():
    from statsmodels.tsa.arima_process import ArmaProcess

    ar, ma = [0.5, -0.4, 0.3], [0.4, 0.5]
    x = ArmaProcess.from_coeffs(ar, ma).generate_sample(20_000, distrvs=np.random.default_rng(0).standard_normal)
    table = fit(x, "arma", (3, 2)).to_frame()
    assert (np.abs(table.estimate - (ar + ma)) < 3 * table.stderr).all()
    assert table.stderr.max() < 0.05


@pytest.mark.parametrize("n", [128, 701])
@pytest.mark.parametrize("truth", [{"d": 0.0}, {"d": 0.4}, {"d": 0.2, "ar": 0.6, "ma": -0.3}, {"d": 0.3, "ma": -0.8}])
def test_no_point_of_a_dense_grid_beats_the_fit(n, truth):
    x = simulate("arfima", n, 2, replications=10, **truth)
    frequencies = 2 * np.pi * np.arange(1, n) / n
    ordinates = np.abs(np.fft.fft(x)[:, 1:]) ** 2 / (2 * np.pi * n)
    coefficients = np.tanh(np.linspace(-2.64, 2.64, 61))
    gains = np.abs(1 - coefficients[:, None] * np.exp(1j * frequencies)) ** 2
    grid = [
        ((ordinates * (2 * np.sin(frequencies / 2)) ** (2 * d))[:, None] * gains @ (1 / gains).T).min(axis=(1, 2))
        for d in np.linspace(-0.49, 0.49, 50)
    ]
    found = whittle_fit(Sample(x), "arfima", (1, 1)).objective
    assert (found <= np.log(np.min(grid, axis=0) / (n - 1)) + 1e-9).all()


@pytest.mark.parametrize(("family", "order"), [("arfima", (1, 1)), ("arma", (2, 0)), ("fgn", (0, 0))])
def test_a_stack_gives_each_series_own_fit(family, order):
    x = simulate("arfima", 300, 0, replications=5, d=0.2, ar=0.3)
    together = whittle_fit(Sample(x), family, order).parameters
    for k, row in enumerate(x):
        alone = whittle_fit(Sample(row), family, order).parameters
        assert together.shape(np.ones(1))[k] == pytest.approx(alone.shape(np.ones(1)), rel=1e-6)
        assert together.residuals(x)[k] == pytest.approx(alone.residuals(row), abs=1e-5)


def test_volatility_has_two_optima_and_both_are_reported():
    model = fit(SERIES["sp500_abs_logret"], "arfima", (1, 1))
    low, high = sorted((model, *model.rivals), key=lambda one: one.d)
    assert -0.3 < low.d < -0.2
    assert low.ar[0] > 0.99
    assert high.d == pytest.approx(0.5842, abs=0.02)  # longmemo's optimum.
    assert says(model, "does not identify d")


def test_a_clear_case_has_no_rival_and_no_note():
    model = fit(SERIES["nile_min"], "arfima", (0, 1))
    assert (model.rivals, model.notes, model.at_bound, model.differenced) == ((), (), (), False)


@pytest.mark.parametrize("family", ["arfima", "fgn"])
def test_a_wandering_series_is_differenced_and_says_so(family):
    x = 100 * np.exp(np.cumsum(0.01 * noise(1000)))
    model = fit(x, family)
    assert model.d == pytest.approx(1 + fit(np.diff(x), family).d)
    assert model.d == pytest.approx(1, abs=0.08)
    assert model.differenced
    assert says(model, "differences")
    assert PRICE_NOTE in model.notes


def test_estimates_at_a_bound_are_flagged():
    over_differenced = fit(np.diff(noise(1000)), "arfima")
    assert (over_differenced.d, over_differenced.at_bound) == (-0.49, ("d",))
    assert says(over_differenced, "edge")
    assert fit(np.diff(noise(1002), 2), "arma", (0, 1)).at_bound == ("ma1",)
    assert says(fit(np.cumsum(noise(1000)), "arma", (1, 0)), "random walk")


@pytest.mark.parametrize(
    ("family", "order", "d"),
    [("arma", (1, 1), 0.3), ("arfima", (1, 0), 0.3), ("fgn", (0, 0), 0.3), ("arfima", (0, 1), 1.1)],
)
def test_the_likelihood_is_the_normal_density_of_the_changes(family, order, d):
    n = 1400
    x = simulate("arfima", n, 0, d=d)
    model = fit(x, family, order)
    covariance = model.sigma**2 * linalg.toeplitz(model.parameters.autocovariances(n - 1 - model.differenced))
    if not model.differenced:
        covariance = np.diff(np.diff(covariance, axis=0), axis=1)
    factor = stats.Covariance.from_cholesky(np.linalg.cholesky(covariance))
    density = stats.multivariate_normal(np.full(n - 1, model.mean * model.differenced), factor).logpdf(np.diff(x))
    assert model.log_likelihood == pytest.approx(density, abs=1e-6)
    assert model.bic - model.aic == pytest.approx((np.log(n - 1) - 2) * (sum(order) + (family != "arma") + 1))


@pytest.mark.parametrize(
    ("process", "truth", "names"),
    [
        ("white_noise", {}, {"White noise"}),
        ("arma", {"ar": 0.95}, {"AR(1)"}),
        ("arfima", {"d": 0.35}, {"ARFIMA(0,d,0)", "Fractional Gaussian noise"}),
        ("arfima", {"d": 0.7}, {"ARFIMA(0,d,0)"}),
    ],
)
def test_the_ranking_mostly_finds_the_true_model(process, truth, names):
    winners = [rank_models(x)[0].name for x in simulate(process, 1000, 3, replications=8, **truth)]
    assert sum(name in names for name in winners) >= 6


def test_the_ranking_is_sorted_and_reports_progress():
    done = []
    scores = [model.aic for model in rank_models(SERIES["nile_min"], "aic", done.append)]
    assert scores == sorted(scores)
    assert done[-1] == 1


@settings(max_examples=15)
@given(st.floats(-10, 10), st.floats(-1e3, 1e3), st.sampled_from([-1, 1]))
def test_level_and_scale_change_no_estimate(power, shift, sign):
    x, scale = SERIES["nile_min"] / 100, 10**power
    model, moved = fit(x, "arfima", (1, 0)), fit(sign * scale * (x + shift), "arfima", (1, 0))
    assert (moved.d, *moved.ar, moved.stderr) == pytest.approx((model.d, *model.ar, model.stderr), abs=1e-6)
    assert moved.sigma == pytest.approx(scale * model.sigma, rel=1e-6)


@pytest.mark.parametrize(
    "x",
    [
        np.r_[np.zeros(900), noise(100)],
        np.tile([1.0, -1.0], 100),
        np.sin(np.arange(240) * np.pi / 6),
        np.arange(200.0) ** 2,
        np.eye(1, 200, 50)[0],
        np.cumsum(np.cumsum(noise(500))),
        noise(32),
    ],
    ids=["zeros", "alternating", "sine", "parabola", "spike", "twice summed", "shortest"],
)
def test_odd_series_give_finite_numbers(x):
    from lmcore.methods.adequacy.goodness_of_fit import goodness_of_fit

    for model in (*rank_models(x), fit(x, "arfima", (3, 3))):
        numbers = [model.bic, *(test.statistic for test in goodness_of_fit(model).values())]
        assert np.isfinite([*numbers, *model.forecast(5).to_numpy().ravel(), *model.to_frame().stderr]).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("garch",), "must be one of"),
        (("arma", (4, 0)), "from 0 to 3"),
        (("arma", (1, -1)), "from 0 to 3"),
        (("arfima", (1, 0, 1)), "pair"),
        (("arfima", 1), "pair"),
        (("fgn", (1, 0)), "no AR or MA part"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        fit(noise(100), *arguments)


def test_a_stack_is_refused():
    with pytest.raises(InputError, match="one series at a time"):
        fit(noise(2, 100))


def test_a_long_series_ends_on_the_optimum_of_the_whole_periodogram():
    n = 40_000  # Long enough for the search to pass through finer bins.
    sample = Sample(simulate("arfima", n, 0, d=0.3, ar=0.5, ma=0.3))
    model, weights = fit(sample, "arfima", (1, 1)), np.append(np.full(n // 2 - 1, 2), 1)

    def objective(point):
        return np.log(
            sample.periodogram / theory.arfima_spectrum(sample.frequencies, point[0], point[1:2], point[2:]) @ weights
        )

    found = np.array([model.d, *model.ar, *model.ma])
    assert all(objective(found) < objective(found + step) for step in 1e-4 * np.vstack((np.eye(3), -np.eye(3))))
