"""The Lab's Replicate section, through Streamlit's AppTest."""

import pytest

from lmcore.studies.replication import PAPERS, replicate
from tests.ui.pages.test_pages import link, opened, ran, words


def section(**more):
    return opened("pages/Lab.py", lab_section="replicate", **more)


def scores(app):
    return [each.value for each in app.subheader if "agree" in each.value]


def run_button(app):
    return next((button for button in app.button if button.label == "Rerun the tables"), None)


@pytest.mark.parametrize("name", PAPERS)
def test_a_paper_waits_for_the_button_and_then_shows_the_librarys_counts(name, tiny_papers):
    app = section(paper=name, paper_seed="3")
    assert not scores(app)
    ran(run_button(app).click())
    expected = replicate(name, seed=3)
    outcomes = expected.to_frame()["outcome"]
    agree, differ = ((outcomes == outcome).sum() for outcome in ("agrees", "differs"))
    (score,) = scores(app)
    assert score.startswith(f"{agree:,} of {agree + differ:,} cells agree")
    assert ("rerun" in score) == (name != "fu")
    assert f"published figure: {expected.counts().published} agree" in words(app.main.expander[0])
    shown = expected.having("agrees", "differs", "not comparable")
    assert len(app.dataframe[-1].value) == len(shown)
    assert all(text in words(app) for text in expected.explanations(shown).values())


def test_results_belong_to_their_paper_and_seed(tiny_papers):
    app = ran(run_button(section()).click())
    counts = scores(app)
    ran(app.radio(key="control_paper").set_value("fu"))
    assert link(app)["paper"] == "fu"
    assert not scores(app)
    ran(app.radio(key="control_paper").set_value("boutahar"))
    assert (scores(app), run_button(app)) == (counts, None)
    ran(app.number_input(key="control_paper_seed").set_value(1))
    assert not scores(app)


def test_a_bad_link_falls_back_with_a_notice():
    app = section(paper="hurst", paper_seed="-1")
    assert len(app.warning) == 2
    assert app.radio(key="control_paper").value == "boutahar"
