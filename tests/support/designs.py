"""A landfill project that uses most of what the forms can hold. Its inputs are invented."""

from tests.builders import V19, changed, landfill_project, stated


def detailed_landfill(methodology: str) -> dict:
    project = landfill_project(
        methodology,
        name='Kömürcüoda <b>"Đông Thạnh"</b> 垃圾',
        notes="First line\nSecond line",
        crediting_period={"start": "2008-07-01", "end": "2015-06-30"},
        landfill__waste_t={
            "2000": 37.451,
            "2001": {"food": 1200.5, "cork": 80},
            "2002-01": 0,
            "2002-02": 90000,
        },
        landfill__closure_year=2010,
        landfill__future_waste={"growth_rate": 0.02, "first_year_t": 250000},
        landfill__weather={"temperature_c": 27, "rainfall_mm": 1900},
        landfill__waste_types=[{"name": "cork", "doc": 0.3, "k": 0.02, "source": "Invented"}],
        landfill__composition_by_year=[{"year": 2003, "composition": {"food": 0.4, "inert": 0.6}}],
        plan__capture_efficiency={str(year): 0.5 + (year > 2010) / 8 for year in range(2008, 2016)},
        plan__flared_share=0.25,
        plan__engine_share=0.75,
        plan__engines={"efficiency": 0.38, "capacity_mw": 1, "operating_hours": 8000, "own_use_share": 0.05},
        plan__electricity_consumed_mwh=120,
        plan__fuels=[{"fuel": "diesel", "tonnes": 8}],
        energy__grid_margins={"operating_margin": 0.6, "build_margin": 0.2, "source": "Invented"},
        energy__consumed_power={"supply": "captive", "fuel": {"fuel": "diesel"}, "efficiencies": [0.3, 0.33]},
        parameters__methane_density=stated(0.0007168),
        confirmations=[{"item": "form_layout", "source": "Invented"}],
        monitoring_plan=[{"parameter": "no_longer_listed", "qa_qc": "Checked\nyearly"}],
    )
    if methodology == V19:
        baseline = {"requirement": "share", "required_share": 0.1, "existing_system": "historic"}
        return changed(project, baseline=baseline | {"historic_destroyed_t": 20})
    return changed(project, baseline={"method": "adjustment_factor", "adjustment_factor": 0.1})
