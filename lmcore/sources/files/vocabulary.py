"""The words that tables use, in the main languages. All are compared after `fold`."""

import re
import unicodedata
from typing import NamedTuple


def fold(text: str) -> str:
    """Lower case, no accents, and one space between words."""
    letters = (c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+|%", "".join(letters).replace("ı", "i")))


def _words(*lines: str) -> frozenset[str]:
    """Words parted by spaces. A phrase is written with hyphens."""
    return frozenset(fold(word) for line in lines for word in line.split())


_MONTH_NAMES = (
    "january janvier januar jänner enero janeiro gennaio januari января январь styczeń ocak",
    "february février februar febrero fevereiro febbraio februari февраля февраль luty şubat",
    "march mars märz mrz maerz marzo março maart mrt maret marts марта март marzec mart",
    "april avril abril aprile апреля апрель kwiecień nisan",
    "may mai mayo maio maggio mei maj мая май mayıs",
    "june juin juni junio junho giugno июня июнь czerwiec haziran",
    "july juillet juli julio julho luglio июля июль lipiec temmuz",
    "august août agosto augustus augusti agustus августа август sierpień ağustos",
    "september septembre septiembre setembro settembre сентября сентябрь wrzesień eylül",
    "october octobre oktober octubre outubro ottobre октября октябрь październik ekim",
    "november novembre noviembre novembro ноября ноябрь listopad kasım",
    "december décembre dezember diciembre dezembro dicembre desember декабря декабрь grudzień aralık",
)
MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in _words(names)
    for length in (3, 4, 5, None)
    if name[:length] != "jui"  # June or July
}
# Climate indices date a mean of three months by its middle: DJF is January.
MONTHS_AND_SEASONS = MONTHS | {"djfmamjjasondj"[month - 1 : month + 2]: month for month in range(1, 13)}
_WEEKDAYS = _words(
    "monday tuesday wednesday thursday friday saturday sunday lundi mardi mercredi jeudi vendredi samedi dimanche",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag lunes martes miércoles jueves viernes sábado domingo",
    "segunda terça quarta quinta sexta lunedì martedì mercoledì giovedì venerdì sabato domenica",
)
DATE_FILLERS = {day[:length] for day in _WEEKDAYS for length in (2, 3, 4, 5, None)} | _words(
    "st nd rd th er de del of at feira t m z г 年 月 日 년 월 일"
)
QUARTER_MARKS = _words("q qtr quarter t trim k кв quartal")

MISSING_WORDS = _words(
    "na n-a nan nat null none nil nd n-d missing undefined inf infinity no-data not-available n-a-n-a",
    "nv k-a s-d н-д нет-данных 无 なし",
)
TOTALS = _words("total totals sum subtotal grand-total mean average avg summe gesamt totale moyenne итого 合计 合計")

DATE_PARTS = {
    "year": _words("year years yr yyyy yy année an jahr año ano anno jaar rok yıl год 年 年份 年度 년"),
    "month": _words("month mon mo mm mn mth mois monat mes mese maand месяц 月 月份 월"),
    "quarter": _words("quarter qtr trimestre quartal квартал 季度"),
    "week": _words("week wk semaine woche kw semana settimana неделя"),
    "day": _words("day dy dd jour tag día giorno dag день 日 일 doy day-of-year"),
    "hour": _words("hour hr hh hour-ending heure stunde hora ora час 时 時"),
    "minute": _words("minute minuto"),
}
DATE_WORDS = _words(
    "date dates datetime timestamp time datum fecha tarih tanggal дата время 日期 交易日期 时间 日付 年月日 年月 날짜",
    "일자 stamp period période periodo zeit tijd epoch unix yyyymm yyyymmdd yearmonth ts dt ds caldt datadate",
)
CODE_WORDS = _words(
    "id code codes ticker symbol isin cusip sedol permno permco gvkey zip fips flag status unnamed código codigo код",
    "股票代码 代码 证券代码 コード 銘柄コード lat lon latitude longitude weekday dow dayofweek",
)
TICKER_NAMES = _words("ticker symbol tic ts-code isin permno 股票代码 证券代码 銘柄コード")
ROW_NAMES = _words("no nr n num number row rows rownames index idx obs observation t i x step seq 序号 номер")

