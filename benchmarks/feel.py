"""Time, in Chromium, from a key press on a slider to the repainted Overview of the S&P 500 example.

The yardstick is a page that only redraws the same four figures from stored numbers.
"""

import statistics
import sys
from pathlib import Path

from tests import browser

ROUNDS = 11
# Resolves two frames after every one of the texts is on the page, with the milliseconds since the key went down.
WATCH = """texts => {
    window.painted = new Promise(resolve => document.addEventListener('keydown', () => {
        const start = performance.now(), main = document.querySelector('[data-testid=stMain]');
        const look = () => texts.every(text => main.textContent.includes(text))
            ? requestAnimationFrame(() => resolve(performance.now() - start)) : requestAnimationFrame(look);
        look();
    }, {once: true, capture: true}));
}"""


def median_repaint(page, label, first, texts):
    times = []
    for value in range(first, first + ROUNDS):
        page.evaluate(WATCH, [text.format(value) for text in texts])
        page.get_by_role("slider", name=label).press("ArrowRight")
        times.append(page.evaluate("window.painted") / 1000)
        browser.settle(page)
    return statistics.median(times)


def main():
    stored = Path(__file__).with_name("stored_figures.py")
    with browser.chromium() as chromium:
        with browser.serve((sys.executable, str(stored))) as (url, _):
            page = browser.new_page(chromium)
            browser.visit(page, url)
            floor = median_repaint(page, "m", 301, ["First m = {}"])
        print("| Change | Seconds to repaint | Times the yardstick |\n|---|---|---|")
        print(f"| Yardstick: stored figures | {floor:.2f} | 1 |")
        with browser.serve() as (url, _):
            page = browser.new_page(chromium)
            browser.visit(page, f"{url}/?example=sp500&m=300&q=40&skip=9")
            for name, label, first, texts in (
                ("m", "Frequencies used (m)", 301, ["First m = {}", "m\u00a0=\u00a0{}, trim\u00a0=\u00a00.02"]),
                ("q", "Lags allowed for (q)", 41, ["q\u00a0=\u00a0{}, quadratic"]),
                ("N", "Skip period (N)", 10, ["N\u00a0=\u00a0{},"]),
            ):
                seconds = median_repaint(page, label, first, texts)
                print(f"| {name} | {seconds:.2f} | {seconds / floor:.2f} |")


if __name__ == "__main__":
    main()
