"""Results and fits in a terminal and a notebook."""

import pickle
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats
from statsmodels.tsa.stattools import acf

import lmcore
from lmcore.catalog import CATALOG
from lmcore.core.sample import as_sample
from tests.support import noise

NILE = lmcore.example("nile_minima")


def test_a_result_prints_its_null_its_numbers_and_its_interval():
    result = lmcore.Result(2.5, 0.0124, 0.04, d=0.3, stderr=0.1, settings={"m": 25}, notes=("Mind.",), method="gph")
    assert repr(result).splitlines() == [
        "Log-periodogram (GPH)",
        "  Null hypothesis: short memory",
        "  Statistic: 2.500",
        "  p-value: 0.012",
        "  Calibrated p-value: 0.040",
        "  d: 0.30 (95% interval 0.10 to 0.50)",
        "  Reading at 5%: Rejects short memory",
        "  Settings: m = 25",
        "  Note: Mind.",
    ]
    assert "0.30 (95% interval 0.10 to 0.50)" in result._repr_html_()


def test_text_stays_text_in_a_notebook():
    for shown in (lmcore.Result(notes=("<b>mine</b>",)), replace(lmcore.fit(NILE), notes=("<b>mine</b>",))):
        assert "&lt;b&gt;mine&lt;/b&gt;" in shown._repr_html_()


@pytest.mark.parametrize("key", CATALOG)
def test_every_result_names_its_method_compares_and_pickles(key):
    function = CATALOG[key].function
    for x in (noise(400), noise(5, 400)):
        result = function(x)
        assert repr(result).startswith(CATALOG[key].title)
        assert len(repr(result).splitlines()) < 12
        assert result == function(x) == pickle.loads(pickle.dumps(result))
        assert result != function(x**2)
        assert all(note.code != "remark" for note in result.notes)


PAIR = pd.DataFrame({"<b>mine</b>": noise(1000), "other": noise(1000, seed=1)})
MAKERS = {
    "Analysis": lmcore.analyze,
    "Verdict": lmcore.diagnose,
    "Model": lmcore.fit,
    "Result": lmcore.gph,
    "MemoryChange": lmcore.memory_change,
    "MeanInterval": lmcore.mean_interval,
    "Trend": lmcore.trend,
    "LevelShift": lmcore.level_shift,
    "Multifractal": partial(lmcore.multifractal, draws=19),
    "EqualMemory": lambda x: lmcore.equal_memory(PAIR.assign(other=x)),
    "Cointegration": lambda x: lmcore.cointegration(PAIR.assign(other=x)),
}
NO_ANSWERS = {"InputError", "Note", "Study"}  # A study is a set of tables.


@pytest.mark.parametrize("name", [name for name in lmcore.__all__ if name[0].isupper() and name not in NO_ANSWERS])
def test_every_kind_of_answer_is_at_home_in_a_notebook(name):
    x = PAIR["other"].rename("<b>mine</b>")
    answer = MAKERS[name](x)
    assert type(answer) is getattr(lmcore, name)
    assert answer == MAKERS[name](x) == pickle.loads(pickle.dumps(answer))
    assert answer != MAKERS[name](x**3 + x.shift(fill_value=0))
    assert 1 < len(repr(answer).splitlines()) < 16
    assert "<table>" in answer._repr_html_()
    assert "<b>mine" not in answer._repr_html_()


def test_a_fit_prints_each_estimate_with_its_interval():
    # longmemo finds d = 0.399 with a standard error of 0.030.
    assert repr(lmcore.fit(NILE)) == "ARFIMA(0,d,0), fitted to 663 values\n  d: 0.40 (95% interval 0.34 to 0.46)"


def test_intervals_of_a_fit_are_normal_ones():
    model = lmcore.fit(NILE, "arfima", (1, 0))
    table = model.conf_int(0.9)
    assert table.loc["d"].tolist() == pytest.approx(stats.norm.interval(0.9, model.d, model.stderr))
    assert table.loc["ar1"].tolist() == pytest.approx(stats.norm.interval(0.9, *model.ar, *model.ar_stderr))


def test_a_fit_compares_by_value_and_pickles_without_its_samples_caches():
    sample = as_sample(NILE)
    sample.shared("not for pickle", lambda: lambda: None)
    model = lmcore.fit(sample, "arfima", (1, 1))
    copy = pickle.loads(pickle.dumps(model))
    assert copy == model == lmcore.fit(NILE, "arfima", (1, 1))
    assert len({copy, model}) == 1
    assert (copy.bic, [note.code for note in copy.notes]) == (model.bic, ["not_identified", "cancelling_roots"])
    assert model != lmcore.fit(-NILE, "arfima", (1, 1))
    assert model != "a model"


def test_the_plots_of_a_fit_draw_its_numbers():
    x = lmcore.simulate("arma", 2000, seed=0, ar=0.6)
    model = lmcore.fit(x, "arma", (1, 0))
    (ar,) = model.ar

    def line(figure):
        return next(trace for trace in reversed(figure.data) if trace.name == "AR(1)")

    spectrum = line(model.plot())
    gain = np.abs(signal.freqz(1, [1, -ar], 2 * np.pi * np.array(spectrum.x))[1]) ** 2
    assert spectrum.y == pytest.approx(model.sigma**2 * gain / (2 * np.pi))
    correlations = model.plot("autocorrelations")
    assert correlations.data[0].y[:5] == pytest.approx(acf(x, nlags=5)[1:])
    assert line(correlations).y[:5] == pytest.approx(ar ** np.arange(1, 6), abs=0.005)
    expected = model.mean + (x[-1] - model.mean) * ar ** np.arange(1, 8)
    assert line(model.plot("forecast", steps=7)).y[-7:] == pytest.approx(expected)
    with pytest.raises(lmcore.InputError, match="spectrum, autocorrelations, forecast"):
        model.plot("residuals")
