"""What goes wrong with a plant's records, and with the plant. Each function adds one fault, drawn at random.

A meter's first flow and a flare's first exhaust readings are never lost. With no reading at all, nothing tells what
a blank hides, and the second law stops there (docs/claims.md).
"""

from dataclasses import replace
from datetime import date, datetime, timedelta
from random import Random

from tests.calculations.laws.plant import LOG, Plant, Spell, midnight

LONG_AGO, FAR_OFF = "2000-01-01", "2040-01-01"


def _some_time(plant: Plant, random: Random) -> tuple[datetime, datetime]:
    start = midnight(plant.days[0]) + timedelta(minutes=15 * random.randrange(4, len(plant.days) * 96))
    return start, start + timedelta(hours=random.choice([0.5, 3, 10, 30, 70]))


def _logged_headers(plant: Plant) -> list[str]:
    logged = [name for name, meter in plant.meters.items() if LOG in meter.forms]
    return [header for name in logged for header in (f"{name}.flow", *plant.sound_readings(name))]


def _with_spell(plant: Plant, random: Random, headers: list[str], reading: float | None) -> Plant:
    if not headers:
        return plant
    return replace(
        plant, spells=(*plant.spells, Spell(random.choice(headers), *_some_time(plant, random), reading))
    )


def blank(plant: Plant, random: Random) -> Plant:
    return _with_spell(plant, random, _logged_headers(plant), None)


def lost_day(plant: Plant, random: Random) -> Plant:
    """One meter has neither log nor total for a day."""
    # A standby device with no record is taken at its word, so nothing could tell its lost day from a day of rest.
    standby = [device["id"] for device in plant.devices if device.get("standby")]
    if not (names := [name for name in plant.meters if name not in standby]):
        return plant
    name = random.choice(names)
    forms = list(plant.meters[name].forms)
    forms[random.randrange(1, len(forms))] = None
    return replace(plant, meters=plant.meters | {name: replace(plant.meters[name], forms=tuple(forms))})


def exclusion(plant: Plant, random: Random) -> Plant:
    start, end = _some_time(plant, random)
    device = random.choice([None, *(device["id"] for device in plant.devices)])
    return replace(plant, exclusions=(*plant.exclusions, {"start": start, "end": end, "device": device}))


def with_instruments(plant: Plant, random: Random) -> Plant:
    """Every quantity gets a sound instrument: one for the site, or one for each device."""
    measured = [
        header.split(".") for name in plant.meters for header in (f"{name}.flow", *plant.sound_readings(name))
    ]
    instruments = []
    for quantity in dict.fromkeys(quantity for _, quantity in measured if quantity != "running"):
        owners = random.choice([[None], [device for device, own in measured if own == quantity]])
        instruments += [{"quantity": quantity, "device": device} for device in owners]
    directions = random.choice([[None], ["generated", "consumed"]])
    instruments += [{"quantity": "electricity", "direction": direction} for direction in directions]
    if "heat_generated_tj" in plant.daily_energy:
        instruments.append({"quantity": "heat"})
    sound = {"accuracy": 0.03, "calibrations": [{"date": LONG_AGO, "due": FAR_OFF}]}
    return replace(
        plant, instruments=tuple(sound | kind | {"id": f"I-{n}"} for n, kind in enumerate(instruments))
    )


def _with_instrument_fault(plant: Plant, random: Random, is_sound, fault: dict) -> Plant:
    sound = [instrument for instrument in plant.instruments if is_sound(instrument)]
    weights = [3 if instrument["quantity"] in ("flow", "methane") else 1 for instrument in sound]
    (chosen,) = random.choices(sound, weights)
    instruments = (
        instrument | fault if instrument is chosen else instrument for instrument in plant.instruments
    )
    return replace(plant, instruments=tuple(instruments))


def _is_on_time(instrument: dict) -> bool:
    return instrument["calibrations"] == [{"date": LONG_AGO, "due": FAR_OFF}]


def _calibrations(due: date, done: date, error_found: float | None) -> dict:
    later = {"date": str(done), "due": FAR_OFF, "error_found": error_found}
    return {"calibrations": [{"date": LONG_AGO, "due": str(due)}, later]}


def late_calibration(plant: Plant, random: Random) -> Plant:
    due = random.choice(plant.days) - timedelta(1)
    fault = _calibrations(
        due, due + timedelta(random.choice([2, 30])), random.choice([None, 0.01, 0.08, -0.08])
    )
    return _with_instrument_fault(plant, random, _is_on_time, fault)


def out_of_tolerance(plant: Plant, random: Random) -> Plant:
    """A calibration on time that finds more than the permissible error."""
    done = random.choice(plant.days)
    return _with_instrument_fault(
        plant, random, _is_on_time, _calibrations(done, done, random.choice([0.08, -0.08]))
    )


def out_of_service(plant: Plant, random: Random) -> Plant:
    key = random.choice(["in_service_from", "in_service_to"])
    fault = {key: str(random.choice(plant.days[1:-1]))}

    def may_fail(instrument: dict) -> bool:
        if key == "in_service_from" and instrument["quantity"].startswith("exhaust"):
            return False
        return "in_service_from" not in instrument and "in_service_to" not in instrument

    return _with_instrument_fault(plant, random, may_fail, fault)


def stop(plant: Plant, random: Random) -> Plant:
    """A flare goes cold or an engine stops, while the gas flows on. The records of it are sound."""
    quantity, reading = random.choice(
        [("flame", 0), ("running", 0), ("flare_temperature", 300), ("flare_temperature", 700)]
    )
    return _with_spell(
        plant, random, [name for name in _logged_headers(plant) if name.endswith(quantity)], reading
    )


def overload(plant: Plant) -> Plant:
    """Every meter passes more than an enclosed flare is made for."""
    meters = {
        name: replace(meter, flows_nm3_h=tuple(14 * flow for flow in meter.flows_nm3_h))
        for name, meter in plant.meters.items()
    }
    return replace(plant, meters=meters)


def unsteady(plant: Plant, random: Random) -> Plant:
    meters = {
        name: replace(
            meter, flows_nm3_h=tuple(flow * random.choice([0.3, 1, 1, 1.6]) for flow in meter.flows_nm3_h)
        )
        for name, meter in plant.meters.items()
    }
    return replace(plant, meters=meters)


def uneven_energy(plant: Plant, random: Random) -> Plant:
    energy = {
        key: tuple(amount * random.choice([0, 1, 2]) for amount in amounts)
        for key, amounts in plant.daily_energy.items()
    }
    return replace(plant, daily_energy=energy)


FAULTS_OF_ANY_RECORD = (exclusion, late_calibration, out_of_tolerance, out_of_service, lost_day)
FAULTS = (blank, blank, *FAULTS_OF_ANY_RECORD)


def with_faults(plant: Plant, random: Random, faults=FAULTS) -> Plant:
    for fault in random.choices(faults, k=3):
        plant = fault(plant, random)
    return plant
