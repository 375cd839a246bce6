import json

from django.core.management import call_command


def test_the_schema_is_valid_without_warnings_and_gives_every_operation_the_error_shape(tmp_path):
    path = tmp_path / "schema.json"
    call_command("spectacular", "--validate", "--fail-on-warn", "--format=openapi-json", f"--file={path}")
    paths = json.loads(path.read_text())["paths"]
    assert "202" in paths["/api/v1/projects/{project_id}/runs/"]["post"]["responses"]
    assert all(
        "4XX" in operation["responses"] for methods in paths.values() for operation in methods.values()
    )
