"""Whole projects against figures that were not produced by this engine.

Soc Son's are published. The others are the reference cases of Flarebook's specification, worked from the
methodology texts on the real tonnage of CDM project 1910 with every other input invented.
"""

import pytest

from tests.builders import V06, V07, V09, V19, changed, findings, landfill_project, refusal, run, stated

FIGURES = (
    "methane_generated_tco2e",
    "methane_destroyed_t",
    "methane_baseline_t",
    "baseline_methane_tco2e",
    "baseline_energy_tco2e",
    "project_tco2e",
)
# Each row: year, days, FIGURES, then the reported baseline, project emissions and reductions.
COMPOSITION_SHORT = [
    (2008, 184, 32626.085, 904.2086, 0.0, 18988.3815, 805.9803, 326.7311, 19794, 327, 19467),
    (2009, 365, 55262.7726, 1531.5683, 0.0, 32162.9337, 1603.2, 649.9107, 33766, 650, 33116),
    (2010, 365, 47913.227, 1327.8809, 0.0, 27885.4981, 1603.2, 649.9107, 29488, 650, 28838),
    (2011, 365, 42177.6982, 1168.9248, 0.0, 24547.4203, 1603.2, 649.9107, 26150, 650, 25500),
    (2012, 366, 37597.0408, 1041.9751, 0.0, 21881.4777, 1603.2, 649.9107, 23484, 650, 22834),
    (2013, 365, 40304.1206, 938.2799, 0.0, 23456.9982, 1603.2, 649.9107, 25060, 650, 24410),
    (2014, 365, 36588.4412, 851.7789, 0.0, 21294.4728, 1603.2, 649.9107, 22897, 650, 22247),
    (2015, 181, 16577.4095, 385.9221, 0.0, 9648.0523, 795.0115, 322.2845, 10443, 323, 10120),
]
V06_ADJUSTMENT_FACTOR = [
    (2008, 184, 32626.085, 904.2086, 90.4209, 17089.5433, 805.9803, 274.4469, 17895, 275, 17620),
    (2009, 365, 55262.7726, 1531.5683, 153.1568, 28946.6403, 1603.2, 545.9107, 30549, 546, 30003),
    (2010, 365, 47913.227, 1327.8809, 132.7881, 25096.9483, 1603.2, 545.9107, 26700, 546, 26154),
    (2011, 365, 42177.6982, 1168.9248, 116.8925, 22092.6783, 1603.2, 545.9107, 23695, 546, 23149),
    (2012, 366, 37597.0408, 1041.9751, 104.1975, 19693.33, 1603.2, 545.9107, 21296, 546, 20750),
    (2013, 365, 40304.1206, 938.2799, 93.828, 21111.2984, 1603.2, 545.9107, 22714, 546, 22168),
    (2014, 365, 36588.4412, 851.7789, 85.1779, 19165.0255, 1603.2, 545.9107, 20768, 546, 20222),
    (2015, 181, 16577.4095, 385.9221, 38.5922, 8683.2471, 795.0115, 270.7119, 9478, 271, 9207),
]
V07_QUANTITY = [
    (2008, 184, 29000.9645, 803.741, 75.4098, 15294.9548, 805.9803, 326.7311, 16100, 327, 15773),
    (2009, 365, 49122.4646, 1361.394, 150.0, 25439.2744, 1603.2, 649.9107, 27042, 650, 26392),
    (2010, 365, 42589.5351, 1180.3385, 150.0, 21637.1094, 1603.2, 649.9107, 23240, 650, 22590),
    (2011, 365, 37491.2873, 1039.0442, 150.0, 18669.9292, 1603.2, 649.9107, 20273, 650, 19623),
    (2012, 366, 33419.5918, 926.2001, 150.0, 16300.2024, 1603.2, 649.9107, 17903, 650, 17253),
    (2013, 365, 35825.885, 834.0266, 150.0, 17100.6651, 1603.2, 649.9107, 18703, 650, 18053),
    (2014, 365, 32523.0588, 757.1368, 150.0, 15178.4202, 1603.2, 649.9107, 16781, 650, 16131),
    (2015, 181, 14735.4751, 343.0419, 74.3836, 6716.4575, 795.0115, 322.2845, 7511, 323, 7188),
]
V09_EFFICIENCY_RATIO = [
    (2008, 184, 32626.085, 904.2086, 77.6812, 17357.0772, 805.9803, 326.7311, 18163, 327, 17836),
    (2009, 365, 55262.7726, 1531.5683, 131.578, 29399.795, 1603.2, 649.9107, 31002, 650, 30352),
    (2010, 365, 47913.227, 1327.8809, 114.0791, 25489.8368, 1603.2, 649.9107, 27093, 650, 26443),
    (2011, 365, 42177.6982, 1168.9248, 100.4231, 22438.5354, 1603.2, 649.9107, 24041, 650, 23391),
    (2012, 366, 37597.0408, 1041.9751, 89.5168, 20001.6257, 1603.2, 649.9107, 21604, 650, 20954),
    (2013, 365, 40304.1206, 938.2799, 80.6082, 21441.7922, 1603.2, 649.9107, 23044, 650, 22394),
    (2014, 365, 36588.4412, 851.7789, 73.1769, 19465.0507, 1603.2, 649.9107, 21068, 650, 20418),
    (2015, 181, 16577.4095, 385.9221, 33.1548, 8819.1819, 795.0115, 322.2845, 9614, 323, 9291),
]
V19_CASE_4 = [
    (2019, 292, 23244.3583, 464.8872, 92.9774, 8135.5254, 408.704, 51.088, 8544, 52, 8492),
    (2020, 366, 26634.9624, 532.6992, 106.5398, 9322.2369, 510.88, 63.86, 9833, 64, 9769),
    (2021, 365, 27421.3752, 489.6674, 97.9335, 9597.4813, 510.88, 63.86, 10108, 64, 10044),
    (2022, 365, 25271.5822, 451.2783, 90.2557, 8845.0538, 510.88, 63.86, 9355, 64, 9291),
    (2023, 365, 23346.9104, 416.9091, 83.3818, 8171.4186, 510.88, 63.86, 8682, 64, 8618),
    (2024, 366, 21617.7767, 386.0317, 77.2063, 7566.2219, 510.88, 63.86, 8077, 64, 8013),
    (2025, 365, 20059.0344, 358.197, 71.6394, 7020.662, 510.88, 63.86, 7531, 64, 7467),
    (2026, 73, 3729.8527, 66.6045, 13.3209, 1305.4484, 102.176, 12.772, 1407, 13, 1394),
]


