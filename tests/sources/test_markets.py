import pytest
from click.testing import CliRunner

import lmcore
from lmcore.cli import main
from lmcore.core.errors import InputError
from lmcore.sources.markets import MARKETS, one_market, ticker_for, tickers_for
from tests.yahoo_server import loopback_yahoo


@pytest.mark.parametrize(
    ("typed", "ticker"),
    [
        ("DAX", "^GDAXI"),
        (" s&p500 ", "^GSPC"),
        ("germany", "^GDAXI"),
        ("Hang seng", "^HSI"),
        ("gold", "GC=F"),
        ("EUR/USD", "EURUSD=X"),
        ("^gdaxi", "^GDAXI"),
        ("ge", "GE"),
        ("cop", "COP"),
        ("brk-b", "BRK-B"),
        ("$dow", "DOW"),
    ],
)
def test_a_name_gives_its_ticker_and_a_ticker_stays(typed, ticker):
    assert ticker_for(typed) == ticker


def test_every_market_is_found_by_each_of_its_names():
    for market in MARKETS.values():
        assert {ticker_for(name) for name in (market.name, market.ticker, *market.aliases)} == {market.ticker}


def test_several_are_parted_by_commas_or_spaces():
    assert tickers_for("dax, Hang Seng,, aapl msft gold, ^GDAXI") == ["^GDAXI", "^HSI", "AAPL", "MSFT", "GC=F"]


def test_a_search_lists_every_match_and_a_command_needs_one():
    assert [market.ticker for market in lmcore.find_markets("india")] == ["^BSESN", "^NSEI"]
    assert lmcore.find_markets("") == []
    with pytest.raises(InputError, match="fits BSE Sensex, Nifty 50"):
        one_market("india")
    with pytest.raises(InputError, match="Give its Yahoo ticker"):
        one_market("Atlantis")


@pytest.mark.parametrize(("option", "asked"), [("--market", "^GDAXI"), ("--ticker", "DAX")])
def test_a_command_reads_a_name_only_as_a_market(option, asked):
    with loopback_yahoo() as yahoo:
        result = CliRunner().invoke(main, ["mean", option, "DAX", "--transform", "range_volatility"])
    assert result.exit_code == 0
    assert set(yahoo.requests) == {asked}
