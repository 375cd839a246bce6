"""The first visit, the list of projects, and the ways to add one."""

from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_GET, require_POST

from calculations.errors import InputError
from core.accounts import services
from core.accounts.access import Actor, actor_of
from core.accounts.sessions import sign_in_as
from core.forms.accounts import FirstVisitForm
from projects.models import Project
from projects.selectors.portfolio import COLUMNS, Column, in_order, needs_attention, portfolio_rows, totals_of
from projects.selectors.projects import named_like, projects_of
from projects.services import examples, transfer
from projects.views.portfolio_csv import portfolio_csv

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


def _search(request: HttpRequest) -> str:
    return request.GET.get("q", "").replace("\0", "").strip()


def _matching(request: HttpRequest) -> QuerySet[Project]:
    return named_like(projects_of(actor_of(request)), _search(request))


def _order(request: HttpRequest) -> str:
    order = request.GET.get("sort", "")
    return order if order.removeprefix("-") in COLUMNS else "name"


def _headings(order: str) -> list[tuple[Column, str, str]]:
    """Each column, how it is sorted now, and the order that its link asks for: for tonnes, the most first."""
    headings = []
    for key, column in COLUMNS.items():
        now = {key: "ascending", f"-{key}": "descending"}.get(order, "")
        descends = now == "ascending" if now else column.is_number
        headings.append((column, now, f"-{key}" if descends else key))
    return headings


@require_GET
def home(request: HttpRequest) -> HttpResponse:
    projects, order = _matching(request), _order(request)
    rows = in_order(portfolio_rows(projects), order)
    attention, has_more = needs_attention(projects)
    return render(
        request,
        "projects/home.html",
        {
            "listing": Paginator(rows, PROJECTS_PER_PAGE).get_page(request.GET.get("page")),
            "totals": totals_of(rows),
            "headings": _headings(order),
            "order": order,
            "search": _search(request),
            "today": timezone.localdate(),
            "attention": attention,
            "more_attention": has_more,
        },
    )


@require_GET
def export_portfolio(request: HttpRequest) -> HttpResponse:
    return HttpResponse(
        portfolio_csv(in_order(portfolio_rows(_matching(request)), _order(request))),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": 'attachment; filename="portfolio.csv"'},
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
