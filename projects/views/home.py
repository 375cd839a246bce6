"""The first visit, the list of projects, and the ways to add one."""

from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_POST

from calculations.errors import InputError
from core.accounts import services
from core.accounts.access import Actor, actor_of
from core.forms.accounts import FirstVisitForm
from core.views.accounts import sign_in_as
from projects.selectors.portfolio import needs_attention, portfolio_rows
from projects.selectors.projects import projects_of
from projects.services import examples, transfer

PROJECTS_PER_PAGE = 25


@login_not_required
def welcome(request: HttpRequest) -> HttpResponse:
    form = FirstVisitForm(request.POST if request.method == "POST" else None)
    with transaction.atomic():
        if not services.first_visit_is_open():
            return redirect("sign-in")
        if not form.is_valid():
            return render(request, "accounts/welcome.html", {"form": form})
        organisation = form.cleaned_data.pop("organisation")
        owner = services.create_user(**form.cleaned_data)
        actor = Actor(services.found_organisation(owner, organisation), "form")
        for name in examples.NAMES:
            examples.add_example(actor, name)
    sign_in_as(request, owner)
    return redirect("home")


@require_GET
def home(request: HttpRequest) -> HttpResponse:
    search = request.GET.get("q", "").replace("\0", "").strip()
    projects = projects_of(actor_of(request)).filter(name__icontains=search)
    listing = Paginator(projects, PROJECTS_PER_PAGE).get_page(request.GET.get("page"))
    attention, has_more = needs_attention(projects)
    return render(
        request,
        "projects/home.html",
        {
            "listing": listing,
            "rows": portfolio_rows(listing),
            "search": search,
            "attention": attention,
            "more_attention": has_more,
        },
    )


def import_project(request: HttpRequest) -> HttpResponse:
    actor, problems = actor_of(request), []
    actor.require_editor()
    if upload := request.FILES.get("file"):
        try:
            return redirect("project", transfer.import_upload(actor, upload.name or "", upload).pk)
        except InputError as error:
            problems = error.problems
    return render(request, "projects/import.html", {"problems": problems})


@require_POST
def add_example(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require_editor()
    if request.POST.get("site") not in examples.NAMES:
        raise Http404
    return redirect("project", examples.add_example(actor, request.POST["site"]).pk)
