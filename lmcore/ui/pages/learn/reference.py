"""The glossary, and the method reference that is drawn from the catalogue."""

import streamlit as st

from lmcore.catalog import CATALOG, QUESTIONS, REFERENCES, Method

GLOSSARY = {
    "Anti-persistence": "d below 0. Moves tend to be undone, often because of one differencing too many.",
    "AR, MA and ARMA": "Short-memory models. AR carries part of each value to the next; MA echoes recent shocks.",
    "ARFIMA": "ARMA with a memory parameter d: the standard model of long memory.",
    "Autocorrelation": "The correlation between values a given number of steps apart. That number is the lag.",
    "Bias": "How far an estimate is from the truth on average.",
    "Calibrated p-value": "A p-value from simulated series like yours that meet the test's assumption.",
    "d": "The memory parameter: 0 for short memory, above 0 for long memory, 1 for a random walk.",
    "Fractional Gaussian noise (FGN)": "A model whose sums look alike at every time scale. Long memory if H > ½.",
    "Hurst exponent (H)": "d + ½. The typical size of a sum of k values grows like k to the power H.",
    "Level shift": "A lasting step in the mean. A few of them make most tests report long memory.",
    "Long memory": "Autocorrelations that fade like a power of the lag, so slowly that their sum is infinite.",
    "Long-run variance": "The variance per value of a long sum, which allows for short-run correlation.",
    "m": "How many of the slowest waves an estimate uses. More bring less spread and more bias.",
    "Monte Carlo error": "The uncertainty in a simulated figure that comes from running only so many replications.",
    "N": "The skip period: the skip-sampling test keeps every N-th value.",
    "p-value": "How often the test's assumption would give a result this extreme. A large one proves nothing.",
    "Periodogram": "How strong the waves of each frequency are in one series. It is a noisy picture of the spectrum.",
    "Power": "How often a test rejects when its assumption is false.",
    "q": "How many lags of correlation a test treats as short memory.",
    "Random walk (unit root)": "The running sum of shocks, d = 1. It has no mean to return to.",
    "RMSE": "Root mean squared error: the typical distance of an estimate from the truth, bias and spread together.",
    "Short memory": "Autocorrelations that fade fast enough to have a finite sum, as exponential decay does.",
    "Size": "How often a test rejects when its assumption is true. It should equal the significance level.",
    "Spectrum": "How a process's variance is shared among frequencies. Under long memory it soars at the slowest.",
    "Spurious long memory": "A d above 0 that comes from something else, such as shifts, a trend or slow short memory.",
    "Stationary": "With a mean, variance and autocorrelations that do not change over time. It needs d below ½.",
    "Volatility": "The size of returns, whatever their sign.",
    "White noise": "Uncorrelated values: no memory at all.",
}


def show_glossary() -> None:
    entries = [f"**{term}.** {meaning}" for term, meaning in GLOSSARY.items()]
    left, right = st.columns(2, gap="medium")
    left.markdown("\n\n".join(entries[: len(entries) // 2]))
    right.markdown("\n\n".join(entries[len(entries) // 2 :]))


def show_methods() -> None:
    st.markdown("Every test and estimator of the dashboard, by the question that it answers.")
    for question in QUESTIONS:
        st.subheader(question, anchor=False)
        for method in CATALOG.values():
            if method.question == question:
                with st.expander(method.title):
                    _describe(method)


def _describe(method: Method) -> None:
    st.markdown(method.idea + (f" It assumes {method.null}." if method.is_test else ""))
    st.latex(method.formula)
    st.markdown(f"**Where it misleads.** {method.misleads}")
    st.caption(f"{method.reference}. {REFERENCES[method.reference]} In Python: `lmcore.{method.id}(x)`.")
