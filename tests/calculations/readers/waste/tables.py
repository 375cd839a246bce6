from calculations.readers.waste.history import read_waste_table
from calculations.schema.landfill import STANDARD_WASTE_TYPES
from calculations.schema.waste_file import WasteFile

ROWS = "\n2011,90000\n2012,80000\n2013,95000"
TONNES = {"2011": 90_000, "2012": 80_000, "2013": 95_000}


def beside(text):
    """ROWS with one more column."""
    return "".join(f"\n{year},{tonnes},{text}" for year, tonnes in TONNES.items())


def read(table, **options):
    return read_waste_table("waste.csv", table.encode(), WasteFile(**options), STANDARD_WASTE_TYPES)


def doubts(table, **options):
    return " ".join(map(str, read(table, **options).doubts))


def months(year, month, count, tonnes):
    first = 12 * year + month - 1
    return {f"{n // 12}-{n % 12 + 1:02}": tonnes for n in range(first, first + count)}
