"""Draws plants whose records are sound and whose flow is steady. Every input is invented."""

from dataclasses import replace
from datetime import date, timedelta
from random import Random

from tests.builders import V06, V07, V09, V19, stated
from tests.calculations.laws.plant import GAS, LOG, METHANE, Meter, Plant
from tests.farm_builders import POTENTIAL_T, V12, V21, farm, herd
from tests.log_builders import BOILER, ENGINE, FLARE, OPEN_FLARE, PIPELINE, TOTAL_METER

VERSIONS = (V06, V07, V09, V19, V12, V21)
DAYS = 6
TAKERS = [
    FLARE,
    FLARE | {"id": "low flare", "low_height": True},
    OPEN_FLARE | {"id": "open flare"},
    ENGINE,
    ENGINE | {"id": "second engine"},
    BOILER,
    PIPELINE,
]


def draw_plant(methodology: str, random: Random) -> Plant:
    year = 2022 if methodology in (V19, V21) else 2012  # The GWP changes at the end of 2012.
    first = random.choice([date(year, 12, 28), date(year, 12, 30), date(year, 6, 28)])
    days = tuple(first + timedelta(n) for n in range(DAYS))
    devices = _devices(methodology, random)
    # At steady flow every day shows the same methane, so a total appears only where it agrees with the logs.
    is_sampled, is_dry = random.random() < 0.25, random.random() < 0.15
    forms = [LOG] if is_dry else [LOG, LOG, LOG, LOG, GAS, GAS if is_sampled else METHANE]
    plant = Plant(
        methodology,
        days,
        devices,
        _meters(devices, forms, random),
        cuts=tuple(random.sample(days[1:], random.randint(0, 2))),
        methane=random.choice([0.45, 0.5, 0.6]),
        flare_temperature_c=random.choice([870, 1000, 1180]),
        dry_analyser=is_dry,
        exhaust_methane_mg_m3=random.choice([100, 3000, 10_000]),
        interval=random.choice([60, 60, 15]),
        logs_actual_flow=is_dry or random.random() < 0.2,
        records={"substitution": random.random() < 0.4},
    )
    if is_sampled:
        plant = replace(plant, samples=_samples(plant, random))
    plant = _with_farms(plant, random) if plant.is_farm else _with_baseline(plant, random)
    crediting = {"start": str(first), "end": f"{year + 6}-12-31"}
    return _with_energy(_designed(plant, programme="vcs", crediting_period=crediting), random)


def _designed(plant: Plant, **keys) -> Plant:
    return replace(plant, design=plant.design | keys)


def _devices(methodology: str, random: Random) -> tuple[dict, ...]:
    devices = [dict(device) for device in random.sample(TAKERS, random.randint(2, 3))]
    for device in devices:
        if device["kind"] == "enclosed_flare" and random.random() < 0.3:
            device |= {
                "efficiency": "measured",
                "maintenance": [{"date": f"{year}-01-01"} for year in (2022, 2023)],
            }
    if methodology in (V19, V12, V21) and random.random() < 0.3:
        devices.append(
            {"id": "shared", "kind": "shared_meter", "serves": [devices[0]["id"], devices[1]["id"]]}
        )
    elif devices[0]["kind"] != "pipeline" and random.random() < 0.25:
        devices[0]["standby"] = True
    if random.random() < 0.4:
        devices.append(TOTAL_METER)
    return tuple(devices)


def _forms_by_day(forms: list[str], random: Random) -> tuple[str, ...]:
    """Sometimes one form gives way to another."""
    before, after = random.choices(forms, k=2)
    change = random.choice([DAYS, DAYS, random.randrange(1, DAYS)])
    return (before,) * change + (after,) * (DAYS - change)


