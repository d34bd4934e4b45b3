"""Times calls of methods and uses of properties on mlite and on Lua 5.4, in turn, and prints a table."""

import argparse
import sys
from pathlib import Path

from speed import measure

FOLDER = Path(__file__).resolve().parent.parent / "benches" / "objects"
WORKS = ("Recursion", "Methods", "OtherClass", "Properties", "Parameters", "Creation")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mlite", default="target/release/mlite")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    print("| work | Lua, s | mlite, s | times as long |\n|---|--:|--:|--:|")
    for work in WORKS:
        lua = ["lua5.4", str(FOLDER / "calls.lua"), work]
        mlite = [
            options.mlite,
            "--dialect",
            "objectscript",
            "-I",
            str(FOLDER),
            "eval",
            f"##class(Bench.Calls).{work}()",
        ]
        runs = [(measure(lua, None), measure(mlite, None)) for _ in range(options.runs)]
        (theirs, wanted), (ours, printed) = map(min, zip(*runs, strict=True))
        if printed != wanted:
            sys.exit(f"{work}: Lua printed {wanted!r}, and mlite {printed!r}")
        print(f"| {work} | {theirs:.3f} | {ours:.3f} | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()
