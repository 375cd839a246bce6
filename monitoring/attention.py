"""What the home page should point out about monitoring."""

from datetime import timedelta

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from monitoring.models import Instrument
from projects.extensions import Attention
from projects.models import Project

NOTICE = timedelta(days=60)


def calibrations_due(projects: QuerySet[Project], most: int) -> list[Attention]:
    """The most recently due first: an instrument that fell due years ago belongs to a finished project."""
    today = timezone.localdate()
    due = Instrument.objects.filter(project__in=projects, calibration_due__lte=today + NOTICE).select_related(
        "project"
    )
    return [
        Attention(
            one.project.name,
            (
                f"{one.data['id']} {'was' if one.calibration_due and one.calibration_due < today else 'is'} "
                f"due for calibration on {one.calibration_due}."
            ),
            reverse("instrument", args=[one.project_id, one.pk]),
        )
        for one in due.order_by("-calibration_due")[:most]
    ]
