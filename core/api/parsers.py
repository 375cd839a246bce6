from collections.abc import Iterable, Mapping
from typing import IO, Any

from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from calculations import limits
from calculations.project_file import parse_json


class StrictJsonParser(BaseParser):
    """Reads a body by the same rules as a project file."""

    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        return parse_json(stream.read(limits.JSON_BYTES + 1), "The request body")


class AlwaysJson(DefaultContentNegotiation):
    """A client that asks for a PDF still gets its errors as JSON, and not a refusal of its Accept header."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type
