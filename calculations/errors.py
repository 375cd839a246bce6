"""Refusals of bad input. Each names the key, or the file, row and column."""

from collections.abc import Mapping
from typing import NamedTuple


class Problem(NamedTuple):
    path: str
    """A dotted key of the project file; empty where the message names a file, row and column."""
    message: str

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class InputError(Exception):
    """Input that cannot be used as it stands."""

    def __init__(self, message: str, path: str = "", *more: Problem) -> None:
        self.problems = [Problem(path, message), *more]
        super().__init__("\n".join(map(str, self.problems)))

    @classmethod
    def of(cls, problems: list[Problem]) -> "InputError":
        return cls(problems[0].message, problems[0].path, *problems[1:])


class MissingInputError(InputError):
    """A key that the calculation needs is not given. `stand_in` would do for it, where not any value does."""

    def __init__(self, message: str, path: str = "", *more: Problem, stand_in: object = None) -> None:
        super().__init__(message, path, *more)
        self.stand_in = stand_in


class AmbiguousInputError(InputError):
    """A file that can be read in more than one way. Setting `option` to one of `choices` settles it."""

    def __init__(self, question: str, option: str, choices: Mapping[str, str]) -> None:
        self.question = question
        self.option = option
        self.choices = dict(choices)
        answers = " or ".join(f'"{value}" ({meaning})' for value, meaning in choices.items())
        super().__init__(f"{question} Set {option} to {answers}.")
