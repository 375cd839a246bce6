"""The broker of an installation without Redis: kombu's folder of messages, made safe for several processes."""

import os
import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem, virtual
from kombu.utils.json import dumps


class Channel(filesystem.Channel):
    # Nothing is broadcast, so the routing table stays in memory and not in files that processes race to make.
    supports_fanout = False
    get_table = virtual.Channel.get_table

    def _put(self, queue: str, message: Any, **_: Any) -> None:  # type: ignore[override]
        """kombu writes in place, and a worker that reads a half-written message exits."""
        draft = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4()}.draft")
        try:
            draft.write_text(dumps(message))
            draft.rename(draft.with_suffix(f".{queue}.msg"))
        finally:
            draft.unlink(missing_ok=True)


class Transport(filesystem.Transport):
    Channel = Channel
    client: Any
    # So that a worker waits for a folder that is gone, as it would for Redis.
    connection_errors: Any = (*filesystem.Transport.connection_errors, OSError)

    def establish_connection(self) -> Any:
        folder = self.client.transport_options["data_folder_out"]
        if not os.access(folder, os.W_OK):
            raise OSError(f"Cannot write to {folder}.")
        return super().establish_connection()
