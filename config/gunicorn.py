"""The web server's settings: `gunicorn --config=python:config.gunicorn`."""

import os
import socket
import threading
import time
from contextlib import suppress
from typing import Any

wsgi_app = "config.wsgi"
bind = os.environ.get("FLAREBOOK_BIND", "127.0.0.1:8000")
workers = int(os.environ.get("FLAREBOOK_WEB_WORKERS", "2"))
threads = 4
preload_app = True
timeout = 120
loglevel = "warning"
control_socket_disable = True

_SMALL_BODY_BYTES = 65_536
"""Of a body that was not read, gunicorn discards less than this. With more left it resets the connection."""
_LINGER_SECONDS = 30
_SILENCE_SECONDS = 2


def post_worker_init(_: object) -> None:
    """The web server watches over jobs, so that users are told the truth even when no Celery worker lives."""
    from core.jobs.lifecycle import keep_watch

    threading.Thread(target=keep_watch, daemon=True).start()


def _has_large_body(request: Any) -> bool:
    headers = dict(request.headers)
    return "TRANSFER-ENCODING" in headers or int(headers.get("CONTENT-LENGTH", 0)) >= _SMALL_BODY_BYTES


def pre_request(_: object, request: Any) -> None:
    """A large body may be refused unread, so its answer says that the connection ends."""
    if _has_large_body(request):
        request.force_close()


def post_request(_: object, request: Any, environ: dict[str, Any], response: Any) -> None:
    """Discard what the client still sends. Most read no answer before they have sent all (RFC 9112, 9.6)."""
    if not (response and response.headers_sent and _has_large_body(request)):
        return
    connection, deadline = environ["gunicorn.socket"], time.monotonic() + _LINGER_SECONDS
    with suppress(OSError):
        connection.shutdown(socket.SHUT_WR)
        connection.settimeout(_SILENCE_SECONDS)
        while time.monotonic() < deadline and connection.recv(1 << 20):
            pass
    with suppress(OSError):
        # Or gunicorn would wait for a silent client once more, in the thread that accepts all others.
        connection.shutdown(socket.SHUT_RD)
