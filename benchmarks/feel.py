"""Time, in Chromium, from a key press on a slider to the repainted Overview of the S&P 500 example.

The yardstick is a page that only redraws the same four figures from stored numbers. The two pages take turns, since
a shared machine's speed drifts from minute to minute.
"""

import sys
from pathlib import Path
from statistics import median

from benchmarks.peer_jobs import outcome
from tests import browser

ROUNDS = 19
# Resolves two frames after every one of the texts is on the page, with the milliseconds since the key went down.
WATCH = """texts => {
    window.painted = new Promise(resolve => document.addEventListener('keydown', () => {
        const start = performance.now(), main = document.querySelector('[data-testid=stMain]');
        const look = () => texts.every(text => main.textContent.includes(text))
            ? requestAnimationFrame(() => resolve(performance.now() - start)) : requestAnimationFrame(look);
        look();
    }, {once: true, capture: true}));
}"""
SLIDERS = (
    ("m", "Frequencies used (m)", 301, ["First m = {}", "m\u00a0=\u00a0{}, trim\u00a0=\u00a00.02"]),
    ("q", "Lags allowed for (q)", 41, ["First q = {}", "q\u00a0=\u00a0{}, quadratic"]),
    ("N", "Skip period (N)", 10, ["One value in N = {}", "N\u00a0=\u00a0{},"]),
)


def repaint(page, label, value, texts):
    page.evaluate(WATCH, [text.format(value) for text in texts])
    page.get_by_role("slider", name=label).press("ArrowRight")
    seconds = page.evaluate("window.painted") / 1000
    browser.settle(page)
    return seconds


def main():
    stored = (sys.executable, str(Path(__file__).with_name("stored_figures.py")))
    floor, times = [], {name: [] for name, *_ in SLIDERS}
    with browser.chromium() as chromium, browser.serve(stored) as (plain_url, _), browser.serve() as (url, _):
        plain, overview = browser.new_page(chromium), browser.new_page(chromium)
        browser.visit(plain, plain_url)
        browser.visit(overview, f"{url}/?example=sp500&m=300&q=40&skip=9")
        for step in range(ROUNDS):
            floor.append(repaint(plain, "m", 301 + step, ["First m = {}"]))
            for name, label, first, texts in SLIDERS:
                times[name].append(repaint(overview, label, first + step, texts))
    print("| Change | Seconds to repaint: median, slowest | Times the yardstick | Target |\n|---|---|--:|---|")
    print(f"| Yardstick | {median(floor):.2f}, {max(floor):.2f} | | |")
    for name, seconds in times.items():
        ratio = median(seconds) / median(floor)
        target = f"at most 1.2, {outcome(ratio <= 1.2)}"
        print(f"| {name} | {median(seconds):.2f}, {max(seconds):.2f} | {ratio:.2f} | {target} |")


if __name__ == "__main__":
    main()
