"""Start the dashboard's server. It listens before NumPy and pandas load, so that the browser can start meanwhile."""

import gc
import os
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware
from streamlit import cli_util, delta_generator

from lmcore.ui import head_start, lobby


def serve(host: str, port: int | None, no_browser: bool, prefix: str, gigabytes: float | None) -> None:
    package = Path(__file__).parent.parent
    # A wheel carries the pages inside the package, and a checkout keeps them beside it.
    app = next(path for path in (package / "dashboard" / "app.py", package.parent / "app.py") if path.exists())
    sys.argv = [str(app)]  # Streamlit reads the .streamlit folder next to this file, whatever the working folder.
    # Naming the browser's address keeps Streamlit from looking up this machine's public one.
    shown = "localhost" if host in ("0.0.0.0", "::") else host
    options = {"server.address": host, "browser.serverAddress": shown, "server.headless": no_browser}
    options |= {"server.port": port} if port else {}
    options |= {"server.baseUrlPath": prefix.strip("/")} if prefix else {}
    if gigabytes:
        os.environ["LMCORE_MEMORY"] = str(gigabytes)
    is_warm = threading.Event()

    @asynccontextmanager
    async def lifespan(_: st.App) -> AsyncIterator[None]:
        if not no_browser:
            threading.Thread(target=cli_util.open_browser, args=(_address(shown),), daemon=True).start()
        threading.Thread(target=_warm_up, args=(is_warm,), name="warm-up", daemon=True).start()
        yield

    sys.setswitchinterval(0.001)  # A page lets go of the interpreter often, and waits this long to get it back.
    _skip_searches()
    gc.disable()  # Until all is loaded. The libraries stay for good, so no collection need search them.
    middleware = [Middleware(lobby.Lobby, is_warm), Middleware(head_start.HeadStart)]
    with suppress(KeyboardInterrupt):
        st.App(app, lifespan=lifespan, middleware=middleware).run(config=options)


def _skip_searches() -> None:
    """Streamlit would search every installed package for components, and every module for signs of a console.

    It has no setting for either. If these names change, the start is merely slower.
    """
    delta_generator._use_warning_has_been_displayed = True
    with suppress(ImportError):
        from streamlit.components.v2.component_manager import BidiComponentManager

        BidiComponentManager.discover_and_register_components = lambda *_, **__: None  # type: ignore[method-assign]


def _warm_up(is_warm: threading.Event) -> None:
    try:
        from lmcore.ui.shared import sessions, warm_up

        sessions.start_watching()
        warm_up.first_screen()
    finally:
        gc.freeze()
        gc.enable()
        is_warm.set()


def _address(host: str) -> str:
    name = f"[{host}]" if ":" in host else host
    return f"http://{name}:{st.get_option('server.port')}{lobby.home()}"
