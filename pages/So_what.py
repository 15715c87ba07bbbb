"""So what?: the average, the trend and a level shift, allowing for memory."""

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.report.conclusion import attempt
from lmcore.report.so_what.consequences import consequences
from lmcore.report.so_what.overall import cautions, read_overall
from lmcore.report.so_what.sections import sections
from lmcore.report.tables import unbroken
from lmcore.ui.shared import shell, show
from lmcore.ui.shared.text import show_error, show_notes

view = shell.series_page("So what?", uses=("level", "seed"))
analyzer, level, seed = view.analyzer, view.settings.level, view.settings.seed
with st.spinner("Allowing for memory"):
    found = analyzer.remember(
        ("so what", level, seed),
        lambda: attempt(lambda: consequences(analyzer.series, analyzer.sample, analyzer.verdict, level, seed)),
    )
if isinstance(found, InputError):
    show_error(found)
    st.stop()

show.page().covers = "consequences"
overall = read_overall(found)
show.answer(overall.title, overall.text)
for section in sections(found).values():
    conclusion = section.conclusion
    with st.container(border=True):
        words, picture = st.columns(2)
        with words, st.container(gap="xsmall"):
            show.say(f"{section.question} **{conclusion.title}.**")
            show.say("  \n".join(f"{name}: **{unbroken(figure)}**" for name, figure in conclusion.figures.items()))
            show.say(conclusion.text)
        if section.figure:
            with picture:
                show.chart(section.figure, section.question)
show_notes(note for note in cautions(found) if note.step != "repair")  # Those stand above, with their button.

with st.container(horizontal=True):
    lesson = "Why a trend that looks certain may not be"
    st.page_link("pages/Learn.py", label=lesson, icon=":material/school:", query_params={"lesson": "trend"})
    study = {"lab_section": "analyses", "analysis": "trend"}
    st.page_link(
        "pages/Lab.py", label="How often these answers are right", icon=":material/science:", query_params=study
    )
show.code(
    view.code(),
    f"print(lmcore.mean_interval(x, {1 - level:g}))",
    f"print(lmcore.trend(x, {1 - level:g}))",
    f"print(lmcore.level_shift(x, seed={seed}))",
    view.analysis_code(),
    'analysis.plot("trend")  # Or "mean", or "level_shift".',
)
