"""The CSV file that a pushed batch is kept as."""

import csv
import hashlib
import io
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from core.documents.spreadsheets import invisibly_kept_as_text

Rows = Sequence[Mapping[str, Any]]


def batch_csv(rows: Rows, written: Callable[[object], object] = invisibly_kept_as_text) -> bytes:
    headers, text = sorted({header for row in rows for header in row}), io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(written, headers))
    writer.writerows([written(row.get(header)) for header in headers] for row in rows)
    return text.getvalue().encode(errors="replace")


def is_file_of(rows: Rows, sha256: str) -> bool:
    """A batch stored with its formulas unmarked is still the same batch."""
    forms = (invisibly_kept_as_text, lambda cell: cell)
    return any(hashlib.sha256(batch_csv(rows, written)).hexdigest() == sha256 for written in forms)
