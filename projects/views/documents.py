"""A run's documents: one click asks for a file, shows its progress and delivers it."""

from dataclasses import dataclass
from uuid import UUID

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_GET, require_POST

from calculations.engine import Calculation
from core.models import Job
from core.storage import stored_files
from projects.documents.catalogue import documents_of
from projects.models import Run, RunFile
from projects.selectors.projects import runs_of
from projects.services import runs
from projects.views.pages import ProjectPage


@dataclass
class DocumentState:
    name: str
    title: str
    period_number: int | None
    made: RunFile | None


def document_states(run: Run, calculation: Calculation) -> list[DocumentState]:
    made = {file.name: file for file in run.files.all()}
    return [
        DocumentState(name, kind.title, kind.period_number, made.get(name))
        for name, kind in documents_of(calculation).items()
    ]


def delivery_url(job: Job, *, inline: bool = False) -> str:
    return reverse("delivery", args=[job.project_id, job.pk]) + ("?inline=1" if inline else "")


@require_POST
def request_document(request: HttpRequest, project_id: UUID, run_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    run = get_object_or_404(runs_of(page.project), pk=run_id)
    return redirect(delivery_url(runs.request_document(page.actor, run, request.POST.get("name", ""))))


@require_GET
def delivery(request: HttpRequest, project_id: UUID, job_id: UUID) -> HttpResponse:
    """A document's progress, then the file or why there is none: beside its button, or as a page of its own."""
    page = ProjectPage(request, project_id)
    job = get_object_or_404(page.actor.visible(Job.objects.filter(project_id=project_id)), pk=job_id)
    if job.kind != "document":
        return redirect("project", project_id)
    run = get_object_or_404(runs_of(page.project).defer("result"), pk=job.payload["run"])
    page.scenario = run.scenario or page.scenario
    file_url = reverse("download", args=[project_id, run.pk, job.payload["name"]])
    is_done = job.state == Job.State.DONE
    if is_done and "inline" in request.GET:
        return redirect(f"{file_url}?inline=1")
    is_part = "HX-Request" in request.headers
    template = "projects/delivery.html" if is_part else "projects/delivery_page.html"
    response = page.render(template, job=job, run=run, file_url=file_url if is_done else "")
    if not is_part and job.state != Job.State.FAILED:
        response["Refresh"] = f"0; url={file_url}" if is_done else "1"
    return response


@require_GET
def download(request: HttpRequest, project_id: UUID, run_id: UUID, name: str) -> FileResponse:
    run = get_object_or_404(ProjectPage(request, project_id).project.runs.only("project"), pk=run_id)
    stored = get_object_or_404(run.files, name=name).file
    if "inline" in request.GET and name.endswith(".pdf"):
        return FileResponse(stored_files.open_file(stored), filename=stored.name)
    return stored_files.download(stored)
