"""Times the programs in a folder of benches on mlite and on GT.M, in turn, and prints a table."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from gtm import Gtm

BENCHES = Path(__file__).resolve().parent.parent / "benches"


def measure(command: list[str], environment: dict[str, str] | None) -> tuple[float, bytes]:
    """The CPU seconds that a command takes, and its output."""
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, stdout=output)
        usage = os.wait4(process.pid, 0)[2]
        output.seek(0)
        return usage.ru_utime + usage.ru_stime, output.read()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mlite", default="target/release/mlite")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", default="*", help="a pattern for the names of programs")
    parser.add_argument("--folder", default="programs", choices=("programs", "idioms"))
    parser.add_argument("--db", action="store_true", help="give mlite a database on disk, as GT.M always has")
    options = parser.parse_args()
    folder = BENCHES / options.folder
    times: dict[str, list[tuple[float, float]]] = {}
    # A program's runs are spread over the whole time, so that a busy spell spoils neither side alone.
    for program in sorted(folder.glob(f"{options.only}.m")) * options.runs:
        with tempfile.TemporaryDirectory() as scratch:
            # GT.M is faster in its byte mode, so it gets that wherever it can.
            gtm = Gtm(Path(scratch, "gtm"), folder, not program.read_bytes().isascii())
            gtm.compile(program)
            theirs = measure(gtm.command(program.stem), gtm.environment)
            database = ["--db", f"{scratch}/globals.db"] if options.db else []
            ours = measure([options.mlite, *database, str(program)], None)
        if theirs[1] != ours[1] or not ours[1]:
            sys.exit(f"{program.stem}: GT.M printed {theirs[1]!r}, and mlite {ours[1]!r}")
        times.setdefault(program.stem, []).append((theirs[0], ours[0]))
    ratios = []
    print("| program | GT.M, s | mlite, s | times as fast |\n|---|--:|--:|--:|")
    for name, pairs in times.items():
        their_best, our_best = map(min, zip(*pairs, strict=True))
        ratios.append(their_best / our_best)
        print(f"| {name} | {their_best:.3f} | {our_best:.3f} | {ratios[-1]:.1f} |")
    print(f"| geometric mean | | | {geometric_mean(ratios):.1f} |")


if __name__ == "__main__":
    main()
