"""PostgreSQL servers of one's own, for the tools beside this. They need Debian's packages, and root."""

import os
import shutil
import signal
import subprocess
from pathlib import Path


def program(name: str) -> str:
    return str(max(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: float(path.parent.name)) / name)


class Server:
    """It trusts whoever can reach its address."""

    def __init__(self, scratch: Path, host: str, port: int, primary: "Server | None" = None) -> None:
        self.folder, self.host, self.port = scratch / str(port), host, port
        shutil.chown(scratch, "postgres")
        if primary:
            self.run("pg_basebackup", "-h", host, "-p", str(primary.port), "-R", "-c", "fast", "-D", str(self.folder))
        else:
            self.run("initdb", "--no-sync", "-D", str(self.folder))
            (self.folder / "pg_hba.conf").write_text("host all all all trust\nhost replication all all trust\n")
        self.start()

    def run(self, name: str, *arguments: str, check: bool = True) -> subprocess.CompletedProcess[str]:
        command = [program(name), *arguments]
        return subprocess.run(command, user="postgres", cwd="/", check=check, capture_output=True, text=True)

    def control(self, *arguments: str, check: bool = True) -> bool:
        log = str(self.folder / "log")
        return self.run("pg_ctl", "-D", str(self.folder), "-l", log, "-w", *arguments, check=check).returncode == 0

    def start(self, check: bool = True) -> bool:
        options = f"-c listen_addresses={self.host} -c port={self.port} -c unix_socket_directories="
        return self.control("start", "-o", options, check=check)

    def stop(self) -> None:
        self.control("stop", "-m", "immediate", check=False)

    def kill(self) -> None:
        """SIGKILL for the server and all its processes."""
        leader = int((self.folder / "postmaster.pid").read_text().split()[0])
        os.kill(leader, signal.SIGSTOP)
        children = subprocess.run(["pgrep", "-P", str(leader)], check=False, capture_output=True, text=True).stdout
        for process in [*map(int, children.split()), leader]:
            os.kill(process, signal.SIGKILL)
        (self.folder / "postmaster.pid").unlink()

    def sql(self, text: str) -> str:
        return self.run("psql", "-h", self.host, "-p", str(self.port), "-Atc", text).stdout.strip()
