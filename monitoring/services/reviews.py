"""What this engine makes of a stored log. Readings that an earlier one stored are kept, and checked against it."""

from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from calculations import ENGINE_VERSION
from calculations.account.corrections import MONITORING, REFUSAL, corrections_since, named
from calculations.errors import InputError
from calculations.readers.logs.log_file import read_log
from calculations.readers.logs.parquet import from_parquet
from calculations.readers.logs.readings import Readings
from calculations.readers.logs.summary import summary_of
from calculations.schema.logs import Log
from core.forms.wording import message_in_words
from core.storage.stored_files import open_file
from monitoring.models import LogImport
from monitoring.selectors.logs import counted_imports, log_of_copy
from projects.models import Project

_LAST_ENGINE_WITHOUT_REVIEWS = "1.1.0"


def review_of(log: Log, readings: Readings, time_zone: str | None) -> dict[str, Any]:
    summary = summary_of(log.file, log, [readings], time_zone)
    return readings.remarks.as_json() | {"engine": ENGINE_VERSION, "summary": summary}


def review_earlier_imports(project: Project, names: Collection[str], on_read: Callable[[str], None]) -> None:
    """Once for each file and engine. A verifier has only the originals, so the two readings must agree."""
    for stored in counted_imports(project):
        if stored.file_name in names and (stored.review or {}).get("engine") != ENGINE_VERSION:
            on_read(stored.original.name)
            LogImport.objects.filter(pk=stored.pk).update(review=_review(stored))


def _review(stored: LogImport) -> dict[str, Any]:
    assert stored.parquet
    log, zone = (
        log_of_copy(stored).model_copy(update={"file": stored.original.name}),
        stored.time_zone or None,
    )
    with open_file(stored.parquet) as file:
        kept = from_parquet(file)
    try:
        with open_file(stored.original) as file:
            today = read_log(log, file, zone)
    except InputError as error:
        facts = [f"refused=monitoring_periods.0.logs.0.{problem.path}" for problem in error.problems]
        outcome = (
            f"It is now refused{_by(stored, facts, REFUSAL)}: {message_in_words(error.problems[0].message)}"
        )
    else:
        if _are_alike(kept, today):
            return review_of(log, today, zone)
        facts = [f"ruling={ruling}" for ruling in today.remarks.rulings]
        outcome = f"It is now read otherwise{_by(stored, facts, MONITORING)}."
    kept.remarks.changed = (
        f"{log.file} keeps the readings that an earlier release took from it. {outcome} "
        "Read it again on its page, or withdraw it and import it anew."
    )
    return review_of(log, kept, zone)


def _by(stored: LogImport, facts: list[str], affected: str) -> str:
    engine = (stored.review or {}).get("engine", _LAST_ENGINE_WITHOUT_REVIEWS)
    corrections = corrections_since(engine, facts, affected)
    return f", by {named(corrections)}" if corrections else ""


def _are_alike(kept: Readings, today: Readings) -> bool:
    return (
        np.array_equal(kept.starts, today.starts)
        and kept.channels.keys() == today.channels.keys()
        and all(
            np.array_equal(values, today.channels[channel], equal_nan=True)
            for channel, values in kept.channels.items()
        )
    )
