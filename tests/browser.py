"""Run the real dashboard on loopback, and drive it with Chromium."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from lmcore.ui.head_start import LEAD
from tests.support import ROOT, unavailable

expect.set_options(timeout=30_000)

_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@contextmanager
def serve(command=(sys.executable, "-m", "tests.yahoo_server", "lmcore"), cwd=ROOT, env=None, prefix=""):
    """Start the dashboard, with Yahoo on loopback, and yield its address and its process."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}{prefix}"
    arguments = [*command, "--port", str(port), "--no-browser", *(["--prefix", prefix] if prefix else [])]
    with subprocess.Popen(arguments, cwd=cwd, env={**os.environ, **(env or {})}, stdout=subprocess.DEVNULL) as server:
        try:
            _wait_for(url, server)
            yield url, server
        finally:
            server.kill()


def _wait_for(url, server):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(1200):
        assert server.poll() is None, "the dashboard stopped"
        try:
            return direct.open(f"{url}/_stcore/health", timeout=5).close()
        except OSError:
            time.sleep(0.1)
    raise TimeoutError("the dashboard did not start")


@contextmanager
def chromium(*flags):
    names = (os.environ.get("LMCORE_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if not path:
        unavailable("no Chromium on PATH; install it, or name it in LMCORE_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[*_QUIET, *flags])


def new_page(browser, width=1280, height=720, **options):
    """A fresh visitor. Requests for anything but loopback are blocked, and listed in `page.outside_requests`."""
    page = browser.new_context(viewport={"width": width, "height": height}, **options).new_page()
    page.set_default_timeout(60_000)
    page.outside_requests = []

    def block(route):
        page.outside_requests.append(route.request.url)
        route.abort()

    page.route(lambda url: url.startswith("http") and not url.startswith("http://127.0.0.1:"), block)
    return page


def settle(page):
    """Wait until the script has run to its end and stayed there, and check that it raised nothing."""
    page.wait_for_function(
        """() => {
            const app = document.querySelector('[data-testid=stApp]');
            const idle = app?.dataset.testScriptState === 'notRunning'
                && document.querySelector('[data-testid=stMain] [data-testid=stElementContainer]')
                && !document.querySelector('[data-testid=stSkeleton], [data-stale=true], [aria-busy=true]');
            window.idleSince = idle ? window.idleSince || performance.now() : 0;
            if (!idle || performance.now() - window.idleSince < 500) return false;
            window.idleSince = 0;
            return true;
        }""",
        polling=50,
    )
    expect(page.get_by_test_id("stException")).to_have_count(0, timeout=1000)


def visit(page, url):
    page.goto(url)
    settle(page)


def switch(page, name):
    page.get_by_test_id("stSidebar").get_by_role("link", name=name, exact=True).click()
    expect(page).to_have_title(f"{name} · lmcore")
    settle(page)


def nudge(page, label, key="ArrowRight", times=1):
    """Move a slider from the keyboard."""
    slider = page.get_by_role("slider", name=label)
    for _ in range(times):
        slider.press(key)
    settle_after_sliding(page)


def settle_after_sliding(page):
    page.wait_for_timeout(1000 * LEAD)  # The browser hears this late that the rerun has begun.
    settle(page)


def choose(page, option):
    """Click one of a row of options, such as "File"."""
    page.get_by_role("radio", name=option, exact=True).click()
    settle(page)


def type_in(page, label, text):
    page.get_by_role("textbox", name=label, exact=True).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def upload(page, name, data):
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": data})
    expect(page.get_by_test_id("stSidebar")).to_contain_text(name[:5])
    settle(page)


def download(page, button, folder):
    """Click a button or link, and return the path of the file that it gives."""
    with page.expect_download() as started:
        button.click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path