# These name a code only where the column has a few whole numbers, since "Q" is also a river's flow.
_CODE_HINTS = _words(
    "stn station stations site sensor device subject patient source src wban usaf q qc qn qa qf quality flag flags cd",
    "type class category group no nr num number estación estação stationsnummer",
)
_ENDS_LIKE_AN_ID = _words("humid covid madrid liquid rapid solid fluid hybrid lipid paid unpaid grid acid valid")
_CLOCKS = _words(
    "time times t zeit temps tiempo tempo stamp timestamp epoch unix utc clock onset tick ticks counter cnt sample",
    "samples frame record rec seq sequence index idx no nr number serial trial beat cycle peak peaks day days",
)
_ELAPSED = _words("elapsed uptime runtime s sec secs second seconds ms msec millis us minutes hours depth tiefe ztop")
_BEFORE_PRESENT = _words("bp b2k ka kyr kyrs ky kya ma myr mya ybp yrbp calbp kabp kyrbp ago before bc bce")
_MEASURES = _words(
    "level data value total cumulative cum population pop gdp cpi price prices sales revenue output cases deaths",
    "users stock debt money supply income co2 weight height amount balance",
)
_AUXILIARIES = _words("error err uncertainty unc sd std stdev stddev sigma se stderr ci ndays nobs coverage")

ADJUSTED = _words("adj adjusted ajustado ajusté ajustada bereinigt bereinigter aggiustata скорр")
_CLOSE = _words(
    "close closes closing closed adjclose closeprice adjustedclose settle settlement clôture fermeture fermer schluss",
    "schlusskurs schlußkurs cierre fechamento chiusura slot slotkoers zamknięcie kapanış stängning закрытие закрытия",
    "penutupan",
)
_CLOSE_UNSPACED = _words("收盘 收盤 收市 終値 终值 종가")
_ADJUSTED_UNSPACED = _words("调整 調整 复权 수정 adjclose adjustedclose")
_LAST = _words(
    "last px-last last-price último última último-preço dernier zuletzt letzter laatste ostatnio senaste şimdi",
    "terakhir 現在値 最新价",
)
_PRICE = _words("price prices prc prix cours preis kurs precio preço prezzo prijs koers cena цена курс fiyat nav 价格")
_VALUE = _words("value values obs-value valeur wert valor valore waarde значение 值 値")
_DECOYS = _words(
    "prev previous pre prior lag change chg return returns ret pct % log diff time date volume vortag anterior veille"
)
_DECOYS_UNSPACED = _words("前收 昨收 前日")
BAR_FIELDS = {
    "open": _words(
        "open opening o eröffnung eröffnungskurs erster ouverture ouv apertura abertura otwarcie açılış öppning",
        "открытие откр открытия pembukaan 开盘 开盘价 開盤 開盤價 开市 始値 시가",
    ),
    "high": _words(
        "high highest hi h max maximum hoch höchst höchstkurs tageshoch haut máximo máxima massimo hoog hoogste",
        "najwyższy yüksek högsta макс максимум tertinggi 最高 最高价 最高價 高 高値 고가",
    ),
    "low": _words(
        "low lowest lo l min minimum tief tiefst tiefstkurs tagestief bas mínimo mínima laag laagste najniższy",
        "düşük lägsta мин минимум terendah 最低 最低价 最低價 低 安値 저가",
    ),
    "close": _CLOSE | _LAST | _PRICE | _words("c 收盘 收盘价 收盤 收盤價 收市 終値 终值 종가"),
}
VOLUMES = _words("volume volumen tickvol объём 成交量 出来高")
_OTHER_HEADINGS = _words(
    "eröffnung höchst ouverture máximo mínimo máxima mínima température открытие откр макс мин значение температура",
    "开盘 开盘价 最高价 最低价 收盘价 開盤價 收盤價 最高 最低 名称 数值 始値 高値 安値 気温 価格 시가 고가 저가",
)
KNOWN_WORDS = frozenset(MONTHS).union(
    *DATE_PARTS.values(), DATE_WORDS, CODE_WORDS, _CLOSE, _CLOSE_UNSPACED, _LAST, _PRICE, _VALUE, _OTHER_HEADINGS
)
# Latin code pages differ only in accents, which `fold` removes. These are compared as they are spelled.
EASTERN_SPELLINGS = frozenset({"zamknięcie", "najwyższy", "wartość", "kapanış", "açılış", "şimdi", "değer"})

ADJUSTED_CLOSE, CLOSE, LAST, PRICE, VALUE, OTHER, VOLUME = range(7)


def bare(name: str) -> str:
    """A column's name without its unit in brackets."""
    return fold(re.sub(r"[(\[（].{0,40}?[)\]）]", " ", name)) or fold(name)


