"""Building blocks of the project file's schema. The forms are drawn from the hints given here."""

import calendar
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from types import UnionType
from typing import Annotated, Any, Self, Union, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    GetJsonSchemaHandler,
    NaiveDatetime,
    Strict,
    StringConstraints,
    Tag,
    ValidationError,
    WithJsonSchema,
    model_validator,
)
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from calculations import limits
from calculations.errors import InputError, Problem
from calculations.parameters.features import Feature
from calculations.parameters.version_data import known_versions

REQUIRED: Any = ...
_MOST_FAULTS_READ = 100_000
"""pydantic hands over all its errors or none, at a kilobyte each."""


def entry(
    title: str,
    unit: str = "",
    note: str = "",
    *,
    default: Any = None,
    only: Feature | None = None,
    when: Mapping[str, Sequence[str]] | None = None,
    labels: Mapping[str, str] | None = None,
    suggest: str = "",
    max_length: int | None = None,
) -> Any:
    """A key of the project file.

    `only` is the feature of the versions that take it, `when` the sibling's values it goes with, `labels` the words
    for its choices, and `suggest` a list of names that forms offer (devices, farms and so on).
    """
    hints = {"x-unit": unit, "x-feature": only, "x-when": when, "x-labels": labels, "x-suggest": suggest}
    extra: dict[str, Any] = {name: hint for name, hint in hints.items() if hint}
    start = {"default_factory": default} if callable(default) else {"default": default}
    return Field(
        title=title, description=note or None, json_schema_extra=extra, max_length=max_length, **start
    )


def hint(field: FieldInfo, name: str, default: Any = None) -> Any:
    extra = field.json_schema_extra
    return extra.get(f"x-{name}", default) if isinstance(extra, dict) else default


@dataclass(frozen=True)
class Choices:
    """Marks a text whose values are known only once the data is read."""

    values: Callable[[], Iterable[str]]

    def __get_pydantic_json_schema__(self, core: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return handler(core) | {"enum": list(self.values())}


def takes(methodology: str, field: FieldInfo) -> bool:
    """Whether this version uses the key."""
    feature = hint(field, "feature")
    return feature is None or known_versions()[methodology].has(feature)


def _name_the_versions(schema: dict[str, Any]) -> None:
    """A client of the API knows versions, not features."""
    for key in schema.get("properties", {}).values():
        if feature := key.pop("x-feature", None):
            key["x-only"] = [name for name, version in known_versions().items() if version.has(feature)]


class KeyProblemError(ValueError):
    """Raised by a section's own check, to blame one of its keys."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class Section(BaseModel):
    """A part of the project file. An unknown key is an error."""

    model_config = ConfigDict(
        extra="forbid", allow_inf_nan=False, defer_build=True, json_schema_extra=_name_the_versions
    )

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        fields = type(self).model_fields
        for name in sorted(self.model_fields_set):
            for sibling, values in hint(fields[name], "when", {}).items():
                if (
                    getattr(self, name) not in (None, [], {}, "", False)
                    and getattr(self, sibling) not in values
                ):
                    stated = getattr(self, sibling) or "not given"
                    raise KeyProblemError(
                        name, f"Goes with {sibling} {' or '.join(values)}, but that is {stated}."
                    )
        return self

    @classmethod
    def parse(cls, data: object, at: str = "") -> Self:
        """Validate `data`, or raise InputError with the dotted key of every fault."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            if (count := error.error_count()) > _MOST_FAULTS_READ:
                raise InputError(f"{count:,} keys are unknown, missing or wrong.", at) from None
            raise InputError.of([_problem(details, at) for details in error.errors()[:50]]) from None

    @classmethod
    def title_of(cls, path: str) -> str:
        """A dotted key in the words of the forms, such as “Fossil fuel burnt 1, Amount”."""
        return ", ".join(cls.follow(path)[0][-2:])

    @classmethod
    def follow(cls, path: str) -> tuple[list[str], FieldInfo | None]:
        """Every title on the way to a dotted key, and the last field met."""
        annotation: Any = cls
        titles: list[str] = []
        field = None
        for key in path.split("."):
            section, kind = section_of(annotation), plain_types(annotation)[0]
            if section and key in section.model_fields:
                field = section.model_fields[key]
                annotation = field.annotation
                titles.append(field.title or key)
            elif titles and get_origin(kind) is list and key.isdecimal():
                annotation = get_args(kind)[0]
                titles[-1] += f" {int(key) + 1}"
            else:
                titles.append(key)
        return titles, field

    def as_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)


_PLAIN_MESSAGES = {
    "extra_forbidden": "Unknown key.",
    "missing": "Required, but not given.",
    "model_type": "Should be an object with keys.",
    "float_type": "Should be a number.",
    "int_type": "Should be a whole number.",
    "string_too_short": "Required, but empty.",
}


