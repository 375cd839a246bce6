import io
import random
from contextlib import suppress

import numpy as np
import pytest

from calculations.errors import InputError
from calculations.readers.logs.proposal import propose
from calculations.readers.logs.timeline import Timeline
from calculations.schema.tables import TableOptions

LOGS = [
    b"time,flow,ch4\n,Nm3/h,%\n2021-10-31 01:45,1200.5,50\n2021-10-31 02:00,n/a,48\n2021-10-31 03:00,0,48\n",
    b'Log\r\ntime;flow;ch4\r\n"16.01.2013 00:00";1.200,5;50\r\n16.01.2013 00:15:02;3;48,1\r\nTotal;1;2\r\n',
]
PIECES = [bytes([code]) for code in b'\0\1\n\r\t",;.:-/ 09eZ%\xff\xb0']
PIECES += [
    b"time,flow,ch4\n",
    b"\xef\xbb\xbf",
    b"\xff\xfe",
    b"\x1f\x8b",
    b"1e308",
    b"sep=",
    b"+14:00",
    "٣²".encode(),
]


def damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data) + 1)
        data[at : at + chance.choice([0, 0, 1, 1, 9])] = chance.choice([*PIECES, b"", chance.randbytes(2)])
    return bytes(data)


@pytest.mark.parametrize("seed", range(4))
def test_any_bytes_give_readings_or_a_refusal(read, xlsx, zipped, seed):
    chance = random.Random(seed)
    sheet = xlsx(Log=[["time", "flow", "ch4"], ["2013-01-16 00:00", 1, 50]])
    originals = [*LOGS * 4, LOGS[0].decode().encode("utf-16"), zipped({"a.csv": LOGS[0]}), sheet]
    results = 0
    for _ in range(80):
        data = damaged(chance.choice(originals), chance)
        with suppress(InputError):
            propose("log.csv", io.BytesIO(data), TableOptions(), [])
        with suppress(InputError):
            readings = read(data, chance.choice([None, "Europe/Berlin"]))
            first = int(readings.starts.min(initial=2**26))
            for values in Timeline([readings]).window(first, first + 60).values.values():
                assert len(values) == 60
                assert not np.isinf(values).any()
            results += 1
    assert 0 < results < 80
