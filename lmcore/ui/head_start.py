"""What a slider changes reaches the browser first, and the rerun as a whole follows a moment later.

Streamlit sends every element at each rerun, and the browser marks them all as stale and then goes over them again,
which takes longer than drawing the few that differ. Since the whole rerun does follow, in order, the page always ends
as Streamlit would have left it.
"""

import asyncio
from contextlib import suppress

from google.protobuf.message import DecodeError
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.AutoRerun_pb2 import AutoRerun
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

LEAD = 0.4  # Seconds, for the changes to be worked out and painted. The signs of a slow rerun come this much later.
# The address, and the answers to what the browser asks apart from reruns.
_NEVER_HELD = {"page_info_changed", "heartbeat_ack", "file_urls_response", "backend_operation_response"}
# These look the same whatever the sliders say. A download button gets a new number at each rerun.
_NEVER_AHEAD = {"empty", "download_button"}
# A browser with a timer asks for the page anew when a lost connection comes back. The rerun's start ends the timer.
UNFINISHED = ForwardMsg(auto_rerun=AutoRerun(fragment_id="held rerun", interval=86_400))


class Tab:
    """Follows what one browser tab shows, and says which messages go to it now."""

    def __init__(self) -> None:
        self._blocks: dict[tuple[int, ...], str] = {}
        self._elements: dict[tuple[int, ...], str] = {}
        self._sliders: dict[str, list[float]] = {}
        self._has_slid = False
        self._held: list[ForwardMsg] = []

    def read(self, request: BackMsg) -> None:
        """Note whether a request moves a slider, and let it count only on the copies of what the page now shows.

        The browser drops older copies at the end of a rerun, and a held one may end while this request is on its way.
        """
        rerun, shown = request.rerun_script, set(self._elements.values())
        rerun.cached_message_hashes[:] = [known for known in rerun.cached_message_hashes if known in shown]
        self._has_slid = any(
            state.id in self._sliders and list(state.double_array_value.data) != self._sliders[state.id]
            for state in rerun.widget_states.widgets
        )

    def pass_on(self, message: ForwardMsg) -> list[ForwardMsg]:
        kind = message.WhichOneof("type")
        if kind == "new_session":
            # This rerun replaces a held one. But Streamlit says only once that it is running.
            self._held = [message, *[old for old in self._held if old.HasField("session_status_changed")][-1:]]
            return [UNFINISHED] if self._has_slid else self.release()
        if not self._held or kind in _NEVER_HELD:
            return [self._noted(message)]
        self._held.append(message)
        if not _draws(message) or message.delta.new_element.WhichOneof("type") in _NEVER_AHEAD:
            return []
        path, is_block = tuple(message.metadata.delta_path), message.delta.HasField("add_block")
        present = (self._blocks if is_block else self._elements).get(path)
        if present == _content(message):
            return []
        # Where the layout changes, an element sent ahead might find no place.
        return self.release() if is_block or present is None else [self._noted(message)]

    def release(self) -> list[ForwardMsg]:
        held, self._held = self._held, []
        return [self._noted(message) for message in held]

    def _noted(self, message: ForwardMsg) -> ForwardMsg:
        if message.HasField("new_session"):
            self._blocks, self._elements, self._sliders = {}, {}, {}
        elif _draws(message):
            path = tuple(message.metadata.delta_path)
            if path in self._blocks:
                self._forget(path)
            self._elements.pop(path, None)
            (self._blocks if message.delta.HasField("add_block") else self._elements)[path] = _content(message)
            if (slider := message.delta.new_element.slider).id:
                self._sliders[slider.id] = list(slider.value if slider.set_value else slider.default)
        return message

    def _forget(self, block: tuple[int, ...]) -> None:
        for known in (self._blocks, self._elements):
            for path in [path for path in known if path[: len(block)] == block]:
                del known[path]


def _draws(message: ForwardMsg) -> bool:
    return bool(message.ref_hash) or message.delta.WhichOneof("type") in ("new_element", "add_block")


def _content(message: ForwardMsg) -> str:
    return message.ref_hash or message.hash


class HeadStart:
    """Puts a `Tab` between Streamlit and each browser."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            await self._app(scope, receive, send)
            return
        connection = _Connection(receive, send)
        try:
            await self._app(scope, connection.receive, connection.send)
        finally:
            connection.stop_timer()


class _Connection:
    def __init__(self, receive: Receive, send: Send) -> None:
        self._receive, self._send = receive, send
        self._tab, self._turn = Tab(), asyncio.Lock()
        self._timer: asyncio.Task[None] | None = None

    async def receive(self) -> Message:
        event = await self._receive()
        with suppress(DecodeError):  # Streamlit answers that.
            if (request := BackMsg.FromString(event.get("bytes") or b"")).HasField("rerun_script"):
                self._tab.read(request)
                return {**event, "bytes": request.SerializeToString()}
        return event

    async def send(self, event: Message) -> None:
        async with self._turn:
            if not event.get("bytes"):
                await self._send(event)
                return
            message = ForwardMsg.FromString(event["bytes"])
            if message.HasField("new_session"):
                self.stop_timer()
                self._timer = asyncio.create_task(self._catch_up())
            await self._send_all(self._tab.pass_on(message))

    def stop_timer(self) -> None:
        if self._timer:
            self._timer.cancel()

    async def _catch_up(self) -> None:
        await asyncio.sleep(LEAD)
        async with self._turn:
            with suppress(OSError, RuntimeError):  # The tab has been closed meanwhile.
                await self._send_all(self._tab.release())

    async def _send_all(self, messages: list[ForwardMsg]) -> None:
        for message in messages:
            await self._send({"type": "websocket.send", "bytes": message.SerializeToString()})