def rank(name: str) -> int:
    """How likely a person is to want the column of this name: the lower, the likelier."""
    text = " ".join(_words_of(name))
    words = set(text.split())
    if not words & _DECOYS and not any(decoy in text for decoy in _DECOYS_UNSPACED):
        if words & _CLOSE or any(close in text for close in _CLOSE_UNSPACED):
            return ADJUSTED_CLOSE if words & ADJUSTED or any(word in text for word in _ADJUSTED_UNSPACED) else CLOSE
        for names, level in ((_LAST, LAST), (_PRICE, PRICE), (_VALUE, VALUE)):
            if bare(name) in names:
                return level
    return VOLUME if words & VOLUMES else OTHER


class BarName(NamedTuple):
    field: str | None
    is_adjusted: bool
    market: frozenset[str]
    """The words that are left, such as a ticker."""


def bar_name(name: str) -> BarName:
    """Which of a bar's four prices a column of this name holds, if any."""
    text = fold(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=^adj)|(?<=open|high)(?=price)|(?<=low)(?=price)", " ", name))
    words = re.sub(r"^\d (?=[a-z])", "", text).split()  # As in "4. close".
    is_adjusted = not ADJUSTED.isdisjoint(words) or any(word in text for word in _ADJUSTED_UNSPACED)
    if not _DECOYS.isdisjoint(words) or any(decoy in text for decoy in _DECOYS_UNSPACED):
        return BarName(None, is_adjusted, frozenset(words))
    rest = [word for word in words if word not in ADJUSTED | _PRICE | _LAST | {"px", "plus"}]
    # A ticker may spell a field, as LOW and C do, but in capitals or with fewer letters than the true one.
    named = [word for word in rest if any(word in names for names in BAR_FIELDS.values())]
    if named:
        word = max(named, key=lambda word: (word.upper() not in re.split(r"[\W_]+", name), len(word)))
        rest.remove(word)
        return BarName(next(key for key in BAR_FIELDS if word in BAR_FIELDS[key]), is_adjusted, frozenset(rest))
    if any(close in text for close in (*_CLOSE_UNSPACED, "adjustedclose", "closeprice")):
        return BarName("close", is_adjusted, frozenset())
    return BarName("close" if (_PRICE | _LAST) & set(words) else None, is_adjusted, frozenset(rest))


def date_part(name: str) -> str | None:
    """Which part of a date a column of this name holds, if any."""
    text = "" if names_time_before_present(name) else bare(name)
    return next((part for part, names in DATE_PARTS.items() if text in names), None)


def names_dates(name: str) -> bool:
    words = _words_of(name)
    return date_part(name) is not None or (len(words) <= 3 and not DATE_WORDS.isdisjoint(words))


def names_time_before_present(name: str) -> bool:
    return not _BEFORE_PRESENT.isdisjoint(_words_of(re.sub(r"(?i)\bb\. ?([pc])\b", r"B\1", name)))


def names_age(name: str) -> bool:
    words = set(_words_of(name))
    is_age = bool(words & {"age", "ages", "alter", "edad"}) or any(
        word.endswith(("iceage", "gasage")) for word in words
    )
    return (is_age or names_time_before_present(name)) and not words & {"ad", "ce"}


def names_elapsed(name: str) -> bool:
    """Whether a column that runs one way under this name counts from a start of its own, and so holds no dates."""
    return names_age(name) or not _ELAPSED.isdisjoint(_words_of(name))


def names_clock(name: str) -> bool:
    """Whether a column that runs one way under this name counts or tells the time."""
    return names_elapsed(name) or names_dates(name) or not _CLOCKS.isdisjoint(_words_of(name))


def names_measure(name: str) -> bool:
    """Whether the name is that of a quantity which may well never fall."""
    return not _MEASURES.isdisjoint(_words_of(name))


def names_auxiliary(name: str) -> bool:
    """Whether the name is that of another column's error, or of the count behind it."""
    return not _AUXILIARIES.isdisjoint(_words_of(name)) and len(name) > 2


def hints_at_code(name: str) -> bool:
    return ends_like_an_id(name) or not _CODE_HINTS.isdisjoint(_words_of(name))


def ends_like_an_id(name: str) -> bool:
    last = "".join(_words_of(name)[-1:])
    return last == "id" or (last.endswith("id") and len(last) > 3 and last not in _ENDS_LIKE_AN_ID)


def _words_of(name: str) -> list[str]:
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)).split()
