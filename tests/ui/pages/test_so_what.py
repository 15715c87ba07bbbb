"""The pages So what? and Stability, through Streamlit's AppTest."""

from tests.ui.pages.test_pages import opened, words
from tests.ui.pages.test_scaling import reproduced
from tests.ui.shown import figures


def test_so_what_answers_three_questions_and_its_code_repeats_them(capsys):
    app = opened("pages/So_what.py", example="nile_minima")
    for figure in (
        "**1,148 ± 160**",
        "**1,148 ± 7**",
        "p\u00a0=\u00a00.286",
        "t\u00a0=\u00a06.9",
        "The shift may be chance",
    ):
        assert figure in words(app)
    assert len(figures(app)) == 3
    reproduced(app)
    assert "0.286" in capsys.readouterr().out


def test_so_what_refuses_a_short_series_with_the_cause():
    assert "at least 100 values" in opened("pages/So_what.py", example="nile_flow", end="1950").error[0].value


def test_stability_leads_with_the_test_and_its_code_repeats_the_windows():
    app = opened("pages/Stability.py", example="nile_minima", span="100")
    assert app.subheader[0].value == "The memory seems to have changed after 721"
    rolling = reproduced(app)["rolling"]
    assert f"give {rolling.d.min():.2f} to {rolling.d.max():.2f}" in words(app)
