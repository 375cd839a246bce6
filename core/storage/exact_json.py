"""A JSON column that gives back what it was given, on either database."""

import json
from typing import Any

from django.db import models


class ExactJSONField(models.JSONField):
    """For whatever reaches a document or a fingerprint.

    PostgreSQL's jsonb sorts keys, drops the sign of -0.0 and turns 1e21 into a whole number. Its json keeps the text,
    as SQLite does. A query may select a key of it, but can compare one only as text (`KT`).
    """

    def db_type(self, connection: Any) -> str | None:
        return "json" if connection.vendor == "postgresql" else super().db_type(connection)

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> str:
        return json.dumps(value)

    def select_format(self, compiler: Any, sql: str, params: Any) -> tuple[str, Any]:
        # psycopg would parse json itself, and Django then again.
        return (f"({sql})::text" if compiler.connection.vendor == "postgresql" else sql), params
