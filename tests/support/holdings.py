"""An organisation with one row of every kind, and every route of the product filled in with them."""

import io
import re
from dataclasses import dataclass
from functools import cache

from django.contrib.auth.tokens import default_token_generator
from django.urls import get_resolver, reverse
from django.utils.http import urlsafe_base64_encode

from core.accounts import services
from core.models import Role
from core.storage.stored_files import put_file
from projects.models import Submission
from projects.services.runs import request_document, start_run
from projects.services.submissions import attach_evidence
from tests import farm_builders
from tests.builders import landfill_project
from tests.log_builders import FLARE, GOOD_FLARE, log, period, site
from tests.support.people import Member

_ARGUMENT = re.compile(r"\(\?P<(\w+)>[^)]*\)|<(?:\w+:)?(\w+)>")


@dataclass(frozen=True)
class Route:
    name: str
    template: str
    """Such as `/projects/{project_id}/runs/`."""

    @property
    def is_api(self) -> bool:
        return self.name.startswith("api:")

    @property
    def arguments(self) -> dict[str, str]:
        """Each argument, with the last fixed word before it, which says what it stands for."""
        found, word = {}, ""
        for part in self.template.split("/"):
            if part.startswith("{"):
                found[part.strip("{}")] = word
            else:
                word = part
        return found


def _routes(resolver, prefix, namespace):
    for pattern in resolver.url_patterns:
        template = prefix + _ARGUMENT.sub(lambda m: f"{{{m[1] or m[2]}}}", str(pattern.pattern)).strip("^$")
        if hasattr(pattern, "url_patterns"):
            yield from _routes(pattern, template, f"{pattern.namespace}:" if pattern.namespace else namespace)
        else:
            assert pattern.name, f"{template} needs a name."
            yield Route(namespace + pattern.name, template)


@cache
def all_routes() -> list[Route]:
    return list(_routes(get_resolver(), "/", ""))


def validator_of(owner: Member, *projects, name: str = "") -> Member:
    validator = Member(owner.actor.organisation, Role.VALIDATOR, name)
    for project in projects:
        invitation, _ = services.create_invitation(
            project.organisation, validator.user.email, Role.VALIDATOR, project.pk
        )
        services.accept_invitation(invitation, validator.user)
    validator.membership.refresh_from_db()
    return validator


class Holdings:
    """A monitored landfill and a farm project. `word` is in every name, so that a leak can be told."""

    def __init__(self, owner: Member, word: str):
        actor, self.word = owner.actor, word
        instrument = {"id": f"{word} analyser", "quantity": "methane", "accuracy": 0.01}
        plan = landfill_project()["plan"]
        scenario = owner.add_project(
            *site([FLARE], period(log(GOOD_FLARE)), name=word, plan=plan, instruments=[instrument])
        )
        self.landfill = project = scenario.project
        year = farm_builders.period("2021-01-01", "2021-12-31", 10)
        self.farm = owner.add_project(
            farm_builders.monitored_project(
                farm_builders.V21, year, name=f"{word} farms", farms=[farm_builders.farm(name=word)]
            )
        ).project
        evidence = attach_evidence(
            actor, project, f"{word}.txt", io.BytesIO(word.encode()), {"parameter": "plan"}
        )
        self.forecast, self.monitored = start_run(actor, scenario), start_run(actor, scenario, "ex_post")
        self.forecast.refresh_from_db()
        request_document(actor, self.forecast, "workbook.xlsx")
        archive = put_file(actor.organisation.pk, project.pk, f"{word}.zip", word.encode())
        archive.save()
        invitation, link = services.create_invitation(actor.organisation, f"{word}@example.com", Role.READER)
        validator = validator_of(owner, project, name=f"{word}-validator")
        rows = {
            "scenarios": scenario,
            "runs": self.forecast,
            "compare": self.forecast,
            "monitoring": self.monitored,
            "evidence": evidence,
            "submissions": Submission.objects.create(project=project, run=self.forecast, archive=archive),
            "farms": self.farm.farms.get(),
            "devices": project.devices.get(),
            "instruments": project.instruments.get(),
            "periods": project.periods.get(),
            "logs": project.log_imports.get(),
            "jobs": self.forecast.job,
            "tokens": services.create_token(actor, word)[0],
            "members": validator.membership,
            "validators": validator.membership,
            "invitations": invitation,
        }
        self.ids = {word: str(row.pk) for word, row in rows.items()}
        self._texts = {
            ("scenarios", "name"): "gas",
            ("documents", "name"): "workbook.xlsx",
            ("number", "index"): "0",
            ("invitations", "secret"): link.split("/")[-2],
            ("reset", "uidb64"): urlsafe_base64_encode(str(owner.user.pk).encode()),
            ("reset", "token"): default_token_generator.make_token(owner.user),
        }

    def arguments(self, route: Route) -> dict[str, str]:
        is_farm = "/farms/" in route.template or "herds/" in route.template
        ids = self.ids | {"projects": str((self.farm if is_farm else self.landfill).pk)}
        if is_farm:
            ids["periods"] = str(self.farm.periods.get().pk)
        if route.template.endswith(("/totals/", "/fit/")):
            ids["runs"] = ids["monitoring"]
        filled = {
            name: ids.get(word) if name == "pk" or name.endswith("_id") else self._texts.get((word, name))
            for name, word in route.arguments.items()
        }
        assert all(filled.values()), f"Holdings has nothing to fill {route.template} with: {filled}"
        return filled

    def address(self, route: Route, **replaced: str) -> str:
        return reverse(route.name, kwargs=self.arguments(route) | replaced)

    @property
    def secrets(self) -> list[str]:
        return [self.word, str(self.landfill.pk), str(self.farm.pk), *self.ids.values()]
