"""Times the programs in benches/programs on mlite and on GT.M, in turn, and prints a table."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from gtm import Gtm

PROGRAMS = Path(__file__).resolve().parent.parent / "benches" / "programs"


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
    options = parser.parse_args()
    ratios = []
    print("| program | GT.M, s | mlite, s | times as fast |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        peers = {is_utf8: Gtm(Path(scratch, str(is_utf8)), PROGRAMS, is_utf8) for is_utf8 in (False, True)}
        for program in sorted(PROGRAMS.glob(f"{options.only}.m")):
            # GT.M is faster in its byte mode, so it gets that wherever it can.
            gtm = peers[not program.read_bytes().isascii()]
            sides = [(gtm.command(program.stem), gtm.environment), ([options.mlite, str(program)], None)]
            theirs, ours = (min(measure(*side) for _ in range(options.runs)) for side in sides)
            if theirs[1] != ours[1] or not ours[1]:
                sys.exit(f"{program.stem}: GT.M printed {theirs[1]!r}, and mlite {ours[1]!r}")
            ratios.append(theirs[0] / ours[0])
            print(f"| {program.stem} | {theirs[0]:.3f} | {ours[0]:.3f} | {ratios[-1]:.1f} |", flush=True)
    print(f"| geometric mean | | | {geometric_mean(ratios):.1f} |")


if __name__ == "__main__":
    main()
