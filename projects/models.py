from typing import Any

from django.db import models
from django.db.models import Q
from django.urls import reverse

from calculations import ENGINE_VERSION
from calculations.errors import Problem
from calculations.schema import farms, landfill, review
from calculations.schema.project import Assumptions, Description
from core.models import Job, Organisation, Row, StoredFile, StoredSection
from core.storage.exact_json import ExactJSONField


class Project(StoredSection):
    class Site(models.TextChoices):
        LANDFILL = "landfill"
        FARM = "farm"

    schema = Description
    data = ExactJSONField(default=dict)
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="projects")
    site = models.CharField(max_length=10, choices=Site)
    name = models.CharField(max_length=200)
    is_example = models.BooleanField(default=False)
    submitted_forecast = ExactJSONField(null=True, help_text="The forecast of the latest PDD submitted.")
    submitted_periods = ExactJSONField(
        null=True, help_text="The frozen monitoring periods. Null: read them from the submissions."
    )

    class Meta:
        ordering = ["name", "created_at"]
        indexes = [models.Index(fields=["organisation", "name"], name="projects_by_name")]

    def __str__(self) -> str:
        return f"Project “{self.name}”"

    def copy_columns(self, section: Any) -> None:
        self.name = section.name


class ProjectRecord(StoredSection):
    """A section of the project file that belongs to one project."""

    data = ExactJSONField(default=dict)
    project = models.ForeignKey(Project, models.CASCADE, related_name="%(class)ss")

    class Meta:
        abstract = True

    @classmethod
    def in_forecast(cls, data: Any) -> Any:
        """The part of it that a forecast holds. A change to the rest leaves the forecast up to date."""
        return data


class Landfill(ProjectRecord):
    """The site. Its waste history is kept apart, as `WasteDisposal` rows."""

    schema = landfill.Landfill

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project"], name="one_landfill_per_project")]

    def __str__(self) -> str:
        return "Landfill"


class WasteDisposal(models.Model):
    landfill = models.ForeignKey(Landfill, models.CASCADE, related_name="disposals")
    period = models.CharField(max_length=7, help_text="2001, or 2001-03.")
    waste_type = models.CharField(max_length=200, blank=True, help_text="Empty for a total.")
    tonnes = models.FloatField()

    class Meta:
        ordering = ["period", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["landfill", "period", "waste_type"], name="one_disposal_per_period"
            ),
            models.CheckConstraint(condition=Q(tonnes__gte=0), name="waste_is_not_negative"),
        ]

    def __str__(self) -> str:
        return f"{self.period}: {self.tonnes} t"


class Farm(ProjectRecord):
    schema = farms.Farm

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"Farm “{self.data['name']}”"


class Scenario(ProjectRecord):
    """A methodology, baseline and plan for the project's site. Monitoring follows the main one."""

    schema = Assumptions
    name = models.CharField(max_length=200)
    is_main = models.BooleanField(default=False)

    class Meta:
        ordering = ["-is_main", "created_at"]
        constraints = [
            models.UniqueConstraint(fields=["project"], condition=Q(is_main=True), name="one_main_scenario")
        ]

    def __str__(self) -> str:
        return f"Scenario “{self.name}”"


class Evidence(ProjectRecord):
    schema = review.EvidenceNote
    file = models.ForeignKey(StoredFile, models.RESTRICT, related_name="+")

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"Evidence “{self.file.name}”"

    @property
    def path(self) -> str:
        return self.data["parameter"]

    @property
    def file_name(self) -> str:
        """Its name in a project file."""
        return f"evidence/{self.file.sha256[:12]}/{self.file.name}"


class Run(Row):
    """A calculation of one snapshot. Its job fills in the result once; after that only `out_of_date` changes."""

    class Kind(models.TextChoices):
        EX_ANTE = "ex_ante", "Ex ante"
        EX_POST = "ex_post", "Monitoring"

    project = models.ForeignKey(Project, models.CASCADE, related_name="runs")
    scenario = models.ForeignKey(Scenario, models.SET_NULL, null=True, related_name="runs")
    scenario_name = models.CharField(max_length=200)
    kind = models.CharField(max_length=10, choices=Kind)
    snapshot = ExactJSONField()
    file_hashes = ExactJSONField(default=dict, help_text="SHA-256 of each file that the snapshot names.")
    fingerprint = models.CharField(max_length=64)
    engine_version = models.CharField(max_length=20, blank=True)
    result = ExactJSONField(null=True)
    summary = ExactJSONField(
        null=True, help_text="Reductions by year, so that lists need not load the result."
    )
    out_of_date = models.BooleanField(default=False)
    is_automatic = models.BooleanField(default=False, help_text="Started by a page, not asked for by anyone.")
    job = models.OneToOneField(Job, models.RESTRICT, related_name="+")
    created_by = models.EmailField()

    class Meta:
        ordering = ["-created_at"]
        indexes = [models.Index(fields=["project", "kind", "-created_at"], name="latest_runs")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} run of {self.created_at:%Y-%m-%d %H:%M} ({self.scenario_name})"

    def get_absolute_url(self) -> str:
        return reverse(
            "run" if self.kind == self.Kind.EX_ANTE else "monitoring-run", args=[self.project_id, self.pk]
        )

    @property
    def is_current(self) -> bool:
        """Of the project as it stands and of today's engine, though it may be under way or have failed."""
        return not self.out_of_date and self.engine_version in ("", ENGINE_VERSION)

    @property
    def problems(self) -> list[Problem]:
        return [Problem(**problem) for problem in self.job.problems]

    @property
    def reductions(self) -> int | None:
        return None if self.summary is None else sum(year["reductions"] for year in self.summary.values())


class RunFile(Row):
    """What was made from a run: its trace, or a document."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="files")
    name = models.CharField(max_length=100)
    file = models.ForeignKey(StoredFile, models.RESTRICT, related_name="+")
    warning = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "name"], name="one_file_per_name")]

    def __str__(self) -> str:
        return self.name


class Submission(Row):
    """A frozen run. PROTECT keeps its run, its ZIP and its project from being deleted."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="submissions")
    run = models.OneToOneField(Run, models.PROTECT, related_name="submission")
    archive = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    created_by = models.EmailField()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"Submission of {self.created_at:%Y-%m-%d}"
