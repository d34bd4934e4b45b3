"""Measures mlite on a PostgreSQL of its own: rates with several clients, and a million nodes beside a file."""

import argparse
import queue
import socket
import subprocess
import tempfile
import threading
import time
from pathlib import Path

from cluster import Server
from sharing import BENCHES, rate

HOST = "127.0.0.1"
CLIENTS = (1, 4, 16)
DELAY = 0.001
FILL = 'for i=1:1:1000000 set ^walk(i)="value"_i'
WALKS = {
    "`$ORDER` and each value": 'set k="" for  set k=$order(^walk(k)) quit:k=""  set v=^walk(k)',
    "`$QUERY` and each value": 'set k="^walk" for  set k=$query(@k) quit:k=""  set v=@k',
    "`$ORDER` alone": 'set k="" for  set k=$order(^walk(k)) quit:k=""',
}


def carry(source: socket.socket, target: socket.socket, delay: float) -> None:
    """Passes on each piece so long after it came, however many are on their way."""
    pieces: queue.SimpleQueue[tuple[float, bytes]] = queue.SimpleQueue()

    def receive() -> None:
        try:
            while piece := source.recv(1 << 16):
                pieces.put((time.monotonic() + delay, piece))
        except ConnectionError:
            pass
        pieces.put((0, b""))

    def send() -> None:
        try:
            while (next_piece := pieces.get())[1]:
                time.sleep(max(0, next_piece[0] - time.monotonic()))
                target.sendall(next_piece[1])
            target.shutdown(socket.SHUT_WR)
        except OSError:
            pass

    target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    for work in (receive, send):
        threading.Thread(target=work, daemon=True).start()


def delayed(port: int) -> int:
    """A port that leads to `port`, and whose answers come late."""
    listener = socket.create_server((HOST, 0))

    def accept() -> None:
        while True:
            near, far = listener.accept()[0], socket.create_connection((HOST, port))
            carry(near, far, 0)
            carry(far, near, DELAY)

    threading.Thread(target=accept, daemon=True).start()
    return int(listener.getsockname()[1])


def seconds(command: list[str], runs: int = 1) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run(command, check=True)
        times.append(time.perf_counter() - start)
    return min(times)


def compare(mlite: str, url: str, scratch: Path) -> None:
    places = [[mlite, "--db", place] for place in (str(scratch / "file.db"), url)]
    extract = scratch / "walk.zwr"
    print("| a million nodes | file, s | PostgreSQL, s |\n|---|--:|--:|")
    print("| SET |", " | ".join(f"{seconds([*place, 'exec', FILL]):.2f}" for place in places), "|")
    extract.write_bytes(subprocess.check_output([*places[0], "export"]).replace(b"^walk", b"^copy"))
    print("| import |", " | ".join(f"{seconds([*place, 'import', str(extract)]):.2f}" for place in places), "|")
    for name, walk in WALKS.items():
        print(f"| {name} |", " | ".join(f"{seconds([*place, 'exec', walk], 5):.2f}" for place in places), "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mlite", default="target/release/mlite")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
        probe.close()
        server = Server(Path(scratch), HOST, port)
        try:
            urls = [f"postgres://postgres@{HOST}:{way}/postgres" for way in (port, delayed(port))]
            compare(options.mlite, urls[0], Path(scratch))
            print("\n| work | 1 | 4 | 16 | 1, delayed | 4, delayed | 16, delayed |\n|---|--:|--:|--:|--:|--:|--:|")
            for label in ("durable", "increment", "batch", "lock", "own", "set", "read"):
                commands = [[options.mlite, "--db", url, "-I", str(BENCHES), "run", f"{label}^sharing"] for url in urls]
                rates = [f"{rate(command, None, count):,.0f}" for command in commands for count in CLIENTS]
                print(f"| {label} |", " | ".join(rates), "|", flush=True)
        finally:
            server.stop()


if __name__ == "__main__":
    main()