def _meters(devices: tuple[dict, ...], possible_forms: list[str], random: Random) -> dict[str, Meter]:
    served = [name for device in devices for name in device.get("serves", [])]
    meters = {}
    for device in devices:
        flows, forms = (random.randrange(120, 600),) * DAYS, _forms_by_day(possible_forms, random)
        if device["kind"] == "total_meter":
            share = random.choice([0.8, 1, 1.1])
            days = zip(*(meter.flows_nm3_h for meter in meters.values()), strict=True)
            flows = tuple(share * sum(day) for day in days)
        if device.get("standby"):
            resting = random.sample(range(1, DAYS), DAYS // 2)
            flows = tuple(0 if n in resting else flow for n, flow in enumerate(flows))
            forms = tuple(None if n in resting else form for n, form in enumerate(forms))
        if device["id"] not in served:
            meters[device["id"]] = Meter(flows, forms)
    return meters


def _samples(plant: Plant, random: Random) -> tuple[dict, ...]:
    """Three on the first day, so that the shortest first period has a confidence interval."""
    days = [plant.days[0]] * 3 + random.choices(plant.days, k=4)
    return tuple({"date": str(day), "methane": plant.methane + random.uniform(-0.03, 0.03)} for day in days)


def _yearly_methane_t(plant: Plant) -> float:
    flows = [max(meter.flows_nm3_h) for name, meter in plant.meters.items() if name != TOTAL_METER["id"]]
    return sum(flows) * 8760 * plant.methane * plant.density


def _with_farms(plant: Plant, random: Random) -> Plant:
    """Herds whose cap lies below, near or above the gas. The largest pass the limit of 60,000 t."""
    names = ["North", "South"][: random.randint(1, 2)]
    head = 1000 * _yearly_methane_t(plant) / POTENTIAL_T / len(names)
    farms = [farm(herd(head=round(head * random.choice([0.5, 0.8, 1, 1.3]))), name=name) for name in names]
    if random.random() < 0.6:
        plant = replace(plant, devices=_on_farms(plant.devices, names, random))
    if plant.methodology == V21:
        digester = {"leakage": random.choice(["potential", "sealed", "other"])}
        if random.random() < 0.4:
            digester["digestate"] = {"storage": "liquid", "digester_type": "covered_lagoon"}
        plant = _designed(plant, digester=digester)
        engines = [device["id"] for device in plant.devices if device["kind"] == "engine"]
        if 0 < len(engines) < len(plant.meters) and "shared" not in plant.meters and random.random() < 0.4:
            meters = {name: meter for name, meter in plant.meters.items() if name not in engines}
            plant = replace(plant, meters=meters, records=plant.records | {"methane_from_electricity": {}})
    return _designed(plant, farms=farms)


def _on_farms(devices: tuple[dict, ...], names: list[str], random: Random) -> tuple[dict, ...]:
    """A shared meter and its devices stand on one farm, and the total meter on none."""
    sharing = [name for device in devices if "serves" in device for name in (device["id"], *device["serves"])]
    return tuple(
        device
        if device["kind"] == "total_meter"
        else device | {"farm": names[0] if device["id"] in sharing else random.choice(names)}
        for device in devices
    )


def _with_baseline(plant: Plant, random: Random) -> Plant:
    amount_t = _yearly_methane_t(plant) * random.choice([0.15, 0.6])
    if plant.methodology == V19:
        duties = [
            {"requirement": "none"},
            {"requirement": "amount", "required_t": amount_t},
            {"requirement": "share", "required_share": 0.3},
            {"requirement": "share", "required_share": 0.85},
            {"requirement": "capture_and_flare"},
        ]
        systems = [
            {"existing_system": "none"},
            {"existing_system": "no_data"},
            {"existing_system": "historic", "historic_destroyed_t": 100, "historic_generated_t": 400},
            {"existing_system": "metered", "existing_t": amount_t},
        ]
        return _designed(plant, baseline=random.choices(duties, [1, 1, 1, 3, 1])[0] | random.choice(systems))
    ratio = {"method": "efficiency_ratio", "baseline_efficiency": 0.1}
    methods = [
        {"method": "none"},
        {"method": "quantity", "methane_t": amount_t, "electricity_consumed_mwh": 365 * 2},
        {"method": "adjustment_factor", "adjustment_factor": 0.2},
        ratio | {"option": "yearly"},
        ratio | {"option": "first_year"},
    ]
    return _designed(plant, baseline=random.choice(methods))


def _with_energy(plant: Plant, random: Random) -> Plant:
    kinds = [device["kind"] for device in plant.devices]
    energy = {"electricity_consumed_mwh": random.choice([0, 2, 9.9])}
    if "engine" in kinds:
        energy["electricity_generated_mwh"] = 10
    factors = random.sample(
        ["electricity_baseline_factor", "electricity_project_factor"], random.randint(0, 2)
    )
    parameters = {key: stated(random.choice([0.5, 0.9])) for key in factors}
    if "boiler" in kinds:
        parameters["heat_baseline_factor"] = stated(70)
        if plant.methodology == V19:
            plant = _designed(plant, energy__heat_equipment={"efficiency": 0.8})
        else:
            energy["heat_generated_tj"] = 0.05
    if "pipeline" in kinds and plant.methodology == V19:
        plant = _designed(plant, energy__gas_supply={"delivery": "dedicated_pipeline"})
    return replace(
        _designed(plant, parameters=parameters),
        daily_energy={key: (amount,) * DAYS for key, amount in energy.items()},
    )
