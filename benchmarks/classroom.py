"""Thirty visitors at once on one server, then its memory over hundreds of different series.

Every third visitor uploads a file. Each answer is checked against the library's for that visitor's own series. One
more visitor, who asks for no bootstraps, moves the sliders first alone and then among the thirty.
"""

import time
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, cycle
from statistics import median

import numpy as np
import psutil

import lmcore
from benchmarks.peer_jobs import outcome
from benchmarks.visitor import visitor
from lmcore.core.sample import as_single
from lmcore.headline import headline
from tests.browser import serve

VISITORS, CHANGES = 30, 6
CONTROLS = (("Frequencies used (m)", 50, 400), ("Lags allowed for (q)", 0, 60), ("Skip period (N)", 2, 16))


def attend(url, number, pause, changes=CHANGES):
    """Open the page, perhaps upload, and move the sliders, with a pause of `pause` seconds on average before each."""
    rng, uploads = np.random.default_rng([number, pause]), number % 3 == 0
    name, x = "S&P 500 volatility", lmcore.transform(lmcore.example("sp500"), "abs_returns")
    with visitor(url, "source=file" if uploads else "example=sp500") as student:
        student.run()
        if uploads:
            name, x = f"student{number}", lmcore.simulate("arfima", n=2000, seed=number, d=number / 75)
            student.upload("mine.csv", "\n".join([name, *map(str, x)]).encode())
        times, m, sample = [], None, as_single(x)
        for change in range(changes):
            time.sleep(rng.uniform(0, 2 * pause))
            label, low, high = CONTROLS[change % 3]
            value = int(rng.integers(low, high))
            m = value if change % 3 == 0 else m
            times.append(student.run(label, slider=value))
            assert times[-1][0], "the page did not finish"
            assert student.all("heading")[0].body == name, "a visitor saw another's series"
            assert student.all("metric")[0].body.split()[0] == f"{headline(sample, m).d:z.2f}"
    return times


def look_on(url, seed, goes_on):
    """The seconds to each first paint of a visitor who wants no bootstraps, and slides 0.5 s after each rerun ends."""
    rng, times, controls = np.random.default_rng(seed), [], cycle(CONTROLS)
    with visitor(url, "example=nasdaq&draws=0") as onlooker:
        onlooker.run()
        while not times or goes_on(len(times)):
            time.sleep(0.5)
            label, low, high = next(controls)
            times.append(onlooker.run(label, slider=int(rng.integers(low, high)))[0])
    return times


def lesson(url, pause):
    """The class's seconds to the first paint and to the end, and the onlooker's meanwhile."""
    with ThreadPoolExecutor(VISITORS) as pool:
        students = [pool.submit(attend, url, number, pause) for number in range(VISITORS)]
        # Until half have left, since the last few no longer load the server.
        others = look_on(url, [1, pause], lambda _: sum(student.done() for student in students) < VISITORS / 2)
    return *zip(*chain.from_iterable(student.result() for student in students), strict=True), others


def main():
    with serve() as (url, server):
        attend(url, 1, 0)
        usual = median(look_on(url, 0, lambda count: count < 21))
        print("| Pause between changes | First paint: median, slowest | With bootstraps | The onlooker |")
        print("|---|---|---|---|")
        for pause in (10, 0):
            columns = _, finished, others = lesson(url, pause)
            cells = " | ".join(f"{median(column):.2f} s, {max(column):.2f} s" for column in columns)
            print(f"| {f'{pause} s on average' if pause else 'None'} | {cells} |", flush=True)
        wait, slowing = median(finished), median(others) / usual
        print(f"\nWith no pause, bootstraps take {wait:.1f} s (target 5, {outcome(wait <= 5)}).")
        print(f"The onlooker waits {slowing:.1f} times the usual {usual:.3f} s (target 2, {outcome(slowing <= 2)}).")
        print("\n| Different series analysed | Server memory, MB |\n|---|---|")
        with visitor(url, "example=sp500&draws=0") as student:
            student.run()
            for count in range(1, 301):
                student.run("From", text=str(np.datetime64("1999-01-04") + 7 * count))
                if count % 100 == 0:
                    print(f"| {count} | {psutil.Process(server.pid).memory_info().rss / 1e6:.0f} |", flush=True)


if __name__ == "__main__":
    main()
