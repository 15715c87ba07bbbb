"""The numbers and readings of fitted models, of a comparison and of a screen."""

import numpy as np
import pytest
from scipy import stats

import lmcore
from lmcore.report import models, screen
from lmcore.report.comparison import two_sample
from tests.support import noise

NILE = lmcore.example("nile_minima")


def test_a_models_estimates_are_longmemos():
    """R's longmemo finds d = 0.399. The standard error is that of a regression on the score of d."""
    score = -2 * np.log(2 * np.sin(np.pi * np.arange(1, 332) / 663))
    stderr = 1 / (np.sqrt(331) * score.std())
    table = models.estimate_cells(lmcore.fit(NILE)).set_index("Parameter").astype(float)
    assert table.loc["Memory (d)"].tolist() == pytest.approx([0.399, stderr], abs=0.0005)
    assert table.loc["Hurst exponent (H)"].tolist() == pytest.approx([0.899, stderr], abs=0.0005)


def test_white_noise_has_the_textbook_mean_spread_and_criteria():
    x = 5 + 2 * noise(200)
    sigma = x.std(ddof=1)
    covariance = sigma**2 * (2 * np.eye(199) - np.eye(199, k=1) - np.eye(199, k=-1))
    deviance = -2 * stats.multivariate_normal(cov=covariance).logpdf(np.diff(x))
    assert models.scale_line(lmcore.fit(x, "white_noise")) == (
        f"Mean {x.mean():.4g} · standard deviation of the shocks {sigma:.4g} · "
        f"AIC {deviance + 2:.1f} · BIC {deviance + np.log(199):.1f}"
    )


@pytest.mark.parametrize(("family", "reading"), [("white_noise", "Rejects the model"), ("fgn", "Does not reject")])
def test_the_nile_rejects_white_noise_and_not_fractional_noise(family, reading):
    results = lmcore.goodness_of_fit(lmcore.fit(NILE, family))
    table = models.fit_cells(results, 0.05)
    assert set(table["Reading"]) == {reading}
    assert table["z"].astype(float).tolist() == pytest.approx([one.statistic for one in results.values()], abs=0.005)


def test_the_ranking_counts_points_from_the_best():
    white, fractional = lmcore.fit(NILE, "white_noise"), lmcore.fit(NILE)
    ranks = models.Ranking({white: 0.0, fractional: 0.4}, "bic")
    gap = f"{white.bic - fractional.bic:.1f}"
    assert models.ranking_cells(ranks, 0.05) == {
        "Model": ["ARFIMA(0,d,0)", "White noise"],
        "Points behind": ["0.0", gap],
        "Memory (d)": ["0.40", "short"],
        "Test of fit": ["passes\u00a0(p\u00a0=\u00a00.400)", "fails\u00a0(p\u00a0<\u00a00.001)"],
    }
    assert f"White noise, is {gap} points behind: a clear gap." in models.ranking_conclusion(ranks, 0.05).text


def test_a_comparison_names_the_more_persistent_series():
    strong, none = lmcore.simulate("arfima", 4000, 0, d=0.4), noise(4000, seed=1)
    assert "the first series looks more persistent" in two_sample.reading(lmcore.compare(strong, none))
    assert "the second series looks more persistent" in two_sample.reading(lmcore.compare(none, strong))


def test_a_screens_row_is_the_headline_of_its_series():
    """pyelw gives d = 0.41 at m = 68, where the standard error is 0.067."""
    (row,) = screen.readable(lmcore.screen({"Nile": NILE})).to_dict("records")
    cells = [row[name] for name in ("Series", "Verdict", "d", "95% interval", "H", "Values")]
    assert cells == ["Nile", "Long memory", "0.41", "0.28 to 0.54", "0.91", "663"]
