"""Telling one logger's files from another's, which may have the very same headers."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from calculations.readers.grid.folding import fold

TimeSpan = tuple[int, int]
"""The first and the last stamp, in seconds since 1970."""
_MONTH = re.compile(
    r"jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?"
    r"|oct(ober)?|nov(ember)?|dec(ember)?"
)


class LoggerFile(NamedTuple):
    name: str
    headers: frozenset[str] = frozenset()
    span: TimeSpan | None = None


def named_alike(name: str, other: str) -> bool:
    """Apart from their dates, numbers and file types."""
    return _name_words(name) == _name_words(other)


def _name_words(name: str) -> list[str]:
    stem = re.sub(r"( and \d+ more)?\.\w+$", "", name)
    return [word for word in re.findall(r"[^\W\d_]+", fold(stem)) if not _MONTH.fullmatch(word)]


def side_by_side(span: TimeSpan | None, other: TimeSpan | None) -> bool:
    """Whether two files are mostly about the same time. One logger's files meet only at their ends."""
    if not span or not other:
        return False
    shared = min(span[1], other[1]) - max(span[0], other[0])
    return 2 * shared >= min(span[1] - span[0], other[1] - other[0])


def by_logger(files: Sequence[LoggerFile]) -> list[list[LoggerFile]]:
    """In doubt files stay apart, which costs only another look at a mapping."""
    loggers: list[list[LoggerFile]] = []
    for file in sorted(files, key=lambda file: file.name):
        if logger := next((logger for logger in loggers if _continues(logger, file)), None):
            logger.append(file)
        else:
            loggers.append([file])
    return loggers


def _continues(logger: list[LoggerFile], file: LoggerFile) -> bool:
    last = logger[-1]
    # One column may have been renamed. A file that cannot be read without a question shows no headers.
    renamed = max(len(file.headers - last.headers), len(last.headers - file.headers))
    return (
        named_alike(file.name, last.name)
        and (renamed <= 1 or not file.headers or not last.headers)
        and not any(side_by_side(file.span, other.span) for other in logger)
    )
