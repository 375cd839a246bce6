import json

import pytest
from django.core.management import call_command
from drf_spectacular.generators import SchemaGenerator


def test_the_schema_is_valid_without_warnings_and_gives_every_operation_the_error_shape(tmp_path):
    path = tmp_path / "schema.json"
    call_command("spectacular", "--validate", "--fail-on-warn", "--format=openapi-json", f"--file={path}")
    schema = json.loads(path.read_text())
    paths = schema["paths"]
    assert "202" in paths["/api/v1/projects/{project_id}/runs/"]["post"]["responses"]
    assert all(
        "4XX" in operation["responses"] for methods in paths.values() for operation in methods.values()
    )
    titles = [component.get("title", name) for name, component in schema["components"]["schemas"].items()]
    assert len(titles) == len(set(titles))
    downloads = [
        content
        for methods in paths.values()
        if (content := methods.get("get", {}).get("responses", {}).get("200", {}).get("content"))
        and "application/json" not in content
    ]
    assert len(downloads) >= 5
    assert all("application/octet-stream" in content for content in downloads)
    for address, methods in paths.items():
        if "post" in methods and address != "/api/v1/calculate/":
            assert "Idempotency-Key" in [parameter["name"] for parameter in methods["post"]["parameters"]]


@pytest.mark.parametrize(
    ("query", "accept", "start"),
    [("", "*/*", "openapi: 3.1"), ("?format=json", "*/*", "{"), ("", "application/json,*/*", "{")],
)
def test_the_schema_is_yaml_unless_json_is_asked_for(client, monkeypatch, query, accept, start):
    monkeypatch.setattr(SchemaGenerator, "parse", lambda *_: {})
    assert client.get(f"/api/v1/schema/{query}", headers={"Accept": accept}).text.startswith(start)
