"""The herd readers as the pages offer them."""

from collections.abc import Sequence
from functools import partial

from calculations.readers.herds.counts import read_count_table
from calculations.readers.herds.farms import read_farm_table
from calculations.readers.herds.names import known_names
from calculations.schema.farms import Farm
from calculations.schema.herd_file import FarmsFile, HerdFile, HerdReading
from projects.forms.table_layout import TableReader
from projects.forms.waste_table import ReadingWidget


def farm_reader() -> TableReader:
    names = [name for kind in ("animals", "systems", "regions") for name in known_names(kind)]
    return TableReader(
        read_farm_table, FarmsFile, suggestions={"ipcc_names": names, "systems": known_names("systems")}
    )


def count_reader(farms: Sequence[Farm]) -> TableReader:
    herds = sorted({name for farm in farms for name in farm.herd_names})
    return TableReader(partial(read_count_table, farms=farms), HerdFile, suggestions={"ipcc_names": herds})


class HerdReadingWidget(ReadingWidget):
    """Carries what was read until the counts are saved."""

    template = "monitoring/count_reading.html"
    kept = HerdReading
