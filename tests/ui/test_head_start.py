"""A slider's changes go ahead of its rerun, and the page still ends as Streamlit drew it."""

import asyncio

import pytest
from hypothesis import given, settings
from hypothesis import strategies as some
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.forward_msg_cache import create_reference_msg, populate_hash_if_needed

from lmcore.ui import head_start
from lmcore.ui.head_start import UNFINISHED, HeadStart, Tab

START, END = ForwardMsg(new_session={}), ForwardMsg(script_finished=ForwardMsg.FINISHED_SUCCESSFULLY)
RUNNING, IDLE = (ForwardMsg(session_status_changed={"script_is_running": state}) for state in (True, False))
SPECIAL = {
    "empty": {"empty": {}},
    "file 1": {"download_button": {"id": "1"}},
    "file 2": {"download_button": {"id": "2"}},
}


def delta(path, **content):
    message = ForwardMsg(delta=content, metadata={"delta_path": path})
    populate_hash_if_needed(message)
    return message


def drawn(parts, parent=(0,)):
    """A list is a container, and a string is a text."""
    for place, part in enumerate(parts):
        path = (*parent, place)
        if isinstance(part, list):
            yield delta(path, add_block={"allow_empty": True})
            yield from drawn(part, path)
        else:
            yield delta(path, new_element=SPECIAL.get(part, {"text": {"body": part}}))


def rerun(position, parts):
    slider = delta((1, 0), new_element={"slider": {"id": "m", "default": [position]}})
    return [START, RUNNING, slider, *drawn(parts), END, IDLE]


def request(position, **more):
    states = {"widgets": [{"id": "m", "double_array_value": {"data": [position]}}]}
    return BackMsg(rerun_script={"widget_states": states, **more})


def through(tab, messages):
    return [sent for message in messages for sent in tab.pass_on(message) if sent != UNFINISHED]


def showing(parts, then_at=2):
    """A tab with its slider at 1, whose browser then asks for a rerun."""
    tab, first = Tab(), rerun(1, parts)
    assert through(tab, first) == first
    tab.read(request(then_at))
    return tab


def test_only_the_changes_go_ahead_and_then_all_follows_in_order():
    tab = showing(["title", ["d = 0.4", "file 1"], "same"])
    messages = rerun(2, ["title", ["d = 0.3", "file 2"], "same"])
    slider, estimate = through(tab, messages)
    assert (slider.delta.new_element.slider.default, estimate.delta.new_element.text.body) == ([2], "d = 0.3")
    assert tab.release() == messages
    assert tab.pass_on(RUNNING) == [RUNNING]


def test_no_other_control_has_its_rerun_held():
    tab = showing(["old"], then_at=1)
    assert all(tab.pass_on(message) == [message] for message in rerun(1, ["new"]))


@pytest.mark.parametrize("parts", [["a", ["b", "caution"]], ["a", "b"], [["a"], ["b"]]])
def test_a_new_layout_ends_the_hold(parts):
    messages = rerun(2, parts)
    assert through(showing(["a", ["b"]]), messages)[1:] == messages


def test_a_placeholder_does_not_wipe_what_it_is_about_to_hold_again():
    tab = showing([["table 1"]])
    sent = through(tab, [START, *drawn(["empty"]), *drawn([["table 2"]])])
    assert [message.delta.new_element.text.body for message in sent] == ["table 2"]


def test_a_reference_counts_as_the_element_that_it_names():
    same, other = map(create_reference_msg, drawn(["chart", "other chart"]))
    assert through(showing(["chart", "chart"]), [START, same, other]) == [other]


@pytest.mark.parametrize("kind", ["page_info_changed", "file_urls_response", "backend_operation_response"])
def test_the_address_uploads_and_downloads_do_not_wait(kind):
    answer = ForwardMsg(**{kind: {}})
    assert through(showing([]), [START, answer]) == [answer]


def test_a_second_move_drops_the_first_rerun_but_not_the_news_that_one_is_running():
    tab = showing(["d = 0.4"])
    through(tab, rerun(2, ["d = 0.3"])[:-2])
    tab.read(request(3))
    through(tab, [START, *drawn(["d = 0.2"])])
    assert tab.release() == [START, RUNNING, *drawn(["d = 0.2"])]


