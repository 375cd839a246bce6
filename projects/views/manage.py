"""A project's export, its validators, and its deletion."""

from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from core.accounts import services
from core.forms.accounts import EmailForm
from core.models import Role
from projects.services import design, transfer
from projects.views.pages import ProjectPage


@never_cache
def manage(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page, invited, link = ProjectPage(request, project_id), None, None
    form = EmailForm(request.POST if request.method == "POST" else None)
    if form.is_bound:
        page.actor.require_owner()
    if form.is_valid():
        invited, link = services.invite(
            page.actor, request, form.cleaned_data["email"], Role.VALIDATOR, project_id
        )
        form = EmailForm()
    members = page.actor.organisation.memberships.filter(role=Role.VALIDATOR).select_related("user")
    validators = [member for member in members if str(project_id) in member.project_ids]
    return page.render("projects/manage.html", form=form, invited=invited, link=link, validators=validators)


@require_POST
def end_validation(request: HttpRequest, project_id: UUID, member_id: UUID) -> HttpResponse:
    actor = ProjectPage(request, project_id).actor
    services.end_validation(
        actor, get_object_or_404(actor.organisation.memberships, pk=member_id), project_id
    )
    return redirect("manage", project_id)


@require_GET
def export(request: HttpRequest, project_id: UUID) -> FileResponse:
    project = ProjectPage(request, project_id).project
    return FileResponse(
        transfer.export_project(project),
        as_attachment=True,
        filename=f"{slugify(project.name) or 'project'}.zip",
    )


@require_POST
def delete(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    design.delete_project(page.actor, page.project)
    messages.success(request, f"“{page.project.name}” is deleted.")
    return redirect("home")
