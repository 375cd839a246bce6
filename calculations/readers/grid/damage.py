"""Turning a library's failure on a damaged file into a refusal."""

from collections.abc import Iterator
from contextlib import contextmanager

from calculations.errors import InputError


@contextmanager
def refusing(message: str, *failures: type[Exception]) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        # A Rust panic arrives as a BaseException whose class cannot be imported.
        if not isinstance(error, failures) and type(error).__name__ != "PanicException":
            raise
        raise InputError(message) from error
