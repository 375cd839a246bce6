"""Many rows, turned into SQL before a transaction begins. `bulk_create` would do that while it holds SQLite's lock."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connections
from django.db.models import Model


class PreparedWrites:
    """Inserts the new rows and rewrites the others, as they are now."""

    def __init__(self, rows: Iterable[Model]) -> None:
        self.connection = connections["default"]
        self.rows = list(rows)
        groups: dict[tuple[type[Model], bool], list[Model]] = defaultdict(list)
        for row in self.rows:
            groups[type(row), row._state.adding].append(row)
        self.statements = [self._statement(*kind, group) for kind, group in groups.items()]

    def _statement(self, model: type[Model], is_new: bool, rows: Sequence[Model]) -> tuple[str, list[Any]]:
        meta, quoted = model._meta, self.connection.ops.quote_name
        fields = [field for field in meta.concrete_fields if not field.primary_key]
        if not (is_new and meta.auto_field):
            fields.append(meta.pk)
        table, columns = quoted(meta.db_table), [quoted(str(field.column)) for field in fields]
        if is_new:
            sql = f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({', '.join(['%s'] * len(columns))})"
        else:
            sql = f"UPDATE {table} SET {' = %s, '.join(columns[:-1])} = %s WHERE {columns[-1]} = %s"
        return sql, [
            [field.get_db_prep_save(getattr(row, field.attname), self.connection) for field in fields]
            for row in rows
        ]

    def write(self) -> None:
        """Call inside a transaction."""
        with self.connection.cursor() as cursor:
            for sql, values in self.statements:
                cursor.executemany(sql, values)
        for row in self.rows:
            row._state.adding, row._state.db = False, self.connection.alias
