"""Writers that put a known series into each kind of file, at any size. Each returns a `Written`."""

import io
import json
import zipfile
from dataclasses import dataclass

import numpy as np
import pandas as pd


@dataclass
class Written:
    content: bytes | str
    dates: pd.DatetimeIndex | None
    values: np.ndarray


KINDS = {}
MONTHS = pd.date_range("2001", periods=12, freq="MS").strftime("%b").str.upper().tolist()


def kind(writer):
    """A writer takes a random generator, and a size: about the number of rows."""
    KINDS[writer.__name__] = writer
    return writer


def pick(rng, *options):
    return options[rng.integers(len(options))]


def wave(rng, n, mean=10.0, spread=2.0, decimals=1):
    """Values that are smooth, as measurements are."""
    shocks = np.convolve(rng.standard_normal(n + 2), [0.6, 0.6, 0.5], "valid")
    return np.round(mean + spread * np.clip(shocks, -3, 3), decimals) + 0.0


def dated(start, n, step="D"):
    return pd.date_range(str(start), periods=n, freq=step, unit="s")


def joined(rng, rows, separators=(",", ";", "\t", " ", None)):
    """None lines the columns up."""
    separator = pick(rng, *separators)
    if separator is None:
        return "".join("".join(f" {cell!s:>9}" for cell in row) + "\n" for row in rows)
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def grid(rng, size):
    first, decimals = int(rng.integers(1650, 1960)), pick(rng, 0, 1, 2)
    values = wave(rng, 12 * size, pick(rng, 0, 25), 3, decimals)
    cells = np.char.mod(f"%.{decimals}f", values).astype(object).reshape(size, 12)
    return range(first, first + size), cells, dated(first, 12 * size, "MS"), values


@kind
def grid_under_its_years(rng, size):
    years, cells, dates, values = grid(rng, size)
    code, absent = pick(rng, "-99.99", "-999", "-99.9", "9999"), int(rng.integers(0, 11))
    cells[-1, 12 - absent :] = code
    rows = [[years[0], years[-1]], *([year, *row] for year, row in zip(years, cells, strict=True)), [code]]
    footer = pick(rng, "", "An index\nin use since 1990\n")
    return Written(joined(rng, rows) + footer, dates[: len(dates) - absent], values[: len(dates) - absent])


@kind
def grid_with_the_years_across(rng, size):
    years, cells, dates, values = grid(rng, size)
    rows = [["Month", *years], *([month, *row] for month, row in zip(MONTHS, cells.T, strict=True))]
    return Written(joined(rng, rows), dates, values)


@kind
def grid_of_water_years(rng, size):
    years, cells, dates, values = grid(rng, size)
    early = pick(rng, 2, 3, 6)
    rows = [[year, *row] for year, row in zip(years, cells, strict=True)]
    header = [pick(rng, "WY", "Year"), *np.roll(MONTHS, early)]
    return Written(joined(rng, [header, *rows]), dates - pd.DateOffset(months=early), values)


@kind
def grid_of_days_by_months(rng, size):
    first, count = int(rng.integers(1700, 1960)), size // 31 + 1
    dates = pd.date_range(str(first), f"{first + count - 1}-12-31", unit="s")
    values = wave(rng, len(dates), 90, 30, 0)
    cells = np.full((count, 31, 12), -999)
    cells[dates.year - first, dates.day - 1, dates.month - 1] = values
    rows = [[first + year, day + 1, *cells[year, day]] for year, day in np.ndindex(count, 31)]
    return Written(joined(rng, [*pick(rng, [], [["Year", "Day", *MONTHS]]), *rows]), dates, values)


@kind
def grid_with_an_annual_column(rng, size):
    years, cells, dates, values = grid(rng, size)
    header = [*pick(rng, [], [""], ["Year"]), *MONTHS, pick(rng, "YEAR", "ANN", "Annual")]
    rows = [[year, *row, f"{row.astype(float).mean():.2f}"] for year, row in zip(years, cells, strict=True)]
    return Written(
        pick(rng, "", "Monthly means\n1974 on by another method\n\n") + joined(rng, [header, *rows]), dates, values
    )


@kind
def grid_with_two_rows_a_year(rng, size):
    years, cells, dates, values = grid(rng, size)
    annual, rows = pick(rng, [], ["0.25"]), []
    for year, row in zip(years, cells, strict=True):
        rows += [[year, *row, *annual], [year, *rng.integers(40, 90, 12)]]
    header = pick(rng, [], [["Year", *MONTHS, *(["Annual"] if annual else [])]])
    return Written(joined(rng, header + rows), dates, values)


