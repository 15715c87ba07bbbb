"""Time the import, and the way from the command to the first plots, each in turns with its yardstick."""

import compileall
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from benchmarks.peer_jobs import outcome
from tests import browser
from tests.support import ROOT

ROUNDS = 5
LMCORE = (sys.executable, "-m", "lmcore")
BARE = (sys.executable, str(Path(__file__).with_name("bare_page.py")))


def to_plots(chromium, command, plots):
    """The browser is running already, with an empty cache, and asks for the page as soon as the server answers."""
    with chromium.new_context(viewport={"width": 1280, "height": 720}) as context:
        page, start = context.new_page(), time.perf_counter()
        with browser.serve(command) as (url, _):
            page.goto(url, wait_until="commit")
            drawn = "plots => document.querySelectorAll('.js-plotly-plot:has(.trace)').length >= plots"
            page.wait_for_function(drawn, arg=plots, polling=50, timeout=120_000)
            return time.perf_counter() - start


def to_import(code):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
    return time.perf_counter() - start


def print_row(name, pairs, most=None):
    ours, yardstick = map(median, zip(*pairs, strict=True))
    target = f"at most {most}, {outcome(ours / yardstick <= most)}" if most else ""
    print(f"| {name} | {ours:.2f} | {yardstick:.2f} | {ours / yardstick:.2f} | {target} |", flush=True)


def main():
    compileall.compile_dir(ROOT / "lmcore", quiet=1)  # As an install does.
    print("| Wait | Seconds | Yardstick | Ratio | Target |\n|---|--:|--:|--:|---|")
    with browser.chromium() as chromium:
        pairs = [(to_plots(chromium, LMCORE, 4), to_plots(chromium, BARE, 1)) for _ in range(ROUNDS)]
    print_row("From the command to the Overview's four plots", pairs, 1.3)
    for code, most in (("import lmcore", 1.2), ("from lmcore import analyze", None)):
        print_row(f"`{code}`", [(to_import(code), to_import("import numpy, pandas")) for _ in range(ROUNDS)], most)


if __name__ == "__main__":
    main()
