"""The four laws of docs/claims.md. Each takes a sound plant and yields the comparisons that must hold."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from tests.calculations.laws import faults
from tests.calculations.laws.comparisons import (
    Comparison,
    account,
    claims_to_date,
    first_period,
    settled_claim,
    yearly_claims,
    yearly_methane_destroyed,
)
from tests.calculations.laws.generator import draw_plant
from tests.calculations.laws.plant import EVIDENCE, GAS, LOG, METHANE, Meter, Plant

EVIDENCE_OF_BURNING = ("flame", "flare_temperature", "running", "exhaust_oxygen", "exhaust_methane")


def written_as(plant: Plant, form: str) -> Plant:
    meters = {
        name: replace(meter, forms=tuple(old and form for old in meter.forms))
        for name, meter in plant.meters.items()
    }
    return replace(plant, meters=meters)


def a_total_is_a_coarse_log(plant: Plant, random: Random) -> Iterator[Comparison]:
    # A total shows no exhaust, no moisture and no flare temperature for an instrument's error to push over a limit.
    # A methane total has a fraction of its own, so the samples all agree with it.
    plant = replace(
        plant,
        flare_temperature_c=1000,
        dry_analyser=False,
        devices=tuple(device | {"efficiency": None} for device in plant.devices),
        samples=tuple(sample | {"methane": plant.methane} for sample in plant.samples),
    )
    plant = _without_a_shortfall_that_can_hide(faults.with_faults(plant, random, faults.FAULTS_OF_ANY_RECORD))
    logged = written_as(plant, LOG)
    yield Comparison("as gas totals", logged, written_as(plant, GAS), claims_to_date)
    yield Comparison("as methane totals", logged, written_as(plant, METHANE), claims_to_date)
    yield Comparison("as a mixture", logged, plant, claims_to_date)
    # A methane total does not say how much gas it took, so only a gas total can show a flare overloaded.
    overloaded = faults.overload(logged)
    yield Comparison("overloaded", overloaded, written_as(overloaded, GAS), claims_to_date)


def _without_a_shortfall_that_can_hide(plant: Plant) -> Plant:
    """A total meter that reads low can fall short by just what a device's lost days held. Totals cannot show that."""
    devices = [meter for name, meter in plant.meters.items() if name != "main"]
    if "main" not in plant.meters or all(None not in meter.forms for meter in devices):
        return plant
    main = plant.meters["main"]
    sent = map(sum, zip(*(meter.flows_nm3_h for meter in devices), strict=True))
    flows = tuple(map(max, main.flows_nm3_h, sent))
    return replace(plant, meters=plant.meters | {"main": replace(main, flows_nm3_h=flows)})


def worse_data_never_raises_the_claim(plant: Plant, random: Random) -> Iterator[Comparison]:
    if random.random() < 0.5:
        plant = faults.stop(plant, random)
    for fault in random.sample(faults.FAULTS, 5):
        worse = fault(plant, random)
        yield Comparison(fault.__name__, plant, worse, claims_to_date, may_fall=True)
        plant = worse


def each_cubic_metre_counts_once(plant: Plant, random: Random) -> Iterator[Comparison]:
    plant = faults.with_faults(written_as(plant, LOG), random)
    names = [name for name in plant.meters if name not in ("main", "shared")]
    if names:
        twice = _mapped_twice(plant, random.choice(names))
        yield Comparison("one column under two devices", plant, twice, claims_to_date, may_fall=True)
        yield Comparison(
            "one column under two devices", plant, twice, yearly_methane_destroyed, may_fall=True
        )
    if burners := [name for name in names if plant.behind(name)[0]["kind"] in EVIDENCE]:
        unproven = _with_unproven_twin(plant, random.choice(burners))
        yield Comparison(
            "a device with no evidence", plant, unproven, yearly_methane_destroyed, may_fall=True
        )


def _with_twin(plant: Plant, name: str) -> Plant:
    return replace(plant, devices=(*plant.devices, plant.behind(name)[0] | {"id": "twin"}))


def _with_columns(simulated, columns: dict):
    return replace(simulated, mapping=simulated.mapping | {"columns": columns})


def _mapped_twice(plant: Plant, name: str) -> Plant:
    """The device's log is given again, with every column under its twin."""

    def add_copy(period: dict) -> dict:
        copies = [
            _with_columns(log, {header: column | {"device": "twin"} for header, column in columns.items()})
            for log in period["logs"]
            if f"{name}.flow" in (columns := log.mapping["columns"])
        ]
        return period | {"logs": [*period["logs"], *copies]}

    return replace(_with_twin(plant, name), edit_periods=lambda periods: list(map(add_copy, periods)))


def _with_unproven_twin(plant: Plant, name: str) -> Plant:
    """The twin has gas of its own but no evidence of burning it, and the device's evidence names no device."""

    def rewritten(log):
        columns = {}
        for header, column in log.mapping["columns"].items():
            if column["quantity"] not in EVIDENCE_OF_BURNING or column["device"] not in (name, "twin"):
                columns[header] = column
            elif column["device"] == name:
                columns[header] = column | {"device": None}
        return _with_columns(log, columns)

    def edit(periods: list[dict]) -> list[dict]:
        return [period | {"logs": list(map(rewritten, period["logs"]))} for period in periods]

    meters = plant.meters | {"twin": Meter((333,) * len(plant.days), (LOG,) * len(plant.days))}
    return replace(_with_twin(plant, name), meters=meters, edit_periods=edit)


def periods_form_one_account(plant: Plant, random: Random) -> Iterator[Comparison]:
    # A period's energy is shared out evenly for its meter's faults, and by the gas for exclusions. Where it truly ran
    # otherwise, shorter periods state something new, so those faults go only with plants that bear the sharing out.
    of_gas = (faults.blank, faults.lost_day)
    of_instruments = (faults.late_calibration, faults.out_of_tolerance, faults.out_of_service)
    unsteady = faults.unsteady(plant, random)
    makes_energy = any("generated" in key for key in plant.daily_energy)
    plant, possible = random.choice(
        [
            (plant if makes_energy else unsteady, faults.FAULTS),
            (unsteady, of_gas + of_instruments),
            (faults.uneven_energy(unsteady, random), of_gas),
        ]
    )
    plant = faults.with_faults(faults.stop(plant, random), random, possible)
    whole = replace(plant, cuts=())
    split = replace(plant, cuts=tuple(random.sample(plant.days[1:], random.randint(1, 3))))
    if plant.design.get("baseline", {}).get("option") == "first_year":
        # Each period settles the AF of the days before it, in whole tonnes for each of at most two years.
        yield Comparison("split", whole, split, settled_claim, tolerance_t=2 * len(split.cuts))
    else:
        yield Comparison("split", whole, split, yearly_claims)
    alone = replace(split, edit_periods=lambda periods: periods[:1])
    yield Comparison("later periods", alone, split, first_period)
    backwards = replace(split, edit_periods=lambda periods: periods[::-1])
    yield Comparison("listed backwards", split, backwards, account)


LAWS = (
    a_total_is_a_coarse_log,
    worse_data_never_raises_the_claim,
    each_cubic_metre_counts_once,
    periods_form_one_account,
)


def comparisons(law, methodology: str, seed: int) -> Iterator[Comparison]:
    random = Random(f"{law.__name__} {methodology} {seed}")
    return law(faults.with_instruments(draw_plant(methodology, random), random), random)
