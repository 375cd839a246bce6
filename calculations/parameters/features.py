"""What a methodology version may have. Code asks a version for one of these, never for its name."""

from enum import StrEnum, auto


class Feature(StrEnum):
    """A key of the project file that is marked `only=` one of these is taken by the versions that list it."""

    PLANNED_FLARING = auto()
    """The forecast goes by a flared share and a flare efficiency."""
    GRID_LOSSES = auto()
    """Consumed electricity takes grid losses by default."""
    FINANCED_RETURNS = auto()
    """Project or equity IRR, against a benchmark built by TOOL27."""
    COUNTED_PRACTICE = auto()
    """Common practice goes by TOOL24's arithmetic."""
    FIRST_OF_ITS_KIND = auto()
    """Such a project is additional outright."""
    LEGAL_TEST = auto()
    """The programme's test of whether a law mandates the activity may be taken."""
    VERRA_ADDITIONALITY = auto()
    """VT0009 takes TOOL01's place, and the legal test must be taken."""

    LANDFILL = auto()
    COVER_OXIDATION = auto()
    """OX goes by the site's cover."""
    MODEL_UNCERTAINTY = auto()
    """φ may be derived from TOOL04's table of uncertainties."""
    TOP_LAYER = auto()
    ADJUSTMENT_FACTOR = auto()
    """The baseline's methane is a quantity or a share, and its energy is netted."""
    BASELINE_CASES = auto()
    """The baseline's methane is the larger of a requirement and an existing system."""
    TWO_WAY_ELECTRICITY = auto()
    """Displaced and consumed electricity both go through TOOL05."""
    EXPORT_LOSSES = auto()
    """Displaced electricity may take grid losses."""
    TWO_GRID_FACTORS = auto()
    """Power sold and power bought have a factor each, by VT0010 and VT0011."""
    INSTALLED_CAPACITY = auto()
    """Each monitoring period reports it."""
    HEAT_AND_GAS_SUPPLY = auto()
    COMBINED_TOOL = auto()
    POSITIVE_LIST = auto()
    """The simplified procedure for additionality."""
    CAPTURE_CONDITIONS = auto()
    """Conditions on the earlier capture system, the use of heat, and recycling."""

    FARMS = auto()
    OTHER_WASTE = auto()
    ANAEROBIC_SLUDGE = auto()
    SITE_CONDITIONS = auto()
    """Conditions on confinement, discharge, climate, storage, new facilities and replaced equipment."""
    PLANT_EMISSIONS = auto()
    """Physical leakage, flaring, transport, storage and digestate."""
    SEQUENTIAL_STAGES = auto()
    MEASURED_MANURE = auto()
    MONITORED_HERDS = auto()
    DERIVED_METHANE = auto()
    """A default methane fraction, and methane from the electricity generated."""
    NO_REGULATION_TEST = auto()
