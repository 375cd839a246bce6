"""Where the files that a project file names come from."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import IO

from calculations.errors import InputError
from calculations.readers.logs.readings import Readings
from calculations.schema.logs import Log


class Files(ABC):
    """A set of files known by name."""

    @abstractmethod
    def open(self, name: str) -> AbstractContextManager[IO[bytes]]:
        """Open a seekable file, or raise InputError."""

    def sha256(self, name: str) -> str:
        with self.open(name) as file:
            return sha256_of(file)

    def readings(self, log: Log, time_zone: str | None) -> Readings:
        from calculations.readers.logs.log_file import (
            read_log,  # Slow to import, and a forecast never needs it.
        )

        with self.open(log.file) as file:
            return read_log(log, file, time_zone)


def sha256_of(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while block := file.read(1 << 20):
        digest.update(block)
    return digest.hexdigest()


class NoFiles(Files):
    def open(self, name: str) -> AbstractContextManager[IO[bytes]]:
        raise InputError(f"The file {name!r} was not supplied. Send the project and its files as one ZIP.")


class FolderFiles(Files):
    """Names relative to a folder, for the command line, where the user already has the whole disk."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @contextmanager
    def open(self, name: str) -> Iterator[IO[bytes]]:
        try:
            file = (self.folder / name).open("rb")
        except OSError as error:
            raise InputError(f"Cannot read the file {name!r}: {error.strerror}.") from None
        with file:
            yield file
