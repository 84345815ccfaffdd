"""Keeping every tab up to date, by server-sent events."""

import asyncio
import contextlib
import threading
from collections.abc import AsyncIterator
from functools import partial

from starlette.concurrency import run_in_threadpool

from nchange._web.session import Session
from nchange._web.views.state import Views

_SECONDS_BETWEEN_LOOKS_AT_THE_DISK = 2


class Events:
    """An event is an object with the views that have changed since the tab's last."""

    def __init__(self, session: Session) -> None:
        self._session, self._views = session, Views(session)
        self._is_over = False
        # The first verdict is worked out while the browser starts.
        threading.Thread(target=self._views.current, daemon=True).start()

    async def stream(self) -> AsyncIterator[str]:
        """Changes that come while one is being judged are sent as one."""
        changed, sent = asyncio.Event(), dict[str, str]()
        wake = partial(asyncio.get_running_loop().call_soon_threadsafe, changed.set)
        self._session.listeners.add(wake)
        try:
            while not self._is_over:
                changed.clear()
                views = await run_in_threadpool(self._views.current)
                if news := [
                    f'"{name}":{view}' for name, view in views.items() if sent.get(name) != view
                ]:
                    yield f"data: {{{','.join(news)}}}\n\n"
                sent = views
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(changed.wait(), _SECONDS_BETWEEN_LOOKS_AT_THE_DISK)
        finally:
            self._session.listeners.discard(wake)

    def end(self) -> None:
        """Close every stream, since the server waits for them before it stops."""
        self._is_over = True
        self._session.announce()