def early_case(methodology, **changes):
    project = landfill_project(
        methodology,
        crediting_period={"start": "2008-07-01", "end": "2015-06-30"},
        landfill__closure_year=None,
        plan__flared_share=0.3,
        plan__electricity_generated_mwh=1500,
        plan__electricity_consumed_mwh=400,
        plan__heat_generated_tj=12,
        plan__fuels=[{"fuel": "diesel", "tonnes": 8}],
        parameters={"electricity_baseline_factor": stated(0.62), "heat_baseline_factor": stated(56.1)},
    )
    return changed(project, **changes)


CASES = {
    "v06, adjustment factor": (
        early_case(V06, baseline={"method": "adjustment_factor", "adjustment_factor": 0.1}),
        V06_ADJUSTMENT_FACTOR,
        (173095, 3822, 169273),
    ),
    "v07, quantity": (
        early_case(
            V07,
            baseline={"method": "quantity", "methane_t": 150},
            landfill__site_type="unmanaged_deep",
            landfill__oxidising_cover=False,
        ),
        V07_QUANTITY,
        (147553, 4550, 143003),
    ),
    "v09, efficiency ratio": (
        early_case(
            V09, baseline={"method": "efficiency_ratio", "baseline_efficiency": 0.05, "option": "yearly"}
        ),
        V09_EFFICIENCY_RATIO,
        (175629, 4550, 171079),
    ),
    "v09, composition short": (
        early_case(V09, landfill__composition__inert=0.13),
        COMPOSITION_SHORT,
        (191082, 4550, 186532),
    ),
    "v19, case 4": (
        landfill_project(
            V19,
            programme="vcs",
            crediting_period={"start": "2019-03-15", "end": "2026-03-14"},
            landfill__climate="temperate_wet",
            baseline={"requirement": "share", "required_share": 0.1, "existing_system": "no_data"},
            parameters={
                "electricity_baseline_factor": stated(0.62),
                "electricity_project_factor": stated(0.62),
            },
            plan={"electricity_generated_mwh": 800, "electricity_consumed_mwh": 100},
        ),
        V19_CASE_4,
        (63537, 449, 63088),
    ),
}


@pytest.mark.parametrize(("project", "rows", "total"), CASES.values(), ids=CASES)
def test_reference_case(project, rows, total):
    forecast = run(project).result.ex_ante
    for year, row in zip(forecast.years, rows, strict=True):
        assert (year.year, year.days) == row[:2]
        assert [getattr(year, key) for key in FIGURES] == pytest.approx(row[2:8], abs=1e-4)
        assert year.baseline_tco2e == pytest.approx(row[5] + row[6], abs=2e-4)
        assert year.reductions_tco2e == pytest.approx(row[5] + row[6] - row[7], abs=2e-4)
        assert (year.reported.baseline, year.reported.project, year.reported.reductions) == row[8:]
        assert year.leakage_tco2e == year.reported.leakage == 0
    assert (forecast.total.baseline, forecast.total.project, forecast.total.reductions) == total


def test_short_composition_is_flagged():
    (finding,) = findings(run(CASES["v09, composition short"][0]), "composition_incomplete")
    assert "93.0%" in finding.message


def test_soc_son_as_published():
    """Soc Son Waste to Power Plant, VCS project description v3.0 (2023), pp. 49-58: TOOL04 and TOOL05 only."""
    project = landfill_project(
        V19,
        programme="vcs",
        crediting_period={"start": "2022-01-01", "end": "2028-12-31"},
        landfill__closure_year=None,
        landfill__waste_t={str(year): 1_460_000 for year in range(2022, 2029)},
        landfill__composition={"paper": 0.027, "food": 0.519, "textiles": 0.016, "inert": 0.438},
        parameters={
            "phi": stated(0.85),
            "electricity_baseline_factor": stated(0.8458),
            "grid_losses_baseline": stated(0.03),
        },
        plan={"electricity_generated_mwh": 388_050, "electricity_consumed_mwh": 0},
    )
    years = run(project).result.ex_ante.years
    published = [277866, 466829, 596016, 684963, 746778, 790258, 821308]
    assert [year.methane_generated_tco2e for year in years] == pytest.approx(published, abs=1)
    assert [year.baseline_energy_tco2e for year in years] == pytest.approx([338059] * 7, abs=1)


@pytest.mark.parametrize(
    ("changes", "path", "words"),
    [
        ({"landfill__composition__inert": 0.7}, "landfill.composition", "150.0%"),
        ({"landfill__waste_t__1995": -1000}, "landfill.waste_t.1995", "cannot be negative"),
        ({"landfill__closure_year": 2001}, "landfill.waste_t.2002", "after the site closed"),
        ({"plan__capture_efficiency": None}, "plan.capture_efficiency", "not given"),
    ],
)
def test_refused_case(changes, path, words):
    problem = refusal(early_case(V09, **changes))
    assert problem.path == path
    assert words in problem.message
