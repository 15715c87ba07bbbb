"""Open a link, and describe the view that it leads to. Between them the links hold every parameter of 1.0.0."""

import gc
from dataclasses import asdict, dataclass
from pathlib import Path
from unittest import mock
from urllib.parse import parse_qsl

from streamlit.testing.v1 import AppTest

import lmcore
from lmcore.ui.shared import state
from lmcore.ui.shared.view import View
from tests.support import noise
from tests.yahoo_server import loopback_yahoo

APP = Path(lmcore.__file__).parent.parent / "app.py"
_NILE = "example=nile_minima&transform=none&draws=0"
_PRICES = "example=sp500&transform=abs_returns&start=2016&draws=0"
_STUDY = "Lab?lab_section=study&study=white_noise+arfima,d:0.2&study_n=100+250&study_methods=lo+gph"

LINKS = [
    "?example=nasdaq&transform=squared_returns&start=2015-03&end=2018-06-15&q=7&m=60&skip=4&exponent=0.6&level=0.1"
    "&draws=0&seed=5&bootstrap=sieve&window=bartlett&trim=2&scale=9&stderr=asymptotic",
    "?example=el_nino&transform=none&draws=0",
    "?ticker=^GSPC&interval=weekly&transform=returns&draws=0",
    "?source=file&transform=none&draws=0",
    "Tests?sim=arfima,n:300,seed:4,d:0.2,ar:0.3/0.1,shift:1,shift_at:0.25&transform=none&draws=0&test=lo",
    "Real_or_spurious?example=us_cpi&transform=returns&draws=0&skip=3",
    f"Stability?{_NILE}&span=300",
    f"Models?{_NILE}&model=arma&ar_order=2&ma_order=1&criterion=aic&kernel=tukey&bandwidth=9&steps=20",
    f"Models?{_NILE}&model=white_noise&signs=False",
    f"Compare?{_PRICES}&against=example&second_example=vix&second_transform=returns&dependent=False",
    f"Compare?{_PRICES}&against=ticker&second_ticker=^GSPC",
    f"Compare?{_NILE}&against=period&split=300",
    "Compare?view=screen&examples=nile_flow,us_cpi&periods=1900:1970&screen_transform=none",
    "Compare?view=screen&screen=ticker&tickers=^GSPC",
    "Lab?lab=fgn,n:200,seed:3,hurst:0.7",
    f"{_STUDY}&study_replications=100&study_level=0.1&study_seed=2&study_q=3&study_m=20&study_skip=4&study_view=power"
    "&study_null=white_noise&study_alternative=arfima,d:0.2&study_length=100",
    "Lab?lab_section=replicate&paper=fu&paper_seed=7",
    "Learn?looks_d=0.2",
    "Learn?lesson=power_law&law_d=0.3",
    "Learn?lesson=bandwidth&lesson_m=64",
    "Learn?lesson=lags&lesson_q=5",
    "Learn?lesson=impostors&lesson_skip=4",
    "Learn?lesson=volatility&returns_view=Returns",
    "Learn?lesson=game&deal=3",
]


@dataclass
class Opened:
    """`values` holds what the page took each parameter for, as link text; `view` the series and its settings."""

    app: AppTest
    values: dict
    view: dict


PARAMETERS = {}
"""Every parameter that an opened page has read, by name."""


def opened(link):
    page, _, query = link.partition("?")
    values, view = {}, {}
    get, start_view = state.Parameter.get, View.__init__

    def read(parameter):
        value = get(parameter)
        PARAMETERS[parameter.name], values[parameter.name] = parameter, str(value)
        return value

    def show(self, *arguments, **more):
        start_view(self, *arguments, **more)
        series = self.analyzer.series
        view.update({"n": len(series), "sum of squares": f"{(series**2).sum():.8g}", **asdict(self.settings)})

    app = AppTest.from_file(str(APP), default_timeout=300)
    app.query_params.update(parse_qsl(query))
    with loopback_yahoo(), mock.patch.object(state.Parameter, "get", read), mock.patch.object(View, "__init__", show):
        (app.switch_page(f"pages/{page}.py") if page else app).run()
        if ("source", "file") in parse_qsl(query) and not view:  # The page waits for the upload.
            app.file_uploader[0].set_value(("mine.csv", "\n".join(map(str, noise(100))).encode(), "text/csv")).run()
    return Opened(app, values, view)


def parameters():
    """Those that the pages opened so far have read, and those that their modules define for other occasions."""
    defined = {each.name: each for each in gc.get_objects() if issubclass(type(each), state.Parameter) and each.name}
    return defined | PARAMETERS


def parsed(parameter, text):
    """What a parameter makes of a link's text: a plain value as it is, and any other as text."""
    value = parameter.parse(text)
    if isinstance(value, tuple):
        return " ".join(map(str, value))
    return value if isinstance(value, str | float | int) else str(value)
