"""Runs routines on an installed GT.M, set to the standard's order of evaluation as mlite is."""

import os
import subprocess
import sys
from pathlib import Path

LAYOUT = """change -segment DEFAULT -file={folder}/globals.dat -global_buffer_count=32768 -extension=20000
change -region DEFAULT -key_size=1019 -record_size=1048576 -stdnullcoll
"""


class Gtm:
    """GT.M with its database and its objects in `scratch`."""

    def __init__(self, scratch: Path, sources: Path, is_utf8: bool) -> None:
        installed = sorted(Path("/usr/lib").glob("*/fis-gtm/V*"))
        if not installed:
            sys.exit("this needs GT.M; Debian's package is fis-gtm")
        self.folder = installed[-1] / "utf8" if is_utf8 else installed[-1]
        self.scratch = scratch
        scratch.mkdir()
        self.environment = os.environ | {
            "gtm_dist": str(self.folder),
            "gtmgbldir": f"{scratch}/globals.gld",
            "gtmroutines": f"{scratch}({sources}) {self.folder}/libgtmutil.so {self.folder}",
            "gtm_chset": "UTF-8" if is_utf8 else "M",
            "gtm_icu_version": next(Path("/usr/lib").glob("*/libicuio.so.*.*")).name.split(".so.")[1],
            "LC_ALL": "C.utf8",
            "gtm_badchar": "0",
            **dict.fromkeys(["gtm_boolean", "gtm_side_effects", "gtm_stdxkill", "gtm_lct_stdnull"], "1"),
        }
        steps = [(self.command("GDE"), LAYOUT.format(folder=scratch)), ([f"{self.folder}/mupip", "create"], "")]
        for command, answers in steps:
            subprocess.run(command, input=answers.encode(), env=self.environment, capture_output=True, check=True)

    def compile(self, source: Path) -> None:
        """So that a run need not."""
        subprocess.run([f"{self.folder}/mumps", source], cwd=self.scratch, env=self.environment, check=True)

    def command(self, routine: str) -> list[str]:
        return [f"{self.folder}/mumps", "-run", routine]
