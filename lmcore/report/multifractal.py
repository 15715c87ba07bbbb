"""The sentences and the table of multifractal DFA."""

import pandas as pd

from lmcore.core.result import rejects
from lmcore.core.wording import format_number
from lmcore.methods.scaling.multifractal import Multifractal
from lmcore.report.conclusion import Conclusion, sentences
from lmcore.report.differencing import about

QUESTION = "Do large and small fluctuations scale alike?"
IDEA = (
    "In a multifractal series they do not, and its spectrum is wide. Fat tails widen it too, so the width means "
    "nothing by itself. The test compares it with surrogates: the same values, reordered to keep their correlation."
)
READ_SPECTRUM = (
    "One H for all fluctuations would shrink the curve to a point. The test reads only its width, from the end at "
    "moment -4 to the end at moment 4."
)


def conclusion(result: Multifractal, series: pd.Series) -> Conclusion:
    title = "A wider spectrum than chance gives" if rejects(result.pvalue) else "No evidence of multifractality"
    return Conclusion(about(series, title), sentences(result.figures, result.conclusion))


def read_exponents(result: Multifractal) -> str:
    small, large = map(format_number, result.spectrum.h.iloc[[0, -1]])
    return (
        f"Calm stretches (moment -4) scale with h = {small}, and turbulent ones (moment 4) with {large}. "
        "At moment 2, h is the Hurst exponent of DFA."
    )


def spectrum_table(result: Multifractal) -> pd.DataFrame:
    text = result.spectrum.map(format_number)
    columns = {"h": text.h, "Surrogates' h, 95%": text.h_low + " to " + text.h_high, "alpha": text.alpha, "f": text.f}
    return pd.DataFrame(columns).rename_axis("Moment").reset_index()
