"""Start the dashboard's server."""

import gc
import os
from pathlib import Path

from streamlit.web import cli

from lmcore.ui.shared import memory, sessions, warm_up


def serve(host: str, port: int | None, no_browser: bool, prefix: str, gigabytes: float | None) -> None:
    package = Path(__file__).parent.parent
    # A wheel carries the pages inside the package, and a checkout keeps them beside it. Streamlit reads the
    # .streamlit folder next to app.py, whatever the working folder.
    app = next(path for path in (package / "dashboard" / "app.py", package.parent / "app.py") if path.exists())
    # Naming the browser's address keeps Streamlit from looking up this machine's public one.
    shown = "localhost" if host in ("0.0.0.0", "::") else host
    flags = [f"--server.address={host}", f"--browser.serverAddress={shown}", f"--server.headless={no_browser}"]
    flags += [f"--server.port={port}"] if port else []
    flags += [f"--server.baseUrlPath={prefix.strip('/')}"] if prefix else []
    if gigabytes:
        os.environ[memory.SETTING] = str(gigabytes)
    gc.freeze()  # The libraries stay for good, so no collection need search them.
    warm_up.start()
    sessions.start_watching()
    cli.main(["run", str(app), *flags], prog_name="lmcore")
