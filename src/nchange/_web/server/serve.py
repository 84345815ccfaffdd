"""Listening on the loopback address, until Ctrl-C."""

import contextlib
import gc
import os
import secrets
import socket
from collections.abc import Callable

import uvicorn

from nchange._errors import InputError
from nchange._web.server.events import Events
from nchange._web.server.guard import Guard
from nchange._web.server.routes import application
from nchange._web.session import Session

_LOOPBACK = "127.0.0.1"
_SECONDS_TO_FINISH = 5  # For a save that is under way when the server is told to stop.


def serve(session: Session, port: int, ready: Callable[[str], None]) -> None:
    """`ready` is given the page's address, with its token, once a browser can connect."""
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise InputError(f"cannot listen on port {port}: {cause}; choose another") from None
    # Without this a small answer can wait 40 ms. Each connection inherits it.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    port, token, events = listener.getsockname()[1], secrets.token_urlsafe(24), Events(session)

    class Server(uvicorn.Server):
        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            events.end()
            await super().shutdown(sockets)

    config = uvicorn.Config(
        Guard(application(session, events, token), token, port),
        interface="asgi3",
        ws="none",
        lifespan="off",
        log_config=None,
        access_log=False,
        proxy_headers=False,
        timeout_graceful_shutdown=_SECONDS_TO_FINISH,
    )
    gc.freeze()  # Otherwise a verdict now and then waits while every module is swept.
    with listener, contextlib.closing(session.searcher), contextlib.suppress(KeyboardInterrupt):
        ready(f"http://{_LOOPBACK}:{port}/?token={token}")
        Server(config).run([listener])
