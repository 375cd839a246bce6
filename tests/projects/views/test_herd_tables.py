"""A herd table's layout is stated, and its reading kept, whichever way it comes in."""

import io
import json
import zipfile

from projects.selectors.projects import main_scenario, snapshot_of
from projects.services.transfer import export_project, import_upload
from tests.builders import run
from tests.farm_builders import farm_project
from tests.support.pages import text
from tests.support.sites import Site, uploads

TABLE = (
    "Hof,Region,Temperature,System,Dairy (thousand head),Status\n"
    "Nord,Asia,20,open lagoon,2,Planned\nSüd,Asia,20,open lagoon,1,Operating\n"
).encode()
LAYOUT = {"columns": {"Hof": "farm"}, "head_scale": 1000}


def said(project):
    document = snapshot_of(main_scenario(project), monitored=False).document
    return {finding.code: finding.message for finding in run(document).result.findings}


def test_the_preview_asks_until_the_layout_is_stated(editor):
    site = Site(editor, farm_project(farms=None))

    def post(typed):
        return site.client.post(site.page("farm-table"), {"table": uploads({"h.csv": TABLE})} | typed)

    assert 'no column is headed "farm"' in text(post({}), "[role=alert]")
    typed = {"columns.0.left": "Hof", "columns.0.right": "farm"}
    assert "Thousands of animals" in text(post(typed), "[data-doubt]")
    typed |= {"head_scale": "1000"}
    assert '"Status" says' in text(post(typed), "[data-doubt]")
    typed |= {"rows.0.left": "Status", "rows.0.right": "Operating"}
    assert "1 farm with 1 herd, in all 1,000 head" in text(post(typed), "[data-reading]")
    post(typed | {"confirm": "yes"})
    site.project.refresh_from_db()
    found = said(site.project)
    assert "1,000 head" in found["table_read"] and "table_doubt" not in found


def test_the_api_keeps_a_doubt_until_the_herds_are_replaced(editor):
    site = Site(editor, farm_project(farms=None))

    def post(table):
        body = {"file": uploads({"h.csv": table}), "columns": '{"Hof": "farm"}', "head_scale": 1000}
        answer = site.api.post(site.endpoint("farms/import"), body, "multipart").json()
        site.project.refresh_from_db()
        return answer

    assert post(TABLE)["doubts"] == [said(site.project)["table_doubt"]]
    assert "3,000 head" in post(TABLE.replace(b"Planned", b"Operating"))["sentence"]
    assert "table_doubt" not in said(site.project)


def test_a_zip_with_a_named_table_is_imported_and_exported(editor):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("project.json", json.dumps(farm_project(farms="h.csv", farms_file=LAYOUT)))
        archive.writestr("h.csv", TABLE)
    packed.seek(0)
    project = import_upload(editor.actor, "p.zip", packed)
    with export_project(project) as exported:
        again = import_upload(editor.actor, "again.zip", exported)
    assert [farm.data["herds"][0]["head"] for farm in again.farms.all()] == [2000, 1000]
    assert {"table_read", "table_doubt"} <= said(again).keys()
