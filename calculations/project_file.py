"""Reading a project file's JSON, and its fingerprint."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from calculations import limits
from calculations.errors import InputError


def parse_json(data: bytes, name: str) -> Any:
    """Parse JSON, refusing what Python would let through: repeated keys, NaN, infinity and deep nesting."""
    if len(data) > limits.JSON_BYTES:
        raise InputError(f"{name} is larger than {limits.JSON_BYTES // limits.MEGABYTE} MB.")
    # Counted before parsing, since a value takes some thirty times its bytes in memory.
    if sum(map(data.count, (b",", b"[", b"{"))) > limits.JSON_VALUES:
        raise InputError(f"{name} holds more than {limits.JSON_VALUES:,} values.")
    too_deep = InputError(f"{name} is nested more than {limits.JSON_DEPTH} levels deep.")
    try:
        document = json.loads(
            data, object_pairs_hook=_without_repeats, parse_constant=_finite, parse_float=_finite
        )
        # JSON can spell half of a character, as \ud800, which no database or document can hold.
        json.dumps(document, ensure_ascii=False).encode()
    except RecursionError:
        raise too_deep from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno}: not JSON ({error.msg})."
        ) from None
    except UnicodeError:
        raise InputError(f"{name} is not UTF-8 text. Save it as UTF-8.") from None
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    level = [document]
    for _ in range(limits.JSON_DEPTH):
        nested = [
            item.values() if isinstance(item, dict) else item
            for item in level
            if isinstance(item, dict | list)
        ]
        level = [child for children in nested for child in children]
    if any(isinstance(item, dict | list) for item in level):
        raise too_deep
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"the key {key!r} is given twice.")
        found[key] = value
    return found


def _finite(text: str) -> float:
    number = float(text)
    if number - number != 0:
        raise ValueError(f"{text} is not a usable number.")
    return number


def fingerprint(snapshot: Mapping[str, Any], file_hashes: Mapping[str, str]) -> str:
    """SHA-256 of everything that goes into a run: the validated project file and the files it names."""
    canonical = json.dumps([snapshot, file_hashes], sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()
