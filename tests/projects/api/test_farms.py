import pytest

from tests.builders import landfill_project, run
from tests.farm_builders import V12, V21, farm, farm_project, herd, monitored_project, period
from tests.support.sites import Site, uploads

TABLE = "Farm,Animal,Head,System,MCF\nFarm,Layers,9000,Dry lot,0.01\nHill,Ducks,500,Dry lot,0.01\n"


def send_table(site, path, table):
    return site.api.post(site.endpoint(path), {"file": uploads({"table.csv": table.encode()})}, "multipart")


@pytest.mark.parametrize("methodology", [V12, V21])
def test_farms_added_one_by_one_give_the_project_files_result(editor, methodology):
    farms = [farm(), farm(herd(head=50), name="Hill")]
    site = Site(editor, farm_project(methodology, farms=None))
    statuses = [
        site.api.post(site.endpoint("farms"), {"data": data}).status_code for data in [*farms, farm()]
    ]
    assert statuses == [201, 201, 400]
    job = site.job(site.api.post(site.endpoint("runs"), {}))
    expected = run(farm_project(methodology, farms=farms)).result.as_json()
    assert site.api.get(job["result"]["run"]).json()["result"] == expected


def test_a_table_replaces_herds_and_keeps_the_rest_or_changes_nothing(editor):
    site = Site(editor, farm_project(farms=[farm(region="Asia")]))
    assert "row 3" in send_table(site, "farms/import", TABLE.replace("500", "-5")).json()["error"]["message"]
    assert site.project.farms.get().data == farm(region="Asia")
    send_table(site, "farms/import", TABLE)
    stored = [
        (record.data.get("region"), record.data["herds"][0]["animal"]) for record in site.project.farms.all()
    ]
    assert stored == [("Asia", "layers"), (None, "ducks")]


def test_a_landfill_takes_no_farm(editor):
    site = Site(editor, landfill_project())
    assert site.api.post(site.endpoint("farms"), {"data": farm()}).status_code == 400
    assert send_table(site, "farms/import", TABLE).status_code == 400
    assert not site.project.farms.exists()


def test_monitored_herds_take_the_projects_spelling(editor):
    site = Site(editor, monitored_project(V21, period("2021-01-01", "2021-12-31", 10)))
    path, table = (
        f"periods/{site.project.periods.get().pk}/import-herds",
        "Farm,Animal,Year,Head\nFARM,Market swine,2021,950",
    )
    assert send_table(site, path, table.replace("2021", "2022")).status_code == 400
    counted = send_table(site, path, table).json()["data"]["herds"]
    assert counted == [{"farm": "Farm", "animal": "market_swine", "year": 2021, "head": 950}]