@kind
def tree_rings(rng, size):
    marker, stem = pick(rng, 999, -9999), pick(rng, "AB1", "LONGONE", "51201")
    separator, cores = pick(rng, None, None, ",", "\t", " "), []
    lines = pick(
        rng,
        [],
        ["AB     1 A hill          PIPO", "AB     2 Utah  pine  2100M  3712-11210    1500 1990", "AB     3 Unknown"],
    )
    for core in "AB":
        n, last = 10 * size + int(rng.integers(10)), int(rng.integers(0, 10)) + max(1980, 11 * size)
        widths = wave(rng, n, 900 if marker < 0 else 120, 30, 0)
        cores.append((dated(f"{last - n + 1:04}", n, "YS"), widths))
        cells = pd.Series([*widths.astype(int), marker], range(last - n + 1, last + 2))
        for _, decade in cells.groupby(cells.index // 10):
            fixed = f"{stem + core:8}{decade.index[0]:4}" + "".join(f"{cell:6}" for cell in decade)
            lines.append(separator.join(map(str, [stem + core, decade.index[0], *decade])) if separator else fixed)
    return Written("\n".join(lines) + "\n", *cores[0])


@kind
def station_days(rng, size):
    months = pd.period_range(f"{rng.integers(1890, 1950)}-{rng.integers(1, 13):02}", periods=size, freq="M")
    dates = dated(months[0].start_time, sum(months.days_in_month))
    values, lines, elements = (
        wave(rng, len(dates), 20, 60, 0),
        [],
        pick(rng, ("TMAX", "TMIN"), ("TAVG", "PRCP", "SNOW")),
    )
    values[1:-1][rng.random(len(dates) - 2) < 0.02] = -9999
    for month, days in zip(months, np.split(values, np.cumsum(months.days_in_month)[:-1]), strict=True):
        for element in elements:
            own = days if element == elements[0] else np.abs(days) % 77
            fields = "".join(f"{day:5.0f}{pick(rng, '  6', '  0', 'T E', '   ')}" for day in own)
            lines.append(f"XY000012345{month.year}{month.month:02}{element}{fields}" + "-9999   " * (31 - len(own)))
    return Written(
        "\n".join(map(pick(rng, str, str.rstrip), lines)) + "\n", dates[values > -9999], values[values > -9999]
    )


def flagged(rng, values, decimals, forms=(" {}", "{}", " ({})")):
    form, letters = pick(rng, *forms), pick(rng, ("b", "e", "p", "bp", "ep", "d", "u"), ("E", "P", "A"))
    share = pick(rng, 0.1, 0.3, 0.9 if decimals or form != "{}" else 0.2)
    return [f"{v:.{decimals}f}" + (form.format(pick(rng, *letters)) if rng.random() < share else "") for v in values]


@kind
def flags_in_a_column(rng, size):
    decimals = pick(rng, 0, 1, 2)
    dates, values = dated(1960, size, "MS"), wave(rng, size, 50, 5, decimals)
    rows = zip(dates.strftime("%Y-%m"), flagged(rng, values, decimals), strict=True)
    return Written(joined(rng, [["month", "rate"], *rows], (",", ";", "\t")), dates, values)


@kind
def flags_along_rows(rng, size):
    step, form = pick(rng, ("YS", "%Y"), ("MS", "%YM%m"), ("MS", "%Y-%m"))
    dates, values = dated(1960, size + 1, step), wave(rng, size, 7, 1)
    rows = [["unit,geo\\time", *dates.strftime(form)[::-1]]]
    rows += [
        ["PC,XA", pick(rng, ": ", ": c"), *flagged(rng, values, 1, [" {}"])[::-1]],
        ["PC,XB", *wave(rng, size + 1)],
    ]
    return Written(joined(rng, rows, (" \t", ";")), dates[:-1], values)


@kind
def years_with_text(rng, size):
    dates, values = dated(rng.integers(1800, 1975), size, "YS"), wave(rng, size, 5, 1, 2)
    form = pick(rng, "{0} [YR{0}]", "Y{0}", "X{0}", "pop_{0}", "{0} (est.)", "FY {0}")
    rows = [["Country", "Code", *map(form.format, dates.year)], ["Aland", "ALA", *values]]
    rows += [[f"Land{chr(97 + k)}", f"LA{chr(65 + k)}", *wave(rng, size)] for k in range(pick(rng, 0, 2, 20))]
    return Written(joined(rng, rows, (",", ";", "\t")) + pick(rng, "", "\nLast updated: 12/16/2024\n"), dates, values)


@kind
def ages(rng, size):
    name = pick(rng, "Age (ka)", "age_calBP", "Time (kyr)", "Years (BP)", "yr BP", "Age [Ma]", "IceAge", "cal yr B.P.")
    age = pick(rng, 0, 1000) + pick(rng, np.arange(size), np.cumsum(rng.integers(1, 30, size)), np.arange(size) / 2)
    values, depth = wave(rng, size, 4, 0.3, 2), np.round(np.cumsum(rng.random(size) + 0.1), 2)
    columns = {**pick(rng, {}, {"Depth": depth}), name: age, "d18O": values[::-1]}
    rows = list(zip(*columns.values(), strict=True))[:: pick(rng, 1, 1, -1)]
    return Written(joined(rng, [list(columns), *rows], (",", ";", "\t")), None, values)


@kind
def codes_before_the_values(rng, size):
    dates, values = dated(1971, size), wave(rng, size, 90, 30, 0).astype(int)
    source = np.where(np.arange(size) < size * 0.6, 4100, 90412)
    columns = {
        "STAID": [77] * size,
        pick(rng, "SOUID", "SRCID", "origin", "station_no"): source,
        "DATE": dates.strftime("%Y%m%d"),
    }
    columns |= pick(rng, {}, {"QN_3": rng.choice([1, 5, 10], size)}) | {
        "TG": values,
        "Q_TG": rng.choice([0, 0, 1], size),
    }
    return Written(joined(rng, [list(columns), *zip(*columns.values(), strict=True)]), dates, values)


@kind
def counter_before_the_values(rng, size):
    dates, values = dated(2001, size, "B"), wave(rng, size)
    counter = pick(rng, 500 + np.cumsum(rng.integers(1, 4, size)), dates.asi8, (dates - dates[0]).days)
    rows = zip(counter, dates.strftime("%F"), values, strict=True)
    return Written(joined(rng, [[pick(rng, "record", "Lfd", "counter"), "date", "flow"], *rows]), dates, values)


@kind
def uneven_epoch(rng, size):
    seconds = int(rng.integers(10**9, 17 * 10**8)) + np.cumsum(rng.integers(1, 900, size))
    values = wave(rng, size, 250, 1, 2)
    rows = list(zip(seconds * pick(rng, 1, 1000), values, np.round(rng.random(size), 4), strict=True))
    rows.insert(5, rows[5])
    header = pick(rng, [], [[pick(rng, "t", "unixtime", "created", "epoch_ms"), "rate", "size"]])
    return Written(joined(rng, header + rows), pd.to_datetime(seconds, unit="s"), values)


@kind
def elapsed_time(rng, size):
    values = wave(rng, size, 800, 40, 0)
    clock = pick(rng, np.cumsum(values) / 1000, np.cumsum(values).astype(int), 200 + np.cumsum(values) / 1000).round(3)
    name = pick(rng, "Beat_Time", "t", "Time(s)", "elapsed", "R_pos", "Zeitpunkt", None)
    columns = {**pick(rng, {}, {"n": range(size)}), name: clock, "RR": values}
    return Written(
        joined(rng, [*([list(columns)] if name else []), *zip(*columns.values(), strict=True)]), None, values
    )


@kind
def whole_numbers_with_times(rng, size):
    dates, values = (
        dated("2021-03-13", 30 * size, pick(rng, "h", "30min")),
        wave(rng, 30 * size, pick(rng, 300, 3e4), 50, 0),
    )
    rows = zip(dates.strftime(pick(rng, "%F %T", "%F %H:%M", "%d.%m.%Y %T")), values.astype(int), strict=True)
    return Written(
        joined(rng, [*pick(rng, [], [["time", "load"]], [["time", "zone1"]]), *rows], (",", ",", ";")), dates, values
    )


def frame(rng, size):
    dates, values = dated(2002, size), wave(rng, size, 30, 2, pick(rng, 2, 3))
    return pd.DataFrame({"date": dates, "open": wave(rng, size), "close": values}), dates, values


@kind
def zip_with_metadata(rng, size):
    table, dates, values = frame(rng, size)
    members = {
        "readme.txt": "Made in 2020.\n" * 900,
        "station.csv": "id;height\n1;52.5\n",
        "Metadata_gaps.csv": table[["date", "open"]].to_csv(index=False) * 3,
        pick(rng, "data/readings.txt", "a.csv"): table.to_csv(index=False, sep=pick(rng, ",", ";")),
    }
    with zipfile.ZipFile(file := io.BytesIO(), "w", pick(rng, zipfile.ZIP_DEFLATED, zipfile.ZIP_STORED)) as archive:
        for name in rng.permutation(list(members)):
            archive.writestr(name, members[name])
    return Written(file.getvalue(), dates, values)


def json_forms(table):
    """As pandas and the usual web services write it."""
    days, seconds, closes = (
        table["date"].dt.strftime("%F").tolist(),
        table["date"].astype(int).tolist(),
        table["close"].tolist(),
    )
    records, pairs = table.assign(date=days).to_dict("records"), list(zip(days, closes, strict=True))
    quote = {
        "quote": [{"open": table["open"].tolist(), "close": table["open"].tolist()}],
        "adjclose": [{"adjclose": closes}],
    }
    objects = {
        "records": records,
        "nested records": {"meta": {"count": 1, "tags": ["a", "b"]}, "result": {"rows": records}},
        "nested fields": [{"when": {"date": day}, "quote": {"USD": {"close": value}}} for day, value in pairs],
        "arrays": {"date": days, "close": closes},
        "weather": {"latitude": 52.5, "units": {"time": "iso8601"}, "daily": {"time": days, "mean": closes}},
        "chart": {
            "chart": {
                "result": [{"meta": {"ranges": ["1d", "5d"]}, "timestamp": seconds, "indicators": quote}],
                "error": None,
            }
        },
        "text values": {
            "observations": [{"realtime_start": "2024-05-01", "date": d, "value": f"{v:.4f}"} for d, v in pairs]
        },
        "pages": [
            {"page": 1, "total": 9},
            [{"country": {"id": "XA", "value": "Aland"}, "date": d, "value": v, "decimal": 1} for d, v in pairs[::-1]],
        ],
        "keyed by date": {
            "Meta": {"1. Symbol": "A"},
            "Series": {d: {"1. open": "1.5", "4. close": v} for d, v in pairs[::-1]},
        },
        "values by date": {"data": {day.replace("-", ""): value for day, value in pairs}},
        "pairs": {
            name: [[1000 * s, v] for s, v in zip(seconds, closes, strict=True)] for name in ("prices", "market_caps")
        },
        "named rows": {
            "dataset": {"column_names": ["Date", "Open", "Close"], "data": [list(row.values()) for row in records]}
        },
        "rows under a header": [["date", "open", "close"], *(list(row.values()) for row in records)],
        "labelled series": {
            "time": {"index": list(range(len(days))), "raw": days},
            "series": [{"label": "V1", "raw": closes}],
        },
        "two markets": {
            "A": records,
            "B": [row | {"close": row["open"], "date": "19" + row["date"][2:]} for row in records],
        },
    }
    texts = {name: json.dumps(value, indent=len(name) % 2 or None) for name, value in objects.items()}
    texts |= {
        form: table.set_index("date").to_json(orient=form, date_format="iso")
        for form in ("columns", "index", "split", "table")
    }
    return texts | {"lines": "\n".join(map(json.dumps, records))}


@kind
def json_text(rng, size):
    table, dates, values = frame(rng, size)
    return Written(pick(rng, *json_forms(table).values()), dates, values)


@kind
def parquet(rng, size):
    table, dates, values = frame(rng, size)
    table = table.assign(
        date=pick(rng, dates, dates.date, dates.tz_localize("Asia/Tokyo"), dates.strftime("%F")), ticker="A"
    )
    table = table.astype({"close": pick(rng, "float64", "float32"), "ticker": pick(rng, "str", "category")})
    table = pick(rng, table, table.set_index("date"), table.set_index("date").rename_axis(None))
    return Written(table.to_parquet(compression=pick(rng, "snappy", "zstd", None)), dates, values)


@kind
def stata(rng, size):
    table, dates, values = frame(rng, size)
    step, code = pick(rng, ("D", "td"), ("MS", "tm"), ("h", "tc"))
    dates = dated(1950, size, step)
    table = table.assign(date=dates).astype({"close": pick(rng, "float64", "float32")})
    table.to_stata(
        file := io.BytesIO(),
        convert_dates={"date": code},
        write_index=pick(rng, True, False),
        version=pick(rng, 114, 117, 118),
    )
    return Written(file.getvalue(), dates, values)
