"""The review before submitting, evidence, and frozen submissions."""

from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_GET, require_POST

from calculations.errors import InputError
from calculations.result import Finding
from calculations.schema.project import ProjectFile
from core.storage import stored_files
from projects.models import Run
from projects.selectors.estimates import estimate
from projects.selectors.projects import design_document
from projects.selectors.review import ReviewPart, evidence_targets, review_parts
from projects.services import runs, submissions
from projects.services.changes import delete_record
from projects.views.empty_sections import unfinished_documents
from projects.views.navigation import Link, finding_link
from projects.views.pages import ProjectPage


def review(request: HttpRequest, project_id: UUID, scenario_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id, scenario_id)
    if request.method == "POST":
        _act(page)
        answered = slugify(f"{request.POST.get('part', '')}-{request.POST.get('finding', '')}")
        return redirect(f"{request.path}#{answered}" if answered else request.path)
    parts = review_parts(page.scenario, estimate(design_document(page.scenario)))

    def linked(part: ReviewPart, findings: list[Finding]) -> list[tuple[Finding, Link | None]]:
        return [(finding, finding_link(page.scenario, finding, part.run)) for finding in findings]

    located = [
        (
            part,
            page.locate(part.problems),
            linked(part, [finding for finding in part.findings if finding not in part.unverified]),
            linked(part, part.unverified),
        )
        for part in parts
    ]
    frozen = page.project.submissions.select_related("run", "archive").defer("run__snapshot")
    return page.render(
        "projects/review.html",
        parts=located,
        unfinished=unfinished_documents(page.scenario),
        submissions=frozen,
        submitted_runs=[submission.run_id for submission in frozen],
    )


def _act(page: ProjectPage) -> None:
    page.actor.require_editor()
    posted = page.request.POST
    if "finding" in posted:
        submissions.justify(page.actor, page.scenario, posted["finding"], posted.get("text", ""))
    elif posted.get("calculate") in Run.Kind.values:
        runs.start_run(page.actor, page.scenario, posted["calculate"])


@require_POST
def freeze(request: HttpRequest, project_id: UUID, run_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    run = get_object_or_404(page.project.runs, pk=run_id)
    submissions.freeze(page.actor, run)
    return redirect("review", project_id, run.scenario_id or page.scenario.pk)


@require_GET
def download_submission(request: HttpRequest, project_id: UUID, submission_id: UUID) -> FileResponse:
    project = ProjectPage(request, project_id).project
    return stored_files.download(get_object_or_404(project.submissions, pk=submission_id).archive)


def evidence(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page, problems = ProjectPage(request, project_id), []
    if request.method == "POST":
        page.actor.require_editor()
        note = {key: request.POST.get(key, "") for key in ("parameter", "description")}
        try:
            if (upload := request.FILES.get("file")) is None:
                raise InputError("Choose a file.", "file")
            attached = submissions.attach_evidence(page.actor, page.project, upload.name or "", upload, note)
            messages.success(request, f"{attached} is attached.")
            return redirect(request.path)
        except InputError as error:
            problems = error.problems
    document = design_document(page.scenario)
    return page.render(
        "projects/evidence.html",
        attached=page.locate(page.project.evidences.select_related("file")),
        targets=evidence_targets(ProjectFile.parse(document), estimate(document)),
        problems=problems,
    )


def evidence_file(request: HttpRequest, project_id: UUID, evidence_id: UUID) -> HttpResponse | FileResponse:
    """GET downloads it; POST detaches it. Runs and submissions that name the file keep it."""
    page = ProjectPage(request, project_id)
    attached = get_object_or_404(page.project.evidences, pk=evidence_id)
    if request.method != "POST":
        return stored_files.download(attached.file)
    delete_record(page.actor, attached)
    return redirect(reverse("evidence", args=[project_id]))
