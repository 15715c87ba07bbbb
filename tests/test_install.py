import subprocess
import sys
import zipfile

from playwright.sync_api import expect

from tests import browser
from tests.support import ROOT


def test_importing_loads_no_heavy_package():
    heavy = (
        "streamlit",
        "plotly",
        "yfinance",
        "statsmodels",
        "arch",
        "scipy.stats",
        "scipy.signal",
        "jinja2",
        "joblib",
    )
    code = f"import sys; from lmcore import *; print([name for name in {heavy} if name in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "[]"


def test_a_name_is_imported_when_first_used():
    code = """
import sys, lmcore
assert "pandas" not in sys.modules and set(lmcore.__all__) <= set(dir(lmcore))
assert lmcore.kpss.__name__ == "kpss" and "lmcore.verdict" not in sys.modules
assert lmcore.catalog.CATALOG["kpss"] and not hasattr(lmcore, "kpsss") and not hasattr(lmcore, "__main__")
"""
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_a_wheel_serves_the_dashboard_from_any_folder(tmp_path, page):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    env = {"PYTHONPATH": str(tmp_path / "site")}
    where = subprocess.check_output(
        [sys.executable, "-c", "import lmcore; print(lmcore.__file__)"], cwd=tmp_path, env=env
    )
    assert where.decode().startswith(str(tmp_path))
    with browser.serve((sys.executable, "-m", "lmcore"), cwd=tmp_path, env=env) as (url, _):
        # A deep link to a cold server. Streamlit's own menu would show if the packaged settings were not read.
        browser.visit(page, f"{url}/Stability?example=nile_minima")
        expect(page.get_by_text("Does d depend on m?", exact=True)).to_be_visible()
        expect(page.get_by_test_id("stSidebarNav")).to_have_count(0)
        browser.switch(page, "Overview")
        with page.expect_download() as download:
            page.get_by_role("button", name="Report").click()
        assert "Nile minima" in download.value.path().read_text(encoding="utf-8")
