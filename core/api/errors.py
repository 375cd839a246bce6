"""The API's one error shape."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from rest_framework import serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from calculations.errors import AmbiguousInputError, InputError, Problem
from core.errors import ConflictError, StorageError
from core.views.errors import error_body


class ProblemSerializer(serializers.Serializer):
    path = serializers.CharField(allow_blank=True, help_text="The dotted key at fault, if there is one.")
    message = serializers.CharField()


class ErrorDetailSerializer(serializers.Serializer):
    code = serializers.CharField()
    message = serializers.CharField()
    problems = ProblemSerializer(many=True)
    option = serializers.CharField(
        required=False, help_text="With code `ambiguous`: the option that settles it."
    )
    choices = serializers.DictField(child=serializers.CharField(), required=False)


class ErrorSerializer(serializers.Serializer):
    error = ErrorDetailSerializer()


def handle_exception(exception: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(exception, serializers.ValidationError):
        exception = InputError.of(list(islice(_problems(exception.detail), 50)))
    if isinstance(exception, InputError):
        status = 409 if isinstance(exception, ConflictError) else 400
        body = error_body(status, str(exception), exception.problems)
        if isinstance(exception, AmbiguousInputError):
            body["error"] |= {"code": "ambiguous", "option": exception.option, "choices": exception.choices}
        return Response(body, status)
    if isinstance(exception, StorageError):
        return Response(error_body(503, str(exception)), 503)
    response = exception_handler(exception, context)
    if response is not None:
        response.data = error_body(response.status_code, str(response.data["detail"]))
    return response


def _problems(detail: Any, path: str = "") -> Iterator[Problem]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _problems(inner, path if key == "non_field_errors" else f"{path}.{key}".lstrip("."))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _problems(inner, path)
    else:
        yield Problem(path, str(detail))
