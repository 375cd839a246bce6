"""The review before submitting, evidence, and frozen submissions."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_GET

from calculations.errors import InputError, Problem
from calculations.result import Finding
from calculations.schema.project import ProjectFile
from core.storage import stored_files
from projects.forms.answers import AnswerBox, box_for, changed_answers
from projects.models import Run
from projects.selectors.estimates import estimate
from projects.selectors.projects import design_document
from projects.selectors.review import ReviewPart, evidence_targets, review_part
from projects.selectors.runs import NO_PERIOD
from projects.selectors.submissions import frozen_documents, submissions_of
from projects.services import runs, submissions
from projects.services.changes import delete_record
from projects.views.documents import delivery_url
from projects.views.empty_sections import unfinished_documents
from projects.views.navigation import Link, finding_link
from projects.views.pages import ProjectPage


def review(request: HttpRequest, project_id: UUID, scenario_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id, scenario_id)
    refusal: list[Problem] = []
    if request.method == "POST":
        page.actor.require_editor()
        try:
            return redirect(_act(page))
        except InputError as error:
            refusal = error.problems
    kinds = list(Run.Kind) if page.scenario.is_main else [Run.Kind.EX_ANTE]
    standings = {kind: runs.catch_up(page.actor, page.scenario, kind) for kind in kinds}
    parts = [
        review_part(page.scenario, kind, standing)
        for kind, standing in standings.items()
        if NO_PERIOD not in standing.missing
    ]
    shown, frozen = [_shown(page, part) for part in parts], submissions_of(page.project)
    just_frozen = next((one for one in frozen if str(one.run_id) == request.GET.get("frozen")), None)
    return page.render(
        "projects/review.html",
        parts=shown,
        has_boxes=any(box for part in shown for *_, box in part["findings"] + part["unverified"]),
        refusal=refusal,
        unfinished=unfinished_documents(page.scenario),
        submissions=frozen,
        just_frozen=just_frozen,
        live_url=request.path if just_frozen else request.get_full_path(),
    )


def _shown(page: ProjectPage, part: ReviewPart) -> dict[str, Any]:
    def listed(
        findings: list[Finding], *, folded: bool
    ) -> list[tuple[Finding, Link | None, AnswerBox | None]]:
        return [
            (
                finding,
                finding_link(page.scenario, finding, part.run),
                box_for(part.kind, finding, page.request.POST, folded=folded)
                if page.actor.can_edit
                else None,
            )
            for finding in findings
        ]

    return {
        "part": part,
        "problems": page.locate(part.problems),
        "findings": listed([one for one in part.findings if one not in part.unverified], folded=False),
        "unverified": listed(part.unverified, folded=True),
    }


def _act(page: ProjectPage) -> str:
    """Every button saves the answers first. Returns where to go next."""
    actor, scenario, posted, here = page.actor, page.scenario, page.request.POST, page.request.path
    if answers := changed_answers(posted):
        submissions.justify(actor, scenario, answers)
    if (kind := posted.get("freeze")) in Run.Kind.values:
        job = submissions.freeze_as_it_stands(actor, scenario, kind, posted.get(f"seen:{kind}", ""))
        return f"{here}?frozen={job.payload['run']}"
    if (kind := posted.get("preview")) in Run.Kind.values:
        return delivery_url(runs.request_preview(actor, scenario, kind), inline=True)
    if (kind := posted.get("retry")) in Run.Kind.values:
        runs.start_run(actor, scenario, kind)
    if answers:
        messages.success(page.request, "Answers saved.")
    return here


@require_GET
def frozen_submissions(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Where a validator starts."""
    page = ProjectPage(request, project_id)
    listed = [(submission, frozen_documents(submission)) for submission in submissions_of(page.project)]
    return page.render("projects/submissions.html", submissions=listed)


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
