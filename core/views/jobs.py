from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_GET
from django_htmx.http import HttpResponseClientRefresh

from core.accounts.access import actor_of
from core.models import Job


@require_GET
def progress(request: HttpRequest, job_id: str) -> HttpResponse:
    """The progress bar that a page polls. When the job is over, that page reloads, or renews a part in place."""
    job = get_object_or_404(actor_of(request).visible(Job.objects.all()), pk=job_id)
    in_place = "in_place" in request.GET
    if job.is_open:
        return render(request, "parts/job.html", {"job": job, "in_place": in_place})
    return (
        HttpResponse(status=204, headers={"HX-Trigger": "job-ended"})
        if in_place
        else HttpResponseClientRefresh()
    )