def _problem(details: ErrorDetails, at: str) -> Problem:
    # Parts in angle brackets are the tags of unions; they are no keys of the user's.
    keys = [
        str(part)
        for part in (at, *details["loc"])
        if part != "" and not re.fullmatch(r"<.+>|\[key]", str(part))
    ]
    cause = details.get("ctx", {}).get("error")
    if isinstance(cause, KeyProblemError):
        keys.append(cause.key)
    if isinstance(cause, ValueError):
        message = str(cause)
    elif details["type"] in _PLAIN_MESSAGES:
        message = _PLAIN_MESSAGES[details["type"]]
    else:
        stated = f", not {details['input']!r:.40}" if isinstance(details["input"], int | float | str) else ""
        message = f"{details['msg'].replace('Input should', 'Should')}{stated}."
    return Problem(".".join(keys).encode(errors="replace").decode(), message)


def _printable(text: str) -> str:
    if re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", text):
        raise ValueError("Holds a control character.")
    return text.replace("\r\n", "\n")


def _written_date(value: object) -> object:
    # pydantic alone would read a bare number as seconds since 1970.
    if isinstance(value, date) or (isinstance(value, str) and re.match(r"\d{4}-\d\d-\d\d", value)):
        return value
    raise ValueError("Should be a date written as YYYY-MM-DD.")


def _in_our_years(value: date) -> date:
    if not limits.FIRST_YEAR <= value.year <= limits.LAST_YEAR:
        raise ValueError(f"Should lie between the years {limits.FIRST_YEAR} and {limits.LAST_YEAR}.")
    return value


Name = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200), AfterValidator(_printable)
]
Line = Annotated[str, StringConstraints(strip_whitespace=True, max_length=1000), AfterValidator(_printable)]
Source = Annotated[Line, StringConstraints(min_length=1)]
Prose = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=20_000), AfterValidator(_printable)
]
Day = Annotated[date, BeforeValidator(_written_date), AfterValidator(_in_our_years)]
# On the site's clock, so with no offset, which JSON Schema's date-time would demand.
SiteTime = Annotated[
    datetime, NaiveDatetime, WithJsonSchema({"type": "string", "examples": ["2021-03-01T14:30:00"]})
]
Moment = Annotated[SiteTime, BeforeValidator(_written_date), AfterValidator(_in_our_years)]
Year = Annotated[int, Field(ge=limits.FIRST_YEAR, le=limits.LAST_YEAR)]
Flag = Annotated[bool, Strict()]
Number = Annotated[float, Strict()]
Amount = Annotated[Number, Field(ge=0, le=1e12)]
Positive = Annotated[Number, Field(ge=1e-9, le=1e12)]
Fraction = Annotated[Number, Field(ge=0, le=1)]
Efficiency = Annotated[Number, Field(ge=0.001, le=1)]


def number_or_table(value: object) -> str:
    return "<table>" if isinstance(value, dict) else "<number>"


YearlyValue = float | dict[int, float]
YearlyAmount = Annotated[
    Annotated[Amount, Tag("<number>")] | Annotated[dict[Year, Amount], Tag("<table>")],
    Discriminator(number_or_table),
]
YearlyFraction = Annotated[
    Annotated[Fraction, Tag("<number>")] | Annotated[dict[Year, Fraction], Tag("<table>")],
    Discriminator(number_or_table),
]


def months_after(day: date, months: int) -> date:
    """The same day of the month, or the last of a shorter month."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


class Span(Section):
    """Whole days, both ends included."""

    start: Day = entry("First day", default=REQUIRED)
    end: Day = entry("Last day", default=REQUIRED)

    @model_validator(mode="after")
    def _ends_after_start(self) -> Self:
        if self.end < self.start:
            raise KeyProblemError("end", f"Lies before the start, {self.start}.")
        return self

    @classmethod
    def of_years(cls, start: date, years: int) -> Self:
        # Counted from the first of the month, so that a start on 29 February ends on the 28th.
        anniversary = months_after(start.replace(day=1), 12 * years) + timedelta(days=start.day - 1)
        return cls.parse({"start": start, "end": anniversary - timedelta(days=1)})

    @property
    def years(self) -> range:
        return range(self.start.year, self.end.year + 1)

    def within(self, year: int) -> tuple[date, date]:
        return max(self.start, date(year, 1, 1)), min(self.end, date(year, 12, 31))

    def days_in(self, year: int) -> int:
        first, last = self.within(year)
        return max(0, (last - first).days + 1)

    def overlaps(self, other: "Span") -> bool:
        return self.start <= other.end and other.start <= self.end

    def contains(self, other: "Span") -> bool:
        return self.start <= other.start and other.end <= self.end


def refuse_repeats(key: str, names: Sequence[object]) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise KeyProblemError(key, f"{name} is listed twice.")
        seen.add(name)


def plain_types(annotation: Any) -> tuple[Any, ...]:
    """The plain types of an annotation, with Annotated and unions taken apart."""
    if get_origin(annotation) is Annotated:
        return plain_types(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return tuple(member for argument in get_args(annotation) for member in plain_types(argument))
    return (annotation,)


def section_of(annotation: Any) -> type[Section] | None:
    first = plain_types(annotation)[0]
    return (
        first
        if isinstance(first, type) and get_origin(first) is None and issubclass(first, Section)
        else None
    )
