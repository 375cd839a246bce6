"""Python loads this into every process of a server that has a `Disk`, which it takes its orders from."""

import errno
import os
import time
from pathlib import Path

ORDERS = Path(os.environ["FAULTY_DISK_ORDERS"])
FILES = str(Path(os.environ["FLAREBOOK_DATA"], "files").resolve())
real_open = os.open


def faulty_open(path, flags, *more, **options):
    descriptor = real_open(path, flags, *more, **options)
    if flags & os.O_CREAT and str(path).startswith(FILES):
        if (ORDERS / "full").exists():
            os.write(descriptor, b"half")
            os.close(descriptor)
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        held = ORDERS / f"held.{os.getpid()}"
        try:
            (ORDERS / "hold").rename(held)
        except FileNotFoundError:
            return descriptor
        while held.exists():
            time.sleep(0.05)
    return descriptor


os.open = faulty_open
