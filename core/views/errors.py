"""Error answers: a page for people, and the API's one error shape under /api/."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from calculations.errors import Problem
from core.logging import request_id
from core.storage.full_disk import DISK_IS_FULL, is_full_disk

_CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    409: "conflict",
    413: "too_large",
    415: "unsupported_media_type",
    429: "rate_limited",
    503: "unavailable",
}


def error_body(status: int, message: str, problems: Sequence[Problem] = (), **more: Any) -> dict[str, Any]:
    listed = [problem._asdict() for problem in problems]
    return {
        "error": {"code": _CODES.get(status, "server_error"), "message": message, "problems": listed, **more}
    }


def refusal(request: HttpRequest, status: int, message: str, *, is_bare: bool = False) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(status, message), status=status)
    context = {"title": HTTPStatus(status).phrase, "message": message}
    # Without the request, the page needs no database, which may be what failed.
    return render(None if is_bare else request, "error.html", context, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return refusal(request, 413, "That is more than one request may hold. Send many files as one ZIP.")
    return refusal(request, 400, "The request could not be understood.")


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 403, str(exception) or "You may not do this.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/") and not request.path.endswith("/"):
        return refusal(request, 404, f"The API's addresses end in a slash: {request.path}/")
    return refusal(request, 404, "There is nothing here, or it belongs to another organisation.")


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the error, whether a view or a middleware raised it."""
    for upload in request.upload_handlers:
        # Django would leave a half-written upload to the garbage collector. Closing it fails too, but deletes it.
        with suppress(OSError):
            upload.upload_interrupted()
    if is_full_disk(sys.exception()):
        return refusal(request, 503, DISK_IS_FULL, is_bare=True)
    message = f"Something failed on our side. The log has it under request {request_id.get()}."
    return refusal(request, 500, message, is_bare=True)
