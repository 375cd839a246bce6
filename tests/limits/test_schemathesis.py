"""Requests drawn from the OpenAPI schema, sound and unsound, against real rows.

FLAREBOOK_FUZZ_EXAMPLES=100 draws that many for each operation, from a fresh seed.
"""

import os

import pytest
import schemathesis
from django.core.wsgi import get_wsgi_application
from django.db import transaction
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from core.accounts import services
from tests.support.holdings import Holdings, all_routes

LONGER = int(os.environ.get("FLAREBOOK_FUZZ_EXAMPLES", 0))
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]


def statuses_of(operation, mode, arguments, headers) -> set[int]:
    seen = set()

    @settings(
        max_examples=LONGER or 3,
        derandomize=not LONGER,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(operation.as_strategy(generation_mode=mode))
    def attempt(case):
        case.path_parameters = arguments
        with transaction.atomic():
            response = case.call(headers=headers)
            transaction.set_rollback(True)
        seen.add(response.status_code)
        case.validate_response(response, checks=CHECKS)

    attempt()
    return seen


@pytest.mark.parametrize("mode", list(schemathesis.GenerationMode), ids=lambda mode: mode.value)
def test_no_request_gives_a_500_or_an_answer_unlike_the_schema(owner, settings, mode):
    settings.API_RATE = None
    ours = Holdings(owner, "ours")
    headers = {"Authorization": f"Bearer {services.create_token(owner.actor, 'Fuzz')[1]}"}
    routes = {route.template.replace("{pk}", "{id}"): route for route in all_routes()}
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", get_wsgi_application())
    schema.config.generation.update(with_security_parameters=False)
    failures, statuses = [], {}
    for operation in (found.ok() for found in schema.get_all_operations()):
        if mode.is_negative and not (operation.body or operation.query):
            continue
        filled = ours.arguments(routes[operation.path])
        arguments = {"id" if name == "pk" else name: value for name, value in filled.items()}
        try:
            statuses[operation.label] = statuses_of(operation, mode, arguments, headers)
        except (Exception, BaseExceptionGroup) as error:
            failures.append(f"{operation.label}: {str(error)[:1500]}")
    assert not failures, "\n\n".join(failures)
    assert not any(401 in seen for seen in statuses.values())
    if mode.is_positive:
        unread = [label for label, seen in statuses.items() if label.startswith("GET") and 200 not in seen]
        # An hour's readings are too few to fit to.
        assert unread == ["GET /api/v1/projects/{project_id}/runs/{id}/fit/"]
