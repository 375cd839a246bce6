"""An invented grid of eight units, and a project that trades with it."""

from tests.builders import V19, changed, landfill_project

VMR0016 = "VMR0016 v1.0"


def unit(name, commissioned, gwh, **data):
    mwh = {year: 1000 * amount for year, amount in gwh.items()} if isinstance(gwh, dict) else 1000 * gwh
    return {"name": name, "commissioned": commissioned, "mwh": mwh, **data}


def clean(name, commissioned, gwh, **data):
    return unit(name, commissioned, gwh, must_run=True, co2_t_per_tj=0, **data)


def gas(name, commissioned, gwh, efficiency=0.5, **data):
    return unit(name, commissioned, gwh, co2_t_per_tj=54.3, efficiency=efficiency, **data)


COAL = unit("Coal", 2001, 4000, fuel_t=1_600_000, ncv_gj_per_t=25, co2_t_per_tj=89.5)
UNITS = [
    COAL,
    clean("Hydro 1", 2005, 2500),
    gas("Gas 1", 2018, 1500),
    unit("Oil", 2019, 400, co2_t_per_tj=75.5, efficiency=0.4),
    clean("Wind", 2021, 600, registered=True),
    gas("Gas 2", 2022, 500, 0.36),
    clean("Solar", 2023, 300),
    clean("Hydro 2", 2024, 200),
]
UNITS_CSV = """Name,Commissioned,MWh,Must-run,Registered,CO2 factor (t/TJ),Efficiency,Fuel (t),NCV (GJ/t)
Coal,2001,4000000,no,no,89.5,,1600000,25
Hydro 1,2005,2500000,yes,no,0,,,
Gas 1,2018,1500000,no,no,54.3,0.5,,
Oil,2019,400000,no,no,75.5,0.4,,
Wind,2021,600000,yes,yes,0,,,
Gas 2,2022,500000,no,no,54.3,0.36,,
Solar,2023,300000,yes,no,0,,,
Hydro 2,2024,200000,yes,no,0,,,
"""


def grid_project(units=UNITS, methodology=V19, **grid):
    project = landfill_project(
        V19,
        programme="vcs",
        crediting_period={"start": "2026-01-01", "end": "2030-12-31"},
        plan={"flared_share": 0, "electricity_generated_mwh": 1000, "electricity_consumed_mwh": 50},
        energy__grid={"year": 2025, "source": "Invented", "units": units, **grid},
    )
    return changed(project, methodology=methodology)
