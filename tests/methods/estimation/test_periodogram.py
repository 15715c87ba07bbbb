import re

import numpy as np
import pytest

import lmcore
from tests.support import PEER_SERIES, SP500, noise, reference_groups


@pytest.mark.parametrize(
    ("dataset", "method", "settings", "expected"),
    reference_groups("boutahar_fu_values", "GPH", "GPHT", "local_whittle"),
)
def test_reference_values(dataset, method, settings, expected):
    options = {"m": None if "Hurvich-Deo" in settings or "automatic" in settings else int(expected["m"])}
    options["stderr"] = "asymptotic" if "se=asymptotic" in settings else "finite"
    if bounds := re.search(r"bounds=\[(.*),(.*)\]", settings):
        options["bounds"] = tuple(map(float, bounds.groups()))
    function = {"GPH": lmcore.gph, "GPHT": lmcore.gph_trimmed, "local_whittle": lmcore.local_whittle}[method]
    result = function(SP500[dataset], **options)
    assert result.settings["m"] == expected["m"]
    found = (result.d, result.stderr, result.statistic, result.pvalue)
    assert found == pytest.approx([expected[key] for key in ("d", "se", "statistic", "p_value")], rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("dataset", "method", "settings", "expected"), reference_groups("peer_values", "GPH", "local Whittle")
)
def test_peers(dataset, method, settings, expected):
    m = int(re.search(r"\bm=(\d+)", settings)[1])
    if method == "GPH":
        result = lmcore.gph(PEER_SERIES[dataset], m)
        assert result.d == pytest.approx(expected["d"], abs=1e-6)
        if "se_asymptotic" in expected:
            assert result.stderr == pytest.approx(expected["se_asymptotic"], abs=1e-6)
    else:
        assert lmcore.local_whittle(PEER_SERIES[dataset], m).d == pytest.approx(expected["d"], abs=1e-5)


def test_local_whittle_says_where_its_theory_ends():
    assert any("theory" in note for note in lmcore.local_whittle(noise(1000).cumsum()).notes)


def test_a_zero_ordinate_is_refused():
    with pytest.raises(lmcore.InputError, match="repeats exactly"):
        lmcore.gph(np.tile([1.0, 4, 2, 8], 50))