def test_a_request_counts_only_on_copies_that_are_on_the_page():
    tab = showing(["old chart"], then_at=1)
    through(tab, rerun(1, ["new chart"]))
    old, new = (message.hash for message in drawn(["old chart", "new chart"]))
    asking = request(2, cached_message_hashes=[old, new])
    tab.read(asking)
    assert asking.rerun_script.cached_message_hashes == [new]


class Browser:
    """Streamlit's rules for its tree of elements. A message for a place that does not exist raises."""

    def __init__(self):
        self.run, self.is_running = 0, False
        self.roots = [{"children": []}, {"children": []}]

    def take(self, messages):
        for message in messages:
            self.run += message == START
            self.is_running = message == RUNNING or (self.is_running and message != IDLE)
            if message == END:
                for root in self.roots:
                    self._clear(root)
            elif message.HasField("delta"):
                self._put(message.metadata.delta_path, message.delta)

    def _put(self, path, change):
        siblings = self.roots
        for place in path[:-1]:
            siblings = siblings[place]["children"]
        place, node = path[-1], {"run": self.run, "shows": change}
        assert place <= len(siblings)
        if change.HasField("add_block"):
            node["children"] = siblings[place].get("children", []) if place < len(siblings) else []
        siblings[place : place + 1] = [node]

    def _clear(self, block):
        block["children"] = [child for child in block["children"] if child["run"] == self.run]
        for child in block["children"]:
            if "children" in child:
                self._clear(child)


def page(nodes):
    return [(node.get("shows"), page(node.get("children", []))) for node in nodes]


_PARTS = some.recursive(
    some.sampled_from(["a", "b", *SPECIAL]), lambda part: some.lists(part, max_size=3), max_leaves=5
)
_PAGES = some.lists(_PARTS, max_size=3)
# The slider's position, the page, how many of the rerun's messages come before the next request, and if time runs out.
_TURNS = some.tuples(some.integers(1, 3), _PAGES, some.integers(1, 20), some.booleans())


@settings(max_examples=500)
@given(some.lists(_TURNS, max_size=5), some.integers(1, 3), _PAGES)
def test_whatever_came_before_the_page_ends_as_a_newcomer_would_see_it(turns, position, parts):
    tab, browser, newcomer = Tab(), Browser(), Browser()
    for at, earlier, count, is_late in [*turns, (position, parts, None, True)]:
        tab.read(request(at))
        browser.take(through(tab, rerun(at, earlier)[:count]))
        browser.take(tab.release() if is_late else [])
    newcomer.take(rerun(position, parts))
    assert (page(browser.roots), browser.is_running) == (page(newcomer.roots), False)


def converse(script, *incoming):
    """Run `script(receive, draw, sent)` as the server of one WebSocket, and return what the browser was sent."""
    sent, waiting = [], list(incoming)

    async def from_browser():
        return {"type": "websocket.receive", "bytes": waiting.pop(0)}

    async def to_browser(event):
        sent.append(ForwardMsg.FromString(event["bytes"]))

    async def server(_, receive, send):
        async def draw(messages):
            for message in messages:
                await send({"type": "websocket.send", "bytes": message.SerializeToString()})

        await script(receive, draw, sent)

    async def connect():
        await asyncio.wait_for(HeadStart(server)({"type": "websocket"}, from_browser, to_browser), 60)
        await asyncio.sleep(3 * head_start.LEAD)

    asyncio.run(connect())
    return sent


@pytest.mark.parametrize("stays", [True, False])
def test_the_rerun_follows_by_itself_unless_the_tab_is_closed(stays, monkeypatch):
    monkeypatch.setattr(head_start, "LEAD", 0.01)
    first, second = rerun(1, ["old"]), rerun(2, ["new"])

    async def script(receive, draw, sent):
        await draw(first)
        await receive()
        await draw(second)
        while stays and sent[-1] != IDLE:
            await asyncio.sleep(0.01)

    ahead = [UNFINISHED, *second[2:4]]
    assert converse(script, request(2).SerializeToString()) == first + ahead + (second if stays else [])


def test_any_other_request_reaches_streamlit_as_it_came(monkeypatch):
    monkeypatch.setattr(head_start, "LEAD", 0)
    incoming, received = [BackMsg(stop_script=True).SerializeToString(), b"\xff no request"], []

    async def script(receive, draw, sent):
        received.extend([(await receive())["bytes"] for _ in incoming])

    converse(script, *incoming)
    assert received == incoming
