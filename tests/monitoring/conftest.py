import pytest

from tests.builders import landfill_project
from tests.log_builders import ENGINE, FLARE
from tests.support.sites import Site


@pytest.fixture
def site(editor):
    """The test landfill with a flare, an engine, and June 2010 as its period."""
    june = {"start": "2010-06-01", "end": "2010-06-30", "electricity_consumed_mwh": {"2010": 0}}
    return Site(editor, landfill_project(devices=[FLARE, ENGINE], monitoring_periods=[june]))
