"""Well-known markets by their plain names, so that nobody needs to know Yahoo's symbols."""

import re
import unicodedata
from dataclasses import dataclass

from lmcore.core.errors import InputError


@dataclass(frozen=True)
class Market:
    ticker: str
    name: str
    about: str
    """Its country or kind."""
    aliases: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        """For a menu that filters as one types: every word by which the market is known."""
        return " · ".join((self.name, self.about, *self.aliases, self.ticker))


@dataclass(frozen=True)
class MarketList:
    title: str
    markets: tuple[Market, ...]


_WORLD = (
    Market("^GSPC", "S&P 500", "United States", ("SPX",)),
    Market("^DJI", "Dow Jones Industrial Average", "United States", ("Dow",)),
    Market("^IXIC", "NASDAQ Composite", "United States", ("NASDAQ",)),
    Market("^RUT", "Russell 2000", "United States"),
    Market("^GSPTSE", "S&P/TSX Composite", "Canada", ("TSX",)),
    Market("^BVSP", "Ibovespa", "Brazil", ("Bovespa",)),
    Market("^MXX", "IPC Mexico", "Mexico"),
    Market("^FTSE", "FTSE 100", "United Kingdom", ("FTSE", "Footsie", "UK")),
    Market("^GDAXI", "DAX", "Germany", ("DAX 40",)),
    Market("^FCHI", "CAC 40", "France", ("CAC",)),
    Market("^STOXX50E", "Euro Stoxx 50", "euro area"),
    Market("^IBEX", "IBEX 35", "Spain", ("IBEX",)),
    Market("^SSMI", "Swiss Market Index", "Switzerland", ("SMI",)),
    Market("^N225", "Nikkei 225", "Japan", ("Nikkei",)),
    Market("^HSI", "Hang Seng", "Hong Kong"),
    Market("000001.SS", "Shanghai Composite", "China"),
    Market("399001.SZ", "Shenzhen Component", "China"),
    Market("^KS11", "KOSPI", "South Korea"),
    Market("^TWII", "Taiwan Weighted", "Taiwan", ("TAIEX",)),
    Market("^BSESN", "BSE Sensex", "India", ("Sensex",)),
    Market("^NSEI", "Nifty 50", "India", ("Nifty",)),
    Market("^AXJO", "S&P/ASX 200", "Australia", ("ASX",)),
)
# The Select Sector SPDR funds, whose highs and lows are traded prices.
_SECTORS = tuple(
    Market(ticker, name, "US sector")
    for ticker, name in {
        "XLC": "Communication services",
        "XLY": "Consumer discretionary",
        "XLP": "Consumer staples",
        "XLE": "Energy",
        "XLF": "Financials",
        "XLV": "Health care",
        "XLI": "Industrials",
        "XLB": "Materials",
        "XLRE": "Real estate",
        "XLK": "Technology",
        "XLU": "Utilities",
    }.items()
)
_CURRENCIES_AND_COMMODITIES = (
    Market("EURUSD=X", "Euro in US dollars", "currency", ("EUR/USD", "euro")),
    Market("GBPUSD=X", "British pound in US dollars", "currency", ("GBP/USD", "sterling")),
    Market("AUDUSD=X", "Australian dollar in US dollars", "currency", ("AUD/USD",)),
    Market("JPY=X", "US dollar in Japanese yen", "currency", ("USD/JPY", "yen")),
    Market("CHF=X", "US dollar in Swiss francs", "currency", ("USD/CHF",)),
    Market("CAD=X", "US dollar in Canadian dollars", "currency", ("USD/CAD",)),
    Market("CNY=X", "US dollar in Chinese yuan", "currency", ("USD/CNY", "renminbi")),
    Market("BTC-USD", "Bitcoin", "cryptocurrency"),
    Market("GC=F", "Gold", "commodity future"),
    Market("SI=F", "Silver", "commodity future"),
    Market("HG=F", "Copper", "commodity future"),
    Market("BZ=F", "Brent crude oil", "commodity future", ("Brent",)),
    Market("CL=F", "WTI crude oil", "commodity future"),
    Market("NG=F", "Natural gas", "commodity future"),
    Market("ZC=F", "Corn", "commodity future"),
    Market("ZW=F", "Wheat", "commodity future"),
)

LISTS = {
    "world": MarketList("World indices", _WORLD),
    "sectors": MarketList("US sectors", _SECTORS),
    "currencies_commodities": MarketList("Currencies and commodities", _CURRENCIES_AND_COMMODITIES),
}
MARKETS = {market.ticker: market for entry in LISTS.values() for market in entry.markets}


def find_markets(text: str) -> list[Market]:
    """Search the ready lists by name, country or ticker, ignoring case, accents and punctuation. Best match first.

    Args:
        text: Words, each of which must begin a word of the market's description.

    Example:
        >>> lmcore.find_markets("dax")[0].ticker
        '^GDAXI'
    """
    wanted = _words(text)
    found = [market for market in MARKETS.values() if wanted and _mentions(market, wanted)]
    return sorted(found, key=lambda market: not _is_called(market, text))


def market_called(text: str) -> Market | None:
    """The market whose name, or other usual name, this is."""
    return next((market for market in MARKETS.values() if _is_called(market, text)), None)


def one_market(text: str) -> Market:
    """The market that these words name, or single out."""
    found = find_markets(text)
    if len(found) == 1 or (found and _is_called(found[0], text)):
        return found[0]
    if found:
        raise InputError(f'"{text[:40]}" fits {", ".join(market.name for market in found)}. Name one of them.')
    raise InputError(f'No listed market is called "{text[:40]}". Give its Yahoo ticker instead.')


def ticker_for(typed: str) -> str:
    """The ticker meant by what was typed into a search box: a listed market's by its name, or else the text itself.

    Part of a name counts only where it cannot be a ticker, since "GE" and "COP" are companies. A leading $ keeps
    the rest as it is, for shares such as DOW whose ticker is a market's name.
    """
    if typed.strip().startswith("$"):
        return typed.strip()[1:].upper()
    text, found = typed.strip(), find_markets(typed)
    could_be_ticker = len(text) <= 5 and " " not in text
    if found and (_is_called(found[0], text) or (len(found) == 1 and not could_be_ticker and _is_words(text))):
        return found[0].ticker
    return text.upper()


def tickers_for(typed: str) -> list[str]:
    """Those of several names or tickers with commas between. Tickers may also be parted by spaces."""
    tickers: list[str] = []
    for part in filter(None, map(str.strip, typed.split(","))):
        whole = ticker_for(part)
        tickers += [whole] if whole in MARKETS else map(ticker_for, part.split())
    return list(dict.fromkeys(tickers))


def name_of_ticker(ticker: str) -> str:
    """A listed market's plain name, or else the ticker itself."""
    return MARKETS[ticker].name if ticker in MARKETS else ticker


def _words(text: str) -> list[str]:
    unaccented = unicodedata.normalize("NFKD", str(text)).encode("ascii", "ignore").decode()
    return re.findall("[a-z]+|[0-9]+", unaccented.lower().replace("&", ""))


def _is_words(text: str) -> bool:
    return not re.search(r"[.=^-]", text)


def _is_called(market: Market, text: str) -> bool:
    names = {"".join(_words(name)) for name in (market.name, *market.aliases)}
    return text.strip().upper() == market.ticker or (_is_words(text) and "".join(_words(text)) in names)


def _mentions(market: Market, wanted: list[str]) -> bool:
    words = _words(market.label)
    return _is_called(market, " ".join(wanted)) or all(any(word.startswith(part) for word in words) for part in wanted)
