"""Turns refusals into answers that tell the user what happened."""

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


class UploadLimitMiddleware(MiddlewareMixin):
    """Refuses by the declared length, before any of the body is read."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        length = request.META.get("CONTENT_LENGTH") or ""
        if length.isdecimal() and int(length[:18]) > limits.UPLOAD_BYTES:
            return refusal(
                request, 413, f"An upload may have {limits.UPLOAD_BYTES // limits.MEGABYTE:,} MB at most."
            )
        return None


class RefusalMiddleware(MiddlewareMixin):
    """For actions that have no form of their own to show an error in."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, InputError):
            return refusal(request, 409 if isinstance(exception, ConflictError) else 400, str(exception))
        if isinstance(exception, StorageError):
            return refusal(request, 503, str(exception))
        return None
