"""Every log line carries the id of its request, and of its job if it has one."""

import logging
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.http import HttpRequest, HttpResponse

request_id = ContextVar("request_id", default="-")
job_id = ContextVar("job_id", default="-")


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


class RequestIdMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        request.META["REQUEST_ID"] = uuid.uuid4().hex[:16]
        with tagged(request.META["REQUEST_ID"]):
            response = self.get_response(request)
            response["X-Request-ID"] = request_id.get()
            # The route and not the path: invitation and reset links hold secrets.
            route = request.resolver_match.route if request.resolver_match else "-"
            milliseconds = (time.perf_counter() - started) * 1000
            logging.getLogger("flarebook").info(
                "%s /%s %d %.0f ms", request.method, route, response.status_code, milliseconds
            )
        return response
