from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_GET
from django_htmx.http import HttpResponseClientRefresh

from core.accounts.access import actor_of
from core.models import Job


@require_GET
def progress(request: HttpRequest, job_id: str) -> HttpResponse:
    """The progress bar that a page polls. When the job is over, that page reloads to show the outcome."""
    job = get_object_or_404(actor_of(request).visible(Job.objects.all()), pk=job_id)
    return render(request, "parts/job.html", {"job": job}) if job.is_open else HttpResponseClientRefresh()
