import math

import pytest

from core.documents.model import ChartBlock, Table
from projects.documents.pdd import build_pdd
from tests.builders import run
from tests.core.documents.extracts import numbers, printed, section, table
from tests.farm_builders import LAGOON, V12, V21, farm, farm_project, herd, period

FEED = {"gross_energy_mj": 300, "digestibility": 0.7, "urinary_energy": 0.04, "ash": 0.08}


def pdd(methodology=V21, **changes):
    """In the CDM's outline, with today's GWP."""
    return build_pdd(run(farm_project(methodology, **{"programme": "gold_standard"} | changes)), "f" * 64)


def herd_tables(document):
    tables = [block for block in document.blocks if isinstance(block, Table)]
    return [table for table in tables if table.columns[0].title == "Farm and herd"]


@pytest.mark.parametrize(
    ("methodology", "gwp", "correction", "column"), [(V12, 21, 1, 2), (V21, 28, 0.94, 1)]
)
def test_the_baseline_follows_from_the_herd_tables(methodology, gwp, correction, column):
    split = [{"system": LAGOON, "share": 0.7, "mcf": 0.8}, {"system": "pit", "share": 0.2, "mcf": 0.3}]
    document = pdd(methodology, farms=[farm(), farm(herd(head=345, b0=0.29, systems=split), name="Hill")])
    factors = {}
    for number, _, share, _, mcf, _ in table(document, "would have gone").rows:
        mix = number or max(factors)
        factors[mix] = factors.get(mix, 0) + float(share) * float(mcf)
    (herds,) = herd_tables(document)
    m3 = sum(math.prod(numbers(" ".join(row[1:4]))) * 365 * factors[row[-2]] for row in herds.rows)
    assert numbers(section(document, "B.6.4")[0].rows[0][column]) == [
        math.floor(m3 * 0.00067 * gwp * correction)
    ]


def test_each_way_of_giving_a_herd_has_its_own_table():
    herds = [
        herd(),
        herd(vs_kg_day=None, feed=FEED),
        herd(head=None, animals_produced=900, days_alive=120),
        herd(head=None, vs_kg_day=None, manure_t=500, specific_vs=0.7),
    ]
    first_numbers = [herd_table.rows[0][1:3] for herd_table in herd_tables(pdd(farms=[farm(*herds)]))]
    assert first_numbers == [("1,000", "0.5"), ("1,000", "300"), ("900", "120"), ("500", "0.7")]


def test_other_waste_is_listed_under_v12():
    waste = {"name": "Whey", "tonnes": 80, "vs_fraction": 0.5, "b0": 0.3, "source": "Dairy's records"}
    document = pdd(V12, farms=[farm(other_waste=[waste | {"systems": herd()["systems"]}])])
    assert herd_tables(document)[1].rows[0][:4] == ("Farm: Whey", "80", "0.5", "0.3")
    assert table(document, "Sources").rows[1] == ("2", "Dairy's records")


def test_a_later_stage_shows_what_the_stage_before_removes():
    stage = {"system": "pond", "vs_reduction": 0.7, "mcf": 0.4}
    systems = [{"system": LAGOON, "share": 0.6, "mcf": 0.8, "later_stages": [stage]}]
    rows = table(pdd(farms=[farm(herd(systems=systems))]), "would have gone").rows
    assert [row[2:5] for row in rows] == [("0.6", "–", "0.8"), ("–", "0.7", "0.4")]


def test_a_growing_herd_is_listed_by_year():
    document = pdd(farms=[farm(herd(head={str(2021 + n): 100 + n for n in range(7)}))])
    assert herd_tables(document)[0].rows[0][1] == "by year"
    assert table(document, "animals, by year").rows[0][1:3] == ("100", "101")


def test_ipcc_defaults_are_marked_until_confirmed():
    farms = [farm(herd(vs_kg_day=None, b0=None), region="Asia")]
    confirmed = [{"item": "ipcc_animal_defaults", "source": "Table 10A-7"}]
    assert herd_tables(pdd(farms=farms))[0].rows[0][2:4] == ("†0.3", "†0.29")
    assert herd_tables(pdd(farms=farms, confirmations=confirmed))[0].rows[0][2:4] == ("0.3", "0.29")


def test_each_condition_has_its_verdict():
    document = pdd(V12, digester__applicability={"activity": "landfill", "sludge_aerobic": True})
    verdicts = [row[2] for row in section(document, "B.2")[0].rows]
    assert [verdict.partition(".")[0] for verdict in verdicts] == ["Not met", "Met", "Not yet shown"]
    assert "AMS-III.G" in verdicts[0]


def test_displaced_energy_stands_apart():
    with_power, without = pdd(plan__electricity_generated_mwh=100), pdd()
    assert section(with_power, "B.6.4")[0] == section(without, "B.6.4")[0]
    assert section(with_power, "B.6.4")[-1].totals == [("Total", "280")]
    assert "Type I" not in str(without.blocks)


def test_two_hundred_farms_take_a_row_for_each_herd_and_farm():
    farms = [
        farm(herd(head=10 + n), herd(animal="sow", source=f"Census {n}"), name=f"Farm {n}")
        for n in range(200)
    ]
    document = pdd(farms=farms)
    long = [len(block.rows) for block in document.blocks if isinstance(block, Table) and len(block.rows) > 20]
    assert long == [400, 201, 200]
    assert len(str(section(document, "B.6.2") + section(document, "B.7.1"))) < 20_000
    chart = [block.chart for block in document.blocks if isinstance(block, ChartBlock)][-1]
    assert (len(chart.ranges), chart.ranges[0].label) == (12, "Farm 199")


def test_a_periods_figures_and_findings_stay_out_of_the_pdd():
    devices = [{"id": "engine", "kind": "engine"}]
    monitored = pdd(devices=devices, monitoring_periods=[period("2021-01-01", "2021-06-30", 5)])
    planned = pdd(devices=devices)
    for name in ("B.6.2", "B.6.3", "B.6.4", "B.7.1", "Findings"):
        assert section(monitored, name) == section(planned, name)


def test_v12_prints_its_anaerobic_sludge():
    document = pdd(V12, plan__sludge={"tco2e": 77, "source": "A study of the drying beds"})
    assert ("Project", "Sludge", "CH₄", "Yes") in [row[:4] for row in section(document, "B.3")[0].rows]
    assert "A study of the drying beds" in printed(document)
    assert numbers(section(document, "B.6.4")[0].rows[0][1]) == [77]
