"""What the `lmcore` command puts in front of Streamlit, so that the browser and the server get ready side by side."""

import asyncio
import threading
from functools import cache
from pathlib import Path

import streamlit as st
from starlette.responses import HTMLResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lmcore.ui import plotly_script

# Streamlit's names for the scripts of the first screen's elements. If one changes, that script is just loaded later.
ELEMENTS = ["BidiComponent", "Html", "PageLink", "ButtonGroup", "Selectbox", "TextInput", "MenuButton"]
ELEMENTS += ["NumberInput", "Slider", "Button", "DownloadButton", "Metric"]
_GLANCE = 0.01  # Seconds.


class Lobby:
    """Hands the browser the first screen's scripts at once, and holds its request for a page until the server is warm.

    Two threads that import one of SciPy's parts at the same time can each find it half made.
    """

    def __init__(self, app: ASGIApp, is_warm: threading.Event) -> None:
        self._app, self._is_warm = app, is_warm
        plotly_script.has_route = True

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def receive_when_warm() -> Message:
            message = await receive()
            while message["type"] == "websocket.receive" and not self._is_warm.is_set():
                await asyncio.sleep(_GLANCE)
            return message

        answer = _own_answer(scope["path"]) if scope.get("method") == "GET" else None
        await (answer or self._app)(scope, receive_when_warm, send)


def home() -> str:
    """The path of the first page, which ends in a slash."""
    return f"/{st.get_option('server.baseUrlPath').strip('/')}/".replace("//", "/")


def _own_answer(path: str) -> Response | None:
    if path == home():
        return HTMLResponse(_first_page(), headers={"Cache-Control": "no-cache"})
    if path == home() + plotly_script.ROUTE:
        for_good = {"Cache-Control": "public, immutable, max-age=31536000"}
        return Response(plotly_script.text(), headers=for_good, media_type="text/javascript")
    return None


@cache
def _first_page() -> str:
    """Streamlit's own page, which would ask for each element's script only once that element has arrived."""
    static = Path(st.__file__).with_name("static")
    found = (path.relative_to(static).as_posix() for name in ELEMENTS for path in static.glob(f"static/js/{name}.*.js"))
    scripts = (*found, plotly_script.ROUTE)
    tags = "".join(f'<script type="module" async crossorigin src="./{script}"></script>' for script in scripts)
    return (static / "index.html").read_text(encoding="utf-8").replace("</head>", f"{tags}</head>")
