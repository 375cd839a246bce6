import stat
import subprocess

from tests.support.machine import is_listening, program, wait_for
from tests.support.server import MANAGE


def living_processes() -> dict[int, int]:
    """Each process's parent."""
    listing = subprocess.check_output([program("ps"), "-A", "-o", "pid=,ppid=,stat="], text=True)
    rows = map(str.split, listing.splitlines())
    return {int(pid): int(parent) for pid, parent, state in rows if not state.startswith("Z")}


def family_of(pid: int, parents: dict[int, int]) -> set[int]:
    return {pid}.union(*(family_of(child, parents) for child, parent in parents.items() if parent == pid))


def test_ctrl_c_leaves_no_process_and_the_next_start_carries_on(own_server):
    server = own_server
    api = server.owner_api()
    wait_for(lambda: api.get("/api/v1/jobs/?state=done").json()["count"], "a worker to calculate the example")
    key = server.data / "secret-key"
    secret = key.read_text()
    assert len(secret) >= 50
    assert stat.S_IMODE(key.stat().st_mode) == 0o600

    second = subprocess.run([*MANAGE, "serve", f"--port={server.port}"], capture_output=True, text=True)
    assert (second.returncode, "is in use" in second.stderr) == (1, True)

    family = family_of(server.process.pid, living_processes())
    assert len(family) > 4
    assert server.stop() == 0
    wait_for(lambda: family.isdisjoint(living_processes()), "every process to end", 10)
    assert not is_listening(server.port)

    server.start()
    assert key.read_text() == secret
    assert api.get("/api/v1/projects/").json()["count"] >= 1
    assert server.complaints == []
