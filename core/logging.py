"""Every log line carries the id of its request, and of its job if it has one."""

import logging
import re
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.http import HttpRequest, HttpResponse
from django.utils.encoding import escape_uri_path

request_id = ContextVar("request_id", default="-")
job_id = ContextVar("job_id", default="-")
_SECRET_LINK = re.compile(r"(/invitations/|/password/reset/[^/\s]+/)[^/\s]+")


@contextmanager
def tagged(request: str, job: str = "-") -> Iterator[None]:
    before = request_id.set(request), job_id.set(job)
    try:
        yield
    finally:
        request_id.reset(before[0])
        job_id.reset(before[1])


class IdFilter(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        # Django logs a refused request after the middleware has returned, but passes the request along.
        request = getattr(record, "request", None)
        record.request_id = getattr(request, "META", {}).get("REQUEST_ID") or request_id.get()
        record.job_id = job_id.get()
        return True


class LineFormatter(logging.Formatter):
    """Invitation and reset links let their holder in, and Django logs the path of any request that it refuses."""

    def format(self, record: logging.LogRecord) -> str:
        return _SECRET_LINK.sub(r"\1***", super().format(record))


class RequestIdMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        request.META["REQUEST_ID"] = uuid.uuid4().hex[:16]
        with tagged(request.META["REQUEST_ID"]):
            response = self.get_response(request)
            response["X-Request-ID"] = request_id.get()
            milliseconds = (time.perf_counter() - started) * 1000
            logging.getLogger("flarebook").info(
                "%s %s %d %.0f ms",
                request.method,
                escape_uri_path(request.path),
                response.status_code,
                milliseconds,
            )
        return response
