import io
import zipfile

import pytest

from calculations.readers.logs.log_file import read_log
from calculations.schema.logs import Log
from tests.calculations.readers.conftest import xlsx  # noqa: F401


@pytest.fixture(scope="session")
def read():
    """Reads a log with columns time, flow and ch4, unless the keywords map it otherwise."""

    def read_with(data, zone=None, **mapping):
        columns = {
            "flow": {"device": "flare", "quantity": "flow", "unit": "Nm3/h"},
            "ch4": {"quantity": "methane", "unit": "%"},
        }
        usual = {
            "file": "log.csv",
            "time": "time",
            "interval_minutes": 15,
            "stamp": "start",
            "columns": columns,
        }
        file = io.BytesIO(data.encode() if isinstance(data, str) else data)
        return read_log(Log.model_validate(usual | mapping), file, zone)

    return read_with


@pytest.fixture(scope="session")
def zipped():
    def pack(members):
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(zipfile.ZipInfo(name), content)
        return packed.getvalue()

    return pack
