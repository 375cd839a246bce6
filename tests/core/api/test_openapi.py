import json

import pytest
from django.core.management import call_command
from drf_spectacular.generators import SchemaGenerator


def test_the_schema_is_valid_without_warnings_and_gives_every_operation_the_error_shape(tmp_path):
    path = tmp_path / "schema.json"
    call_command("spectacular", "--validate", "--fail-on-warn", "--format=openapi-json", f"--file={path}")
    paths = json.loads(path.read_text())["paths"]
    assert "202" in paths["/api/v1/projects/{project_id}/runs/"]["post"]["responses"]
    assert all(
        "4XX" in operation["responses"] for methods in paths.values() for operation in methods.values()
    )


@pytest.mark.parametrize(
    ("query", "accept", "start"),
    [("", "*/*", "openapi: 3.1"), ("?format=json", "*/*", "{"), ("", "application/json,*/*", "{")],
)
def test_the_schema_is_yaml_unless_json_is_asked_for(client, monkeypatch, query, accept, start):
    monkeypatch.setattr(SchemaGenerator, "parse", lambda *_: {})
    assert client.get(f"/api/v1/schema/{query}", headers={"Accept": accept}).text.startswith(start)
