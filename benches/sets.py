"""Single SETs on a database from Python, each of which other processes see at once. It needs the mlite package."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import mlite

COUNT = 1_000_000


def by_name(m: mlite.Engine) -> None:
    for number in range(COUNT):
        m.set("^bed", "occupied", at=(number,))


def through_a_node(m: mlite.Engine) -> None:
    beds = m.node("^bed")
    for number in range(COUNT):
        beds[number] = "occupied"


def measure(loop: Callable[[mlite.Engine], None]) -> None:
    with tempfile.TemporaryDirectory() as folder, mlite.Engine(database=Path(folder) / "db") as m:
        clock, processor = time.perf_counter(), time.process_time()
        loop(m)
        m.sync()
        clock, processor = time.perf_counter() - clock, time.process_time() - processor
        assert len(m.node("^bed")) == COUNT
    print(f"{loop.__name__}: {COUNT / clock:,.0f} a second by the clock, {COUNT / processor:,.0f} by CPU time")


if __name__ == "__main__":
    measure(by_name)
    measure(through_a_node)
