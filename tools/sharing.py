"""Counts the operations that several processes get through on one database, on mlite and on GT.M."""

import argparse
import subprocess
import tempfile
import time
from pathlib import Path

from gtm import Gtm

BENCHES = Path(__file__).resolve().parent.parent / "benches"
SECONDS = 2
COUNTS = (1, 2, 8)


def rate(command: list[str], environment: dict[str, str] | None, count: int) -> float:
    """Operations a second, of `count` processes that start and end together."""
    start = time.time() + 0.5
    span = [str(int(moment * 1e6)) for moment in (start, start + SECONDS)]
    processes = [
        subprocess.Popen(command + span, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
        for _ in range(count)
    ]
    return sum(int(process.communicate()[0]) for process in processes) / SECONDS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mlite", default="target/release/mlite")
    options = parser.parse_args()
    print("| work | processes | GT.M | mlite |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        gtm = Gtm(Path(scratch, "gtm"), BENCHES, is_utf8=False)
        for label in ("increment", "lock", "batch", "durable"):
            entry = f"{label}^sharing"
            mlite = [options.mlite, "--db", f"{scratch}/globals.db", "-I", str(BENCHES), "run", entry]
            for count in COUNTS:
                # Without a journal, no commit of GT.M's waits for the disk.
                theirs = "" if label == "durable" else f"{rate(gtm.command(entry), gtm.environment, count):,.0f}"
                print(f"| {label} | {count} | {theirs} | {rate(mlite, None, count):,.0f} |", flush=True)


if __name__ == "__main__":
    main()
