"""A visitor without a browser: it speaks Streamlit's protocol to a server that the benchmark started."""

import asyncio
import json
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

from tests.browser.harness import Server

PATIENCE_SECONDS = 180


class Visitor:
    def __init__(self, server: Server, socket: ClientConnection, query: str) -> None:
        self.server, self.socket, self.query = server, socket, query
        self.page = ""
        self.session = ""
        self.widgets: dict[str, WidgetState] = {}
        self.elements: list[Any] = []

    async def rerun(self) -> float:
        """Run the page, and return the seconds until all of it has arrived."""
        request = BackMsg()
        request.rerun_script.query_string = self.query
        request.rerun_script.page_name = self.page
        request.rerun_script.widget_states.widgets.extend(self.widgets.values())
        self.elements = []
        start = time.perf_counter()
        await self.socket.send(request.SerializeToString())
        while (
            await self._receive_until("script_finished")
        ).script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            self.elements = []
        if self.shown("exception"):
            raise RuntimeError(self.shown("exception")[0].message)
        return time.perf_counter() - start

    async def set_lags(self, lags: int) -> float:
        widget = next(widget for widget in self.shown("number_input") if widget.label == "Lags")
        self.widgets[widget.id] = WidgetState(id=widget.id, double_value=lags)
        return await self.rerun()

    async def upload(self, name: str, content: bytes) -> float:
        """The server must have its XSRF check off, as this client keeps no cookies."""
        request = BackMsg()
        request.file_urls_request.session_id = self.session
        request.file_urls_request.file_names.append(name)
        await self.socket.send(request.SerializeToString())
        urls = (await self._receive_until("file_urls_response")).file_urls_response.file_urls[0]
        with requests.Session() as client:
            client.trust_env = False  # no proxy: this stays on loopback
            client.put(self.server.url + urls.upload_url, files={"file": (name, content)}).raise_for_status()
        widget = WidgetState(id=self.shown("file_uploader")[0].id)
        files = widget.file_uploader_state_value.uploaded_file_info
        files.add(name=name, size=len(content), file_id=urls.file_id, file_urls=urls)
        self.widgets[widget.id] = widget
        return await self.rerun()

    def shown(self, kind: str) -> list[Any]:
        return [getattr(element, kind) for element in self.elements if element.WhichOneof("type") == kind]

    def trace(self, name: str) -> Any:
        traces = json.loads(self.shown("plotly_chart")[0].spec)["data"]
        return next(trace for trace in traces if trace.get("name") == name)

    async def _receive_until(self, wanted: str) -> ForwardMsg:
        async with asyncio.timeout(PATIENCE_SECONDS):
            while True:
                message: ForwardMsg = ForwardMsg.FromString(await self.socket.recv(decode=False))
                kind = message.WhichOneof("type")
                if kind == wanted:
                    return message
                if kind == "new_session":
                    self.session = message.new_session.initialize.session_id
                elif kind == "page_info_changed":
                    self.query = message.page_info_changed.query_string
                elif kind == "delta" and message.delta.HasField("new_element"):
                    self.elements.append(message.delta.new_element)


@asynccontextmanager
async def visiting(server: Server, query: str = "") -> AsyncIterator[Visitor]:
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    async with connect(address, max_size=None, ping_interval=None, proxy=None) as socket:
        visitor = Visitor(server, socket, query)
        await visitor.rerun()
        yield visitor
