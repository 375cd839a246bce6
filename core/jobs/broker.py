"""The broker of an installation without Redis: kombu's folder of messages, made safe for several processes."""

import json
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from kombu.transport import filesystem, virtual


class FolderQoS(virtual.QoS):
    def restore_unacked(self) -> Any:
        """A worker that stops puts back the messages that it had not begun."""
        with self.channel.drafting():
            return super().restore_unacked()


class FolderChannel(filesystem.Channel):
    QoS = FolderQoS
    # Nothing is broadcast, so the routing table stays in memory and not in files that processes race to make.
    supports_fanout = False
    get_table = virtual.Channel.get_table

    def basic_publish(self, *args: Any, **kwargs: Any) -> None:
        with self.drafting():
            super().basic_publish(*args, **kwargs)

    @contextmanager
    def drafting(self) -> Iterator[None]:
        """kombu writes in place, and a worker that reads half a message exits. So it writes where no worker looks."""
        folder = self.transport_options["data_folder_in"]
        with TemporaryDirectory(dir=folder) as self.data_folder_out:
            yield
            for draft in sorted(Path(self.data_folder_out).iterdir()):
                try:
                    json.loads(draft.read_bytes())
                except ValueError as error:  # kombu does not notice a full disk.
                    raise OSError("The message was cut short.") from error
                draft.rename(Path(folder, f"{time.time_ns()}_{draft.name}"))


class Transport(filesystem.Transport):
    Channel = FolderChannel
    client: Any
    # So that a worker waits for a folder that is gone, as it would for Redis.
    connection_errors: Any = (*filesystem.Transport.connection_errors, OSError)

    def establish_connection(self) -> Any:
        folder = self.client.transport_options["data_folder_in"]
        if not os.access(folder, os.W_OK):
            raise OSError(f"Cannot write to {folder}.")
        return super().establish_connection()
