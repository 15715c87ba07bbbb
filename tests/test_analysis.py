import pytest

import lmcore
from lmcore.analysis import Analyzer
from lmcore.catalog import CATALOG, Settings
from lmcore.core.result import Result
from tests.support import noise

NILE = lmcore.example("nile_minima")


def test_settings_reach_the_methods_that_take_them():
    results = lmcore.analyze(NILE, q=7, m=60, skip=4).results
    for key in ("lo", "rescaled_variance", "kpss", "phillips_perron"):
        assert results[key].statistic == getattr(lmcore, key)(NILE, q=7).statistic
    for key in (
        "gph",
        "gph_trimmed",
        "local_whittle",
        "exact_local_whittle",
        "hou_perron",
        "local_whittle_noise",
        "qu",
    ):
        assert results[key].d == getattr(lmcore, key)(NILE, m=60).d
    assert results["skip_sampling"] == lmcore.skip_sampling(NILE, skip=4)
    assert results["rescaled_range"].settings["q"] == 0


def test_draws_calibrate_every_test_of_short_memory_and_skip_sampling():
    steps = []
    results = lmcore.analyze(NILE, draws=39, progress=steps.append).results
    calibrated = {key for key, result in results.items() if result.calibrated_pvalue is not None}
    assert calibrated == {key for key, method in CATALOG.items() if method.score} | {"skip_sampling"}
    assert len(calibrated) == 13
    assert steps == sorted(steps)
    assert steps[-1] == 1


def test_moving_m_recomputes_only_what_takes_m_and_matches_a_fresh_run():
    analyzer = Analyzer(NILE)
    before, after = (analyzer.run(Settings(m=m, draws=39)) for m in (40, 60))
    changed = {key for key in CATALOG if before.results[key] is not after.results[key]}
    assert changed - {"kpss"} == {key for key, method in CATALOG.items() if "m" in method.uses}
    assert after.to_json() == lmcore.analyze(NILE, m=60, draws=39).to_json()


@pytest.mark.parametrize(
    ("z", "pvalue", "calibrated", "reading"),
    [
        (3, 0.003, None, "Rejects short memory"),
        (1, 0.3, None, "Does not reject short memory"),
        (3, 0.003, 0.4, "Does not reject short memory: short-run correlation can explain it"),
        (1.8, 0.07, 0.02, "Rejects short memory: simulated short memory rarely goes this far"),
        (-3, 0.003, 0.99, "Rejects short memory, towards anti-persistence"),
        (-0.5, 0.6, 0.01, "Does not reject short memory"),
    ],
)
def test_the_reading_follows_the_calibrated_pvalue_except_for_negative_d(z, pvalue, calibrated, reading):
    assert CATALOG["gph"].reading(Result(z, pvalue, calibrated), 0.05) == reading


@pytest.mark.parametrize("bad", [{"draws": 5}, {"draws": -1}, {"seed": None}, {"level": 5}, {"window": "parzen"}])
def test_bad_settings(bad):
    with pytest.raises(lmcore.InputError, match=next(iter(bad))):
        lmcore.analyze(NILE, **bad)


def test_a_stack_is_refused():
    with pytest.raises(lmcore.InputError, match="one series at a time"):
        lmcore.analyze(noise(2, 100))


def test_a_first_paint_keeps_the_bootstraps_that_a_change_left_alone():
    analyzer = Analyzer(NILE)
    before = analyzer.run(Settings(draws=39))
    quick = analyzer.run(Settings(m=40, draws=39), simulate=False)
    assert quick.pending == ("gph", "gph_trimmed", "local_whittle")
    assert quick.results["gph"].calibrated_pvalue is None
    assert quick.results["lo"] is before.results["lo"]
