from typing import Any

from django.db import models
from django.db.models import F, Q

from calculations.schema import equipment, review
from calculations.schema.periods import PeriodRecords
from core.models import Job, Row, StoredFile
from core.storage.exact_json import ExactJSONField
from projects.models import Project, ProjectRecord


def _without(data: Any, *running_records: str) -> Any:
    return data and {key: value for key, value in data.items() if key not in running_records}


class MonitoredRecord(ProjectRecord):
    class Meta:
        abstract = True

    @classmethod
    def in_forecast(cls, data: Any) -> None:
        return None


class Device(ProjectRecord):
    schema = equipment.Device

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"Device “{self.data['id']}”"

    @classmethod
    def in_forecast(cls, data: Any) -> Any:
        return _without(data, "tests", "maintenance")

    @property
    def kind(self) -> str:
        return equipment.DEVICE_KINDS[self.data["kind"]]


class Instrument(ProjectRecord):
    schema = equipment.Instrument
    calibration_due = models.DateField(
        null=True, help_text="Empty once it is out of service, or with no record."
    )

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"Instrument “{self.data['id']}”"

    @classmethod
    def in_forecast(cls, data: Any) -> Any:
        return _without(data, "calibrations")

    def copy_columns(self, section: Any) -> None:
        due = max(map(section.due, section.calibrations), default=None)
        self.calibration_due = None if due and section.in_service_to and section.in_service_to <= due else due


class Period(MonitoredRecord):
    """A monitoring period. Its logs are the project's imports that reach into it."""

    schema = PeriodRecords
    start = models.DateField()
    end = models.DateField()

    class Meta:
        ordering = ["start"]
        constraints = [
            models.CheckConstraint(condition=Q(end__gte=F("start")), name="period_ends_after_start")
        ]

    def __str__(self) -> str:
        return f"Monitoring period {self.start} to {self.end}"

    def copy_columns(self, section: Any) -> None:
        self.start, self.end = section.start, section.end


class PeriodCorrection(MonitoredRecord):
    """Never changed or deleted: a later one for the same period takes its place."""

    schema = review.PeriodCorrection

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"Correction of the period {self.data['start']} to {self.data['end']}"


class LogImport(Row):
    """One upload. Readings are not rows: the original is kept byte for byte, with a Parquet copy beside it."""

    class State(models.TextChoices):
        PENDING = "pending"
        IMPORTED = "imported"
        WITHDRAWN = "withdrawn"

    project = models.ForeignKey(Project, models.CASCADE, related_name="log_imports")
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    original = models.ForeignKey(StoredFile, models.RESTRICT, related_name="+")
    sha256 = models.CharField(max_length=64)
    parts = ExactJSONField(
        default=dict, help_text="Name to SHA-256, where several files were uploaded together."
    )
    batch_id = models.CharField(
        max_length=200, blank=True, help_text="A partner system's name for pushed readings."
    )
    mapping = ExactJSONField(null=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    parquet = models.ForeignKey(StoredFile, models.RESTRICT, null=True, related_name="+")
    copy_mapping = ExactJSONField(
        null=True, help_text="The mapping by which the Parquet copy names its devices. Empty: the same."
    )
    time_zone = models.CharField(
        max_length=200, blank=True, help_text="The zone in which the Parquet copy was read."
    )
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)
    rows = models.BigIntegerField(null=True)
    notes = ExactJSONField(default=list)
    review = ExactJSONField(
        null=True, help_text="What the engine that last read the original made of it. Empty: none has said."
    )
    conflicts = ExactJSONField(default=list, help_text="Where it disagreed with itself or earlier imports.")
    created_by = models.EmailField()

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "sha256"], condition=~Q(state="withdrawn"), name="a_file_counts_once"
            ),
            models.UniqueConstraint(
                fields=["project", "batch_id"],
                condition=~Q(state="withdrawn") & ~Q(batch_id=""),
                name="a_batch_counts_once",
            ),
        ]

    def __str__(self) -> str:
        return f"Log “{self.original.name}”"

    @property
    def is_waiting(self) -> bool:
        """For its mapping: it has had none, or its import failed."""
        return self.state == self.State.PENDING and not (self.job and self.job.is_open)

    @property
    def file_name(self) -> str:
        """Its name in a project file. Loggers reuse names, so part of the hash keeps them apart."""
        return f"logs/{self.sha256[:12]}/{self.original.name}"

    @property
    def summary(self) -> str:
        return str((self.review or {}).get("summary", ""))

    @property
    def doubts(self) -> list[str]:
        return [message for _, message in (self.review or {}).get("doubts", ())]

    @property
    def columns(self) -> list[tuple[str, dict[str, Any]]]:
        return sorted(self.mapping["columns"].items()) if self.mapping else []
