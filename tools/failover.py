"""Four clients, each with its own network and process ids, count in PostgreSQL while it is cut off, killed and replaced.

It needs root. The whole network is a namespace of its own.
"""

import argparse
import collections
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from cluster import Server

BENCHES = Path(__file__).resolve().parent.parent / "benches"
HOST = "10.9.0.1"
URL = f"postgres://postgres@{HOST}:5001,{HOST}:5002/postgres"
COUNTERS = {"lock": "^locked", "increment": "^incremented", "transaction": "^committed"}
EXPECTED_ERRORS = {"COMMITUNKNOWN", "DBCONNECT", "DBCONNLOST"}


def ip(*commands: str) -> None:
    for command in commands:
        subprocess.run(["ip", *command.split()], check=True)


def start_client(number: int, mlite: str, log: Path) -> subprocess.Popen[bytes]:
    script = f'echo >&2; read go; ip address add 10.9.0.{number + 2}/24 dev far; ip link set far up; exec "$@"'
    command = ["unshare", "--net", "--pid", "--fork", "--kill-child", "sh", "-c", script, "sh", mlite, "--db", URL]
    client = subprocess.Popen(
        [*command, "-I", str(BENCHES), "run", "^failover", str(number)],
        stdin=subprocess.PIPE,
        stdout=log.open("w"),
        stderr=subprocess.PIPE,
    )
    assert client.stdin and client.stderr
    client.stderr.readline()
    ip(f"link add name near{number} type veth peer name far netns {client.pid}", f"link set near{number} master hub up")
    client.stdin.close()
    return client


def disturb(primary: Server, standby: Server, logs: list[Path]) -> None:
    def await_progress(event: str) -> None:
        """Every client gets more work done."""
        before = [log.read_text().count("done") for log in logs]
        deadline = time.time() + 90
        while any(log.read_text().count("done") < count + 30 for log, count in zip(logs, before, strict=True)):
            assert time.time() < deadline, f"a client is stuck after {event}"
            time.sleep(0.2)
        print(f"working after {event}", flush=True)

    await_progress("the start")
    jobs = primary.sql("SELECT job FROM mlite_sessions ORDER BY job").split()
    assert len(jobs) == len(logs), jobs
    for _ in range(10):
        primary.sql("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'mlite'")
        await_progress("every connection was ended")
    for number in range(len(logs)):
        ip(f"link set near{number} down")
        time.sleep(12)
        ip(f"link set near{number} up")
        await_progress(f"client {number} was cut off in silence")
    for _ in range(3):
        primary.kill()
        while not primary.start(check=False):
            time.sleep(0.5)
        await_progress("the server was killed and restarted")
    primary.kill()
    standby.control("promote")
    await_progress("the server was killed and its standby promoted")


def verify(export: str, logs: list[Path]) -> None:
    nodes = {name: int(value) for name, value in re.findall(r'^(\^.*)="(-?\d+)"$', export, re.MULTILINE)}
    lines = [(client, line.split()) for client, log in enumerate(logs) for line in log.read_text().splitlines()]
    errors = collections.Counter(words[0] for _, words in lines if words[0] != "done")
    assert set(errors) <= EXPECTED_ERRORS, errors
    for kind, counter in COUNTERS.items():
        done = [(client, words[2], int(words[3])) for client, words in lines if words[:2] == ["done", kind]]
        unknown = sum(words == ["COMMITUNKNOWN", kind] for _, words in lines)
        print(f"{kind}: {len(done)} acknowledged, {unknown} unknown, and the counter is {nodes[counter]}")
        assert len({got for _, _, got in done}) == len(done), "two got one number"
        assert len(done) <= nodes[counter]
        # Under a LOCK, the write may have been stored before an unlock that then failed.
        in_doubt = sum(words[1:] == [kind] for _, words in lines) if kind == "lock" else unknown
        assert nodes[counter] <= len(done) + in_doubt, "what was said to have failed was stored"
        if kind != "increment":
            assert all(nodes[f'^log("{kind}",{client},{number})'] == got for client, number, got in done)
        if kind == "transaction":
            logged = sorted(value for name, value in nodes.items() if name.startswith(f'^log("{kind}"'))
            assert logged == list(range(1, nodes[counter] + 1)), "a transaction is half there"
    assert sum(value for name, value in nodes.items() if name.startswith("^account")) == 0
    print(f"nothing is lost; the errors were {dict(errors)}")


def run(mlite: str, scratch: Path) -> None:
    ip("link set lo up", "link add name hub type bridge", f"address add {HOST}/24 dev hub", "link set hub up")
    primary = Server(scratch, HOST, 5001)
    standby = Server(scratch, HOST, 5002, primary)
    logs = [scratch / f"client{number}" for number in range(4)]
    clients: list[subprocess.Popen[bytes]] = []
    try:
        primary.sql("ALTER SYSTEM SET synchronous_standby_names = '*'")
        primary.control("reload")
        while primary.sql("SELECT sync_state FROM pg_stat_replication") != "sync":
            time.sleep(0.1)
        clients.extend(start_client(number, mlite, log) for number, log in enumerate(logs))
        disturb(primary, standby, logs)
        subprocess.run([mlite, "--db", URL, "exec", "set ^stop=1"], check=True)
        assert [client.wait(60) for client in clients] == [0] * len(clients)
        verify(subprocess.check_output([mlite, "--db", URL, "export"], text=True), logs)
    finally:
        for client in clients:
            client.kill()
        primary.stop()
        standby.stop()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mlite", default="target/release/mlite")
    parser.add_argument("--inside", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if not options.inside:
        sys.exit(subprocess.call(["unshare", "--net", sys.executable, *sys.argv, "--inside"]))
    with tempfile.TemporaryDirectory() as scratch:
        run(options.mlite, Path(scratch))


if __name__ == "__main__":
    main()
