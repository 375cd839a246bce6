"""An organisation with a member in each role, and someone from another organisation."""

from functools import cached_property

import pytest
from django.test import Client
from rest_framework.test import APIClient

from calculations.files import NoFiles
from core.accounts import services
from core.accounts.access import Actor
from core.models import Membership, Organisation, Role
from projects.selectors.projects import main_scenario
from projects.services.runs import start_run
from projects.services.transfer import import_project
from tests.builders import landfill_project

PASSWORD = "a password for tests"


class Member:
    """`client` is signed in, `api` carries a token and sends JSON, and `actor` is for calling services."""

    def __init__(self, organisation: Organisation, role: str, name: str = ""):
        self.user = services.create_user(f"{name or role}@example.com", name or role, PASSWORD)
        self.membership = Membership.objects.create(user=self.user, organisation=organisation, role=role)
        self.actor = Actor(self.membership, "form")

    @cached_property
    def client(self) -> Client:
        client = Client()
        client.force_login(self.user, "django.contrib.auth.backends.ModelBackend")
        return client

    @cached_property
    def api(self) -> APIClient:
        return api_client(services.create_token(self.actor, "For tests")[1])

    def add_project(self, document: dict, files=None):
        """Store a project file, and return its main scenario."""
        return main_scenario(import_project(self.actor, document, files or NoFiles()))


def api_client(secret: str) -> APIClient:
    client = APIClient(headers={"Authorization": f"Bearer {secret}"})
    client.default_format = "json"
    return client


@pytest.fixture
def organisation(broker):
    return Organisation.objects.create(name="Test organisation")


@pytest.fixture
def owner(organisation):
    return Member(organisation, Role.OWNER)


@pytest.fixture
def editor(organisation):
    return Member(organisation, Role.EDITOR)


@pytest.fixture
def reader(organisation):
    return Member(organisation, Role.READER)


@pytest.fixture
def outsider(broker):
    """The owner of another organisation."""
    return Member(Organisation.objects.create(name="Other organisation"), Role.OWNER, "outsider")


@pytest.fixture
def scenario(editor):
    """The main scenario of `landfill_project()`."""
    return editor.add_project(landfill_project())


@pytest.fixture
def finished_run(editor, scenario):
    run = start_run(editor.actor, scenario)
    run.refresh_from_db()
    return run
