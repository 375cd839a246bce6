"""Turns refusals into answers that tell the user what happened."""

import logging
from collections.abc import Callable, Iterator
from contextlib import suppress
from tempfile import SpooledTemporaryFile

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.middleware.common import CommonMiddleware
from django.utils.deprecation import MiddlewareMixin

from calculations import limits
from calculations.errors import InputError
from core.errors import ConflictError, StorageError
from core.views.errors import refusal


class SlashMiddleware(CommonMiddleware):
    """A client repeats a redirected POST as a GET, and would take the answer for success."""

    def should_redirect_with_slash(self, request: HttpRequest) -> bool:
        return request.method in ("GET", "HEAD") and super().should_redirect_with_slash(request)


class UploadLimitMiddleware:
    """Refuses a body by its declared length, before any of it is read. A chunked one is measured first."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if "chunked" not in request.headers.get("Transfer-Encoding", "").lower():
            return self._within_limit(request)
        # Django takes a body without a length for an empty one.
        with SpooledTemporaryFile(settings.FILE_UPLOAD_MAX_MEMORY_SIZE) as body:
            try:
                for piece in _pieces(request):
                    body.write(piece)
                request.META["CONTENT_LENGTH"] = str(body.tell())
                body.seek(0)
            except InputError as error:
                return refusal(request, 400, str(error))
            except OSError:
                logging.getLogger("flarebook").exception("A chunked body could not be kept")
                with suppress(OSError):  # Closing writes what is buffered, and fails again.
                    body.close()
                return refusal(
                    request, 503, "The upload could not be stored, and nothing was changed. Try again later."
                )
            request._stream = body  # type: ignore[assignment]
            return self._within_limit(request)

    def _within_limit(self, request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        if length.isdecimal() and int(length[:18]) > limits.UPLOAD_BYTES:
            return refusal(
                request, 413, f"An upload may have {limits.UPLOAD_BYTES // limits.MEGABYTE:,} MB at most."
            )
        return self.get_response(request)


def _pieces(request: HttpRequest) -> Iterator[bytes]:
    """A chunked body, up to one byte past its limit: enough to have it refused."""
    left = 1 + (limits.UPLOAD_BYTES if request.content_type == "multipart/form-data" else limits.JSON_BYTES)
    try:
        while left and (piece := request.META["wsgi.input"].read(min(left, limits.MEGABYTE))):
            left -= len(piece)
            yield piece
    except Exception as error:  # Each web server has its own kinds.
        raise InputError("The chunked body is malformed or was cut off. Nothing was changed.") from error


class RefusalMiddleware(MiddlewareMixin):
    """For actions that have no form of their own to show an error in."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, InputError):
            return refusal(request, 409 if isinstance(exception, ConflictError) else 400, str(exception))
        if isinstance(exception, StorageError):
            return refusal(request, 503, str(exception))
        return None
