"""Serves the portal through waitress, which is taught here to refuse a large body before it arrives."""

import copy
import os
import socket
from collections.abc import Callable
from functools import partial
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server

from radiojudge.portal.background import start_background
from radiojudge.portal.routes import most_bytes_at
from radiojudge.texts import InputError, message

THREADS = 6
# Windows can watch only 512 sockets at once. Further clients queue.
CONNECTIONS = 400
_EVERY_ADDRESS = ("0.0.0.0", "::")


class _Parser(HTTPRequestParser):
    """Waitress stores a whole body before the portal sees the request, and knows one limit for all routes."""

    path: str
    headers: dict[str, str]

    def __init__(self, adj: Any, channel: "_Channel") -> None:
        super().__init__(copy.copy(adj))
        self.channel = channel

    def received(self, data: bytes) -> int:
        dropped = min(len(data), self.channel.unwanted_bytes)
        self.channel.unwanted_bytes -= dropped
        return dropped or super().received(data)

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        most = most_bytes_at(self.path)
        self.adj.max_request_body_size = most + 1
        if self.content_length > most:
            # The portal answers 413 by the header alone. The line stays open, for a client that is still sending.
            self.channel.unwanted_bytes = self.content_length
            self.content_length, self.body_rcv, self.expect_continue = 0, None, False
            self.headers.pop("CONNECTION", None)


class _Channel(HTTPChannel):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        self.unwanted_bytes = 0
        self.parser_class = partial(_Parser, channel=self)  # type: ignore[assignment]
        super().__init__(*arguments, **options)


def serve(host: str, port: int, announce: Callable[[str], None]) -> None:
    """Until Ctrl+C. `announce` is given the portal's address once it listens."""
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError):
        raise InputError(message("server.cannot_listen", host=host, port=port)) from None
    options: dict[str, Any] = {"sockets": [listener], "threads": THREADS, "connection_limit": CONNECTIONS, "ident": ""}
    if settings.PUBLIC_URL:
        proxy = os.environ.get("RADIOJUDGE_PROXY", "127.0.0.1")
        options |= {"trusted_proxy": proxy, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
    server: Any = create_server(get_wsgi_application(), **options)
    server.channel_class = _Channel
    shown = socket.gethostname() if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    address = settings.PUBLIC_URL or f"http://{shown}:{listener.getsockname()[1]}"
    start_background(address)
    announce(address)
    server.run()
