"""A dashboard visitor that speaks the browser's protocol, so that thirty fit on a small machine."""

import time
from contextlib import contextmanager

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

TIMEOUT = 300
TABLES = 5  # The Overview's first paint ends with this many.


class Visitor:
    def __init__(self, url, http, socket, query):
        self.url, self.http, self.socket, self.query = url, http, socket, query
        self.elements, self.session_id, self.uploads = [], None, []

    def run(self, label=None, slider=None, text=None):
        """Rerun, with one control changed, and return the seconds to the first paint, if any, and to the end."""
        message = BackMsg()
        message.rerun_script.query_string = self.query
        states = message.rerun_script.widget_states.widgets
        states.extend(self.uploads)
        if slider is not None:
            states.add(id=self._control("slider", label).id).double_array_value.data.append(slider)
        elif label:
            states.add(id=self._control("text_input", label).id, string_value=text)
        self.elements, start, painted = [], time.perf_counter(), None
        self.socket.send(message.SerializeToString())
        while not _is_last(reply := self._receive()):
            if reply.HasField("script_finished"):
                self.elements = []
            elif reply.delta.HasField("new_element"):
                self.elements.append(reply.delta.new_element)
                if painted is None and reply.delta.new_element.HasField("html") and len(self.tables()) == TABLES:
                    painted = time.perf_counter() - start
        assert not self.all("exception"), "the page raised"
        return painted, time.perf_counter() - start

    def upload(self, name, data):
        request = BackMsg()
        request.file_urls_request.session_id = self.session_id
        request.file_urls_request.request_id = "1"
        request.file_urls_request.file_names.append(name)
        self.socket.send(request.SerializeToString())
        while not (reply := self._receive()).HasField("file_urls_response"):
            pass
        place = reply.file_urls_response.file_urls[0]
        token = {"X-Xsrftoken": self.http.cookies["_streamlit_xsrf"]}
        self.http.put(self.url + place.upload_url, files={"file": (name, data)}, headers=token).raise_for_status()
        state = BackMsg().rerun_script.widget_states.widgets.add(id=self.all("file_uploader")[0].id)
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(data), file_id=place.file_id, file_urls=place
        )
        self.uploads = [state]
        return self.run()

    def all(self, kind):
        return [getattr(element, kind) for element in self.elements if element.HasField(kind)]

    def tables(self):
        return [table for html in self.all("html") for table in html.body.split("<table")[1:]]

    def _control(self, kind, label):
        return next(control for control in self.all(kind) if control.label == label)

    def _receive(self):
        reply = ForwardMsg.FromString(self.socket.recv(TIMEOUT))
        if reply.HasField("new_session"):
            self.session_id = reply.new_session.initialize.session_id
        return reply


def _is_last(reply):
    """A page that turns a file away starts itself again, and gives the reason in that second run."""
    return reply.HasField("script_finished") and reply.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN


@contextmanager
def visitor(url, query):
    with requests.Session() as http:
        http.trust_env = False
        http.get(f"{url}/_stcore/health", timeout=TIMEOUT)
        address = url.replace("http", "ws", 1) + "/_stcore/stream"
        with connect(address, subprotocols=["streamlit"], max_size=None, proxy=None, ping_interval=None) as socket:
            yield Visitor(url, http, socket, query)
