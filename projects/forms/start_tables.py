"""A table that is pasted, typed or uploaded within a larger form."""

import base64
import binascii
import hashlib
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from pydantic.fields import FieldInfo

from calculations import limits
from core.forms.widgets import FormState, Widget
from core.storage.stored_files import plain_name
from projects.forms.table_layout import TableLayout, TableReader

_MOST_HELD_BYTES = 2 * limits.MEGABYTE


@dataclass(frozen=True)
class TableKind:
    reader: TableReader
    file_label: str
    example: str
    preview: str
    """The template that says what was read."""


class TableWidget(Widget):
    """A browser forgets its file when a refused form comes back, so the form carries the bytes."""

    template = "projects/start/table.html"

    def __init__(
        self, kind: TableKind, upload: UploadedFile | None, form: FormState, name: str, field: FieldInfo
    ) -> None:
        super().__init__(form, name, field)
        self.kind, self.table = kind, None
        self.layout: TableLayout | None = None
        self.file_name, self.file = "", b""
        if upload:
            self.file_name, self.file = plain_name(upload.name or ""), upload.read(limits.TABLE_BYTES + 1)
        elif self.typed("held"):
            with suppress(binascii.Error):
                self.file = base64.b64decode(self.typed("held").encode())
                self.file_name = plain_name(self.typed("held_name"))

    @property
    def cells(self) -> str:
        """Not stripped: a first cell may be empty."""
        return self.form.typed.get(self.name, "")

    @property
    def held(self) -> str:
        return base64.b64encode(self.file).decode() if len(self.file) <= _MOST_HELD_BYTES else ""

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.file or self.text.encode()).hexdigest()[:32]

    def read(self) -> Any:
        if self.file_name and self.text:
            self.blame("", f"There are both typed cells and the file {self.file_name}. Keep one.")
        elif self.file_name or self.text:
            name, data = (self.file_name, self.file) if self.file_name else ("The cells", self.cells.encode())
            # What was stated about another table does not count.
            typed = self.form.typed if self.typed("answered") == self.digest else {}
            self.layout = TableLayout(self.kind.reader, name, data, typed, f"{self.name}.")
            self.table = self.layout.table
            self.errors += self.layout.refusals
            if self.layout.question:
                self.blame("", self.layout.questions[0].message)
        return self.table
