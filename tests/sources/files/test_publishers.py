"""Made-up values in the layouts of well-known publishers, which combine the kinds that other tests take singly."""

import pandas as pd
import pytest

from tests.sources.files.tables import DAYS, HOURS, MONTHS, PRICES, YEARS, assert_series, european, read, rows

BAR = "{o},2000,{o},{v}"
"""Open, high, low and close."""
SEASONS = "DJF JFM FMA MAM AMJ MJJ JJA JAS ASO SON OND NDJ".split()  # noqa: SIM905


def fractions(dates, per_year):
    return [f"{date.year + (at % per_year + 0.5) / per_year:.3f}" for at, date in enumerate(dates)]


def table(head, pattern, dates=DAYS, tail=""):
    return head + rows(pattern, dates) + tail, dates


LAYOUTS = {
    "exchange bars without a header": (rows("{d}000," + BAR + ",{o},{d}999,{o},{i}7,0", HOURS.asi8), HOURS),
    "coin site": table(
        "timeOpen;timeClose;name;open;close\n", '"{d:%FT%T}.000Z";"{d:%F}T23:59:59.999Z";"2781";{o};{v}'
    ),
    "coin prices": table("snapped_at,price,market_cap\n", "{d:%F %T} UTC,{v},{o}"),
    "address above": table("https://example.org\nunix,date,symbol,open,close\n", "16{i:08},{d:%F %T},A/B,{o},{v}"),
    "broker ticks": table("Gmt time,Open,High,Low,Close\n", "{d:%d.%m.%Y %T}.000," + BAR, HOURS),
    "broker bars": table("", "{d:%Y%m%d %H%M%S};" + BAR.replace(",", ";") + ";0", HOURS),
    "angle brackets": table("<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>\n", "SBER,D,{d:%y%m%d},000000,{o},{v}"),
    "Indian exchange": table('"Date ","series ","PREV. CLOSE ","ltp ","close "\n', '{d:%d-%b-%Y},EQ,{o},{o},"{v:,}"'),
    "Korean portal": table('"날짜","종가","시가"\n', '"{d:%Y- %m- %d}","{v:,}","{o}"'),
    "Chinese terminal": table(
        "600000 浦发 日线\n  日期\t 开盘\t 收盘\n", "{d:%Y/%m/%d}\t{o}\t{v}", tail="数据来源:某处"
    ),
    "copied from a web page": (
        "Date\tOpen\tClose*\tAdj Close**\n2019-11-08\t0.77 Dividend\n" + rows("{d:%b %d, %Y}\t{o}\t{o}\t{v:,}"),
        DAYS,
    ),
    "central bank with facts": (
        ";AB.D.USD;AB.D.USD_FLAGS\n;Kurs / 1 EUR;\nEinheit;USD;\nDezimalstellen;4;\nStand vom;01.05.2024 16:01:02;\n"
        + european(rows("{d:%F};{v};")),
        DAYS,
    ),
    "central bank with sections": table(
        '"TERMS"\n"a"\n\n"SERIES"\n"id","label"\n"FX","A/B"\n\n"OBSERVATIONS"\n"date","FX"\n', '"{d:%F}","{v}"'
    ),
    "central bank with many headers": table(
        "F11 RATES\nTitle,A$1=USD,Index\nFrequency,Daily,Daily\nUnits,USD,Index\n\n\nSource,AB,CD\n"
        "Publication date,01-May-2024,01-May-2024\nSeries ID,FXA,FXB\n",
        "{d:%d-%b-%Y},{v},{o}",
    ),
    "statistics in long form": table(
        "KEY,FREQ,DECIMALS,TIME_PERIOD,OBS_VALUE,UNIT_MULT\n", "A.B,M,4,{d:%Y-%m},{v},0", MONTHS
    ),
    "countries by years": (
        '"Data Source","Indicators",\n\n"Last Updated Date","2024-05-01",\n\n"Country Name","Code",'
        + "".join(f'"{year}",' for year in YEARS.year)
        + '\n"Aruba","ABW",'
        + "".join(f'"{value}",' for value in PRICES)
        + '\n"Chad","TCD",'
        + '"",' * 60,
        YEARS,
    ),
    "countries stacked": (
        "Entity,Code,Year,Level\n" + rows("Chad,TCD,{d:%Y},{v}", YEARS) + rows("World,,{d:%Y},{o}", YEARS),
        YEARS,
    ),
    "factors parted by spaces": table(
        "Made from the 202003 database.\nThe 1-month return is from A, Inc.\n\n          Mkt-RF     SMB\n",
        "{d:%Y%m}  {v:8.2f}{o:8.2f}",
        MONTHS,
        "\n Annual Factors\n          Mkt-RF     SMB\n  1999     29.47   -2.46\n  2000     35.45    4.41\n",
    ),
    "gas with a decimal date": (
        "# Use freely\nyear,month,decimal date,average,ndays\n"
        + rows("{d},{v},-1", [f"{d.year},{d.month},{x}" for d, x in zip(MONTHS, fractions(MONTHS, 12), strict=True)]),
        MONTHS,
    ),
    "prose right above": table("# The year and day\n", "{d:%Y}  {d.month:2}  {v:8.2f}  {o:6.2f}", MONTHS),
    "sunspots by year": (rows("{d};{v:8.2f}; -1.0;    -1;1", fractions(YEARS, 1)), YEARS),
    "provisional stars": (rows("{d:%Y %m} {v:8.2f}  -1.0", MONTHS)[:-1] + " *", MONTHS),
    "running seasons": (
        " SEAS  YR   TOTAL   ANOM\n"
        + rows("  {d} {v:7.2f} {o:6.2f}", [f"{SEASONS[d.month - 1]} {d.year}" for d in MONTHS]),
        MONTHS,
    ),
    "climate at a glance": table("Title: Land\nUnits: C\nMissing: -999\nDate,Anomaly\n", "{d:%Y%m},{v}", MONTHS),
    "percent comments": table(
        "% Estimated 1951-1980: 14.1 +/- 0.02\n%\n% Year, Month,  Anomaly, Unc.\n\n",
        "  {d:%Y}    {d.month:2}  {v:8.2f}  {o:6.2f}",
        MONTHS,
    ),
    "weather station": table(
        "Oxford\nLocation: 450900E 207200N, 63 metres\n   yyyy  mm   tmax    rain\n              degC      mm\n",
        "   {d:%Y}  {d.month:2} {v:7.2f}  {o:6.2f}",
        MONTHS,
    ),
    "weather service": table("STATIONS_ID;MESS_DATUM;QN_3;  TMK;eor\n", "   433;{d:%Y%m%d};   10; {v};eor"),
    "weather with a station": table("STATION,NAME,LATITUDE,ELEVATION,DATE,TMAX\n", 'US1,"A, NY",40.7,42.7,{d:%F},{v}'),
    "river gauge": table(
        "# Data\nagency_cd\tsite_no\tdatetime\t149_00060\t149_00060_cd\n5s\t15s\t20d\t14n\t10s\n",
        "USGS\t01646500\t{d:%F}\t{v}\tA",
    ),
    "search trends": table("Category: All\n\nMonth,memory: (Worldwide)\n", "{d:%Y-%m},{v}", MONTHS),
    "R time series": (
        rows('"{i}",{d},{v}', MONTHS.year + (MONTHS.month - 1) / 12).join(['"","time","value"\n', ""]),
        MONTHS,
    ),
    "years with thousands marks": table("Year;Level\n", "{d.year:,};{v}", YEARS),
    "months with short years": table('"Date","Price"\n', '"{d:%b %y}","{v:,}"', MONTHS),
    "midnight in UTC, shown elsewhere": (
        rows("{d},{v}", DAYS.shift(-20).tz_localize("UTC").tz_convert("America/Chicago")),
        DAYS.shift(-20),
    ),
    "dates after many columns": table("", "{v}," + "{o}," * 40 + "{d:%F}"),
    "a mistyped first row": ("Date,Close\nsoon,12.5\n" + rows("{d:%F},{v}"), DAYS),
    "periods of the day": table("Date,Period,Level\n", "{d:%F},{d:%H}:00 - {d:%H}:59,{v}", HOURS),
    "spans of time": table("MTU (CET),Level\n", "{d:%d.%m.%Y %H:%M} - {d:%d.%m.%Y %H}:59,{v}", HOURS),
    "weeks as spans": table("Week,Level\n", "{d:%F} - {d:%F},{v}", pd.date_range("2020", periods=60, freq="W")),
}


@pytest.mark.parametrize(("text", "dates"), LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(text, dates):
    assert_series(read(text), dates)
