"""Thirty visitors at once on one server, then its memory over hundreds of different series.

Every third visitor uploads a file. Each answer is checked against the library's for that visitor's own series.
"""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain

import numpy as np
import psutil

import lmcore
from benchmarks.visitor import visitor
from tests.browser import serve

VISITORS, CHANGES = 30, 6
CONTROLS = (("Frequencies used (m)", 50, 400), ("Lags allowed for (q)", 0, 60), ("Skip period (N)", 2, 16))


def attend(url, number, pause, changes=CHANGES):
    """Open the page, perhaps upload, and move the sliders, with a pause of `pause` seconds on average before each."""
    rng, uploads = np.random.default_rng([number, pause]), number % 3 == 0
    name, x = "S&P 500", lmcore.transform(lmcore.example("sp500"), "abs_returns")
    with visitor(url, "source=file" if uploads else "example=sp500") as student:
        student.run()
        if uploads:
            name, x = f"student{number}", lmcore.simulate("arfima", n=2000, seed=number, d=number / 75)
            student.upload("mine.csv", "\n".join([name, *map(str, x)]).encode())
        times, m = [], None
        for change in range(changes):
            time.sleep(rng.uniform(0, 2 * pause))
            label, low, high = CONTROLS[change % 3]
            value = int(rng.integers(low, high))
            m = value if change % 3 == 0 else m
            times.append(student.run(label, slider=value))
            assert student.all("heading")[0].body == name, "a visitor saw another's series"
            assert student.all("metric")[0].body == f"{lmcore.exact_local_whittle(x, m).d:z.2f}"
    return times


def main():
    with serve() as (url, server):
        attend(url, 1, 0)
        print(
            "| Pause between changes | First paint: median, slowest | With bootstraps: median, slowest |\n|---|---|---|"
        )
        for pause in (10, 0):
            with ThreadPoolExecutor(VISITORS) as pool:
                times = list(chain.from_iterable(pool.map(partial(attend, url, pause=pause), range(VISITORS))))
            cells = [f"{statistics.median(column):.2f} s, {max(column):.2f} s" for column in zip(*times, strict=True)]
            print(f"| {pause} s on average | {cells[0]} | {cells[1]} |", flush=True)
        print("\n| Different series analysed | Server memory, MB |\n|---|---|")
        with visitor(url, "example=sp500&draws=0") as student:
            student.run()
            for count in range(1, 301):
                student.run("From", text=str(np.datetime64("1999-01-04") + 7 * count))
                if count % 100 == 0:
                    print(f"| {count} | {psutil.Process(server.pid).memory_info().rss / 1e6:.0f} |", flush=True)


if __name__ == "__main__":
    main()
