"""A POST that is repeated with its `Idempotency-Key` gets its first answer, and does nothing twice."""

import hashlib
import json
import logging
import re
from collections.abc import Callable, Collection
from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db import DatabaseError
from django.http import Http404, QueryDict
from django.utils import timezone
from rest_framework.exceptions import APIException
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.encoders import JSONEncoder

from calculations.errors import InputError
from calculations.files import sha256_of
from core.api.authentication import api_actor
from core.errors import StorageError
from core.idempotency_keys import KEY_CHARACTERS, IdempotencyKey, forget_expired_keys
from core.storage.full_disk import is_full_disk
from core.views.errors import error_body

HEADER = "Idempotency-Key"
KEY_PATTERN = f"^[ -~]{{1,{KEY_CHARACTERS}}}$"
LONGEST_REQUEST = timedelta(minutes=15)
"""A request that is unanswered for this long has lost its web process."""
_REFUSALS = (InputError, StorageError, APIException, Http404, PermissionDenied)


def answer_once(request: Request, act: Callable[[], Response], secrets: Collection[str]) -> Response:
    """`secrets` are keys of the answer that must not be stored. A repeat has null for them."""
    key = request.headers[HEADER]
    if not re.fullmatch(KEY_PATTERN, key):
        raise InputError(
            f"Should be 1 to {KEY_CHARACTERS} printable ASCII characters, such as a UUID.", HEADER
        )
    fingerprint = _fingerprint(request)
    forget_expired_keys()
    # The table's unique constraint picks one of two requests that arrive together.
    held, is_first = IdempotencyKey.objects.get_or_create(
        membership=api_actor(request).membership, key=key, defaults={"fingerprint": fingerprint}
    )
    if not is_first:
        return _repeat(held, fingerprint)
    row = IdempotencyKey.objects.filter(pk=held.pk)
    try:
        response = act()
    except Exception as error:
        if isinstance(error, _REFUSALS) or is_full_disk(error):
            row.delete()  # Nothing was made, so the key is free again.
        else:
            row.update(status=500)
        raise
    answer = {**response.data, **dict.fromkeys(secrets)} if secrets else response.data
    try:
        row.update(
            status=response.status_code,
            location=response.get("Location", ""),
            answer=json.dumps(answer, cls=JSONEncoder),
        )
    except DatabaseError:
        # The work is done, so the client must hear of it. The key stays taken.
        logging.getLogger("flarebook").exception("An answer could not be kept for its %s", HEADER)
    return response


def _fingerprint(request: Request) -> str:
    """Of what the body says, since a client picks a new multipart boundary each time."""
    body: Any = request.data
    if isinstance(body, QueryDict):
        body = dict(body.lists())
    said = json.dumps([request.path, body], sort_keys=True, default=_name_and_hash)
    return hashlib.sha256(said.encode()).hexdigest()


def _name_and_hash(upload: UploadedFile) -> list[str | None]:
    sha256 = sha256_of(upload)
    upload.seek(0)
    return [upload.name, sha256]


def _repeat(held: IdempotencyKey, fingerprint: str) -> Response:
    if held.fingerprint != fingerprint:
        message = f"This {HEADER} was used with another address or body. Give each request its own key."
        return Response(error_body(422, message, code="key_reused"), 422)
    if held.answer:
        headers = {"Idempotent-Replayed": "true"} | ({"Location": held.location} if held.location else {})
        return Response(json.loads(held.answer), held.status, headers=headers)
    if held.status is None and timezone.now() - held.created_at < LONGEST_REQUEST:
        message = f"The first request with this {HEADER} is still being answered. Send it again shortly."
        return Response(error_body(409, message, code="in_progress"), 409, headers={"Retry-After": "1"})
    message = (
        f"The first request with this {HEADER} broke off, and may have taken effect. "
        "Look whether it did; if not, send it with a new key."
    )
    return Response(error_body(409, message), 409)
