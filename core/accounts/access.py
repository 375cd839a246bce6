"""Who is acting, for which organisation, and what they may do."""

from dataclasses import dataclass, replace
from typing import Any, Literal, TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import HttpRequest

from core.models import Membership, Organisation, Role, User

M = TypeVar("M", bound=Model)
SESSION_KEY = "organisation"


@dataclass(frozen=True)
class Actor:
    membership: Membership
    channel: Literal["form", "api", "import"]

    @property
    def organisation(self) -> Organisation:
        return self.membership.organisation

    @property
    def email(self) -> str:
        return self.membership.user.email

    @property
    def can_edit(self) -> bool:
        return self.membership.role in (Role.OWNER, Role.EDITOR)

    @property
    def is_owner(self) -> bool:
        return self.membership.role == Role.OWNER

    def require_editor(self) -> None:
        if not self.can_edit:
            raise PermissionDenied("Your access is read-only.")

    def require_owner(self) -> None:
        if not self.is_owner:
            raise PermissionDenied("Only an owner of the organisation can do this.")

    def importing(self) -> "Actor":
        return replace(self, channel="import")

    def visible(self, rows: QuerySet[M], project_field: str = "project_id") -> QuerySet[M]:
        """The organisation's rows; for a validator, only those of the projects granted."""
        rows = rows.filter(organisation=self.organisation)
        if self.membership.role == Role.VALIDATOR:
            rows = rows.filter(**{f"{project_field}__in": self.membership.project_ids})
        return rows


def memberships_of(request: HttpRequest) -> list[Membership]:
    """The signed-in user's memberships, the chosen organisation first."""
    if "_memberships" not in request.__dict__:
        user = getattr(request, "user", None)
        found = list(user.memberships.select_related("organisation")) if isinstance(user, User) else []
        found.sort(key=lambda membership: str(membership.organisation_id) != request.session.get(SESSION_KEY))
        request.__dict__["_memberships"] = found
    return request.__dict__["_memberships"]


def actor_of(request: HttpRequest) -> Actor:
    memberships = memberships_of(request)
    if not memberships:
        raise PermissionDenied("You belong to no organisation. Ask an owner for an invitation.")
    return Actor(memberships[0], "form")


def page_context(request: HttpRequest) -> dict[str, Any]:
    memberships = memberships_of(request)
    return {"actor": actor_of(request) if memberships else None, "memberships": memberships}
