"""Try the recipe of docs/hosting.md behind a real nginx, all on 127.0.0.1: `python -m benchmarks.proxy`.

It needs nginx, openssl and Chromium. Only the ports and the folder of the recipe are changed.
"""

import re
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect

from benchmarks.long_file import LMCORE, write_file
from tests import browser
from tests.support import ROOT

NAME, PREFIX = "stats.example.org", "/lmcore"
LOGIN = {"username": "class", "password": "only for this check"}


def recipe():
    return re.search("```nginx\n(.*?)```", (ROOT / "docs" / "hosting.md").read_text("utf-8"), re.DOTALL)[1]


def write_secrets(folder):
    files = ["-keyout", folder / "lmcore.key", "-out", folder / "lmcore.crt"]
    request = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", f"/CN={NAME}", *files]
    subprocess.run(request, check=True, capture_output=True)
    hashed = subprocess.check_output(["openssl", "passwd", "-6", LOGIN["password"]], text=True)
    (folder / "lmcore.passwords").write_text(f"{LOGIN['username']}:{hashed}")
    folder.chmod(0o755)  # Started by root, nginx reads the passwords as another user.


@contextmanager
def nginx(folder, block, upstream):
    """Yields the dashboard's public address."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    block = block.replace("listen 443", f"listen 127.0.0.1:{port}").replace("/etc/nginx", str(folder))
    block = block.replace("127.0.0.1:8501", urlsplit(upstream).netloc)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    own_files = "access_log off;" + "".join(f"{kind}_temp_path {folder / kind};" for kind in kinds)
    settings = folder / "nginx.conf"
    settings.write_text(f"daemon off; pid {folder}/pid; events {{}} http {{ {own_files} {block} }}")
    with subprocess.Popen(["nginx", "-c", settings, "-e", folder / "errors"]) as proxy:
        try:
            while not (folder / "pid").exists():
                assert proxy.poll() is None, (folder / "errors").read_text()
                time.sleep(0.1)
            yield f"https://{NAME}:{port}{PREFIX}"
        finally:
            proxy.terminate()


def new_page(chromium, login=LOGIN):
    page = chromium.new_page(http_credentials=login, ignore_https_errors=True, viewport={"width": 1280, "height": 720})
    page.set_default_timeout(120_000)
    return page


def checks(chromium, public, folder):
    """Yields the name of each check that has passed."""
    assert new_page(chromium, LOGIN | {"password": "wrong"}).goto(f"{public}/").status == 401
    yield "A wrong password is refused"

    page = new_page(chromium)
    browser.visit(page, f"{public}?example=nile_minima&m=40")
    browser.nudge(page, "Frequencies used (m)")
    expect(page.get_by_test_id("stMain")).to_contain_text("First m = 41")
    yield "A slider answers over the WebSocket, from an address with no closing slash"

    browser.switch(page, "Tests")
    page.get_by_role("button", name="Link").click()
    menu = page.get_by_test_id("stPopoverBody")
    link = menu.locator("code").inner_text()
    assert link.startswith(f"{public}/Tests?"), link
    expect(menu).not_to_contain_text("this computer only")
    student = new_page(chromium)
    browser.visit(student, link)
    expect(student).to_have_title("Tests · lmcore")
    expect(student.get_by_role("heading", name="Nile").first).to_be_visible()
    yield f"A shared link carries the public address, and opens its page for another visitor: {link}"

    report = browser.download(student, student.get_by_role("button", name="Report"), folder)
    assert "Nile" in report.read_text("utf-8")
    yield "A report downloads"

    write_file(path := folder / "long.csv")
    browser.visit(page, f"{public}/?source=file")
    page.locator("input[type=file]").set_input_files(path)
    expect(page.get_by_test_id("stMain")).to_contain_text("2,000,000 values", timeout=300_000)
    yield f"A file of {path.stat().st_size / 1e6:.0f} MB is uploaded and analysed"


def main():
    with tempfile.TemporaryDirectory() as name, browser.serve(LMCORE, prefix=PREFIX) as (url, _):
        write_secrets(folder := Path(name))
        on_loopback = f"--host-resolver-rules=MAP {NAME} 127.0.0.1", "--no-proxy-server"
        with nginx(folder, recipe(), url) as public, browser.chromium(*on_loopback) as chromium:
            for check in checks(chromium, public, folder):
                print(f"ok  {check}", flush=True)


if __name__ == "__main__":
    main()
