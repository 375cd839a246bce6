"""What the home page should point out about monitoring."""

from datetime import timedelta

from django.db.models import Count, DateField, Min, OuterRef, QuerySet, Subquery
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.urls import reverse
from django.utils import timezone

from monitoring.models import Instrument
from projects.extensions import Attention
from projects.models import Project, Scenario

NOTICE = timedelta(days=60)
STILL_REPORTING = timedelta(days=365)
"""For this long after its crediting period, a project's last report may be open."""


def calibrations_due(projects: QuerySet[Project], most: int) -> list[Attention]:
    """One line for each project whose credits a missed calibration would cost, the longest due first."""
    today = timezone.localdate()
    main = Scenario.objects.filter(project=OuterRef("project"), is_main=True)
    ends = Subquery(main.values(end=Cast(KT("data__crediting_period__end"), DateField()))[:1])
    due = (
        Instrument.objects.alias(ends=ends)
        .filter(project__in=projects, calibration_due__lte=today + NOTICE)
        .filter(calibration_due__lt=ends, ends__gte=today - STILL_REPORTING)
        .values_list("project", "project__name")
        .annotate(count=Count("pk"), first=Min("calibration_due"), tag=Min(KT("data__id")))
        .order_by("first", "project__name")
    )
    items = []
    for project, name, count, first, tag in due[:most]:
        verb = "was" if first < today else "is"
        message = (
            f"{tag} {verb} due for calibration on {first}."
            if count == 1
            else f"{count} instruments need calibration; the first {verb} due on {first}."
        )
        items.append(Attention(name, message, reverse("equipment", args=[project])))
    return items
