"""The page, its actions and its downloads."""

import json
import mimetypes
from pathlib import Path
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from nchange._errors import InputError, NChangeError
from nchange._web.actions import perform
from nchange._web.server.events import Events
from nchange._web.session import Session
from nchange._web.storage.downloads import download
from nchange.files._text import MAX_FILE_BYTES

_STATIC = Path(__file__).parent.parent / "static"
_MOST_BYTES = MAX_FILE_BYTES * 4 // 3 + 100_000  # The largest file, in base 64, and its name.
_PRINTABLE = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}

mimetypes.add_type("text/javascript", ".js")  # Windows' registry may say otherwise.


def application(session: Session, events: Events, token: str) -> Starlette:
    """It trusts every request, so it belongs behind the guard."""
    index = (_STATIC / "index.html").read_text("utf-8").replace("{token}", token)

    async def page(_: Request) -> Response:
        return HTMLResponse(index)

    async def follow(_: Request) -> Response:
        return StreamingResponse(events.stream(), media_type="text/event-stream")

    async def act(request: Request) -> Response:
        arguments, name = await _body(request), request.path_params["name"]
        return JSONResponse(await run_in_threadpool(perform, session, name, arguments))

    def hand_out(request: Request) -> Response:
        name, data = download(session.document, request.path_params["kind"])
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name)}"}
        return Response(data, headers=headers, media_type="application/octet-stream")

    def printable(_: Request) -> Response:
        return HTMLResponse(download(session.document, "page")[1], headers=_PRINTABLE)

    inner = [
        Route("/events", follow),
        Route("/actions/{name}", act, methods=["POST"]),
        Route("/downloads/{kind}", hand_out),
        Route("/print", printable),
        Mount("/static", StaticFiles(directory=_STATIC)),
    ]
    return Starlette(
        routes=[Route("/", page), Mount(f"/{token}", routes=inner)],
        exception_handlers={NChangeError: _refused, OSError: _refused, Exception: _failed},
    )


async def _body(request: Request) -> dict[str, object]:
    """What is past the limit is read and dropped, so that the browser hears the answer."""
    body = bytearray()
    async for chunk in request.stream():
        body += chunk if len(body) <= _MOST_BYTES else b""
    if len(body) > _MOST_BYTES:
        raise InputError(f"the file is past the limit of {MAX_FILE_BYTES // 10**6} MB")
    try:
        return dict(json.loads(body))
    except (ValueError, TypeError, RecursionError):
        raise InputError("the request is no JSON object") from None


def _refused(_: Request, error: Exception) -> Response:
    return Response(json.dumps({"error": str(error)}), 400, media_type="application/json")


def _failed(_: Request, error: Exception) -> Response:
    """The traceback goes to the terminal."""
    message = f"this is a fault in nchange itself, and your work is as it was: {error!r}"
    return Response(json.dumps({"error": message}), 500, media_type="application/json")
