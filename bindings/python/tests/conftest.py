import signal
import subprocess
import sys

import mlite
import pytest

# A shell starts a job in the background with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def database(tmp_path):
    return tmp_path / "db"


@pytest.fixture
def m(database):
    with mlite.Engine(database=database, timeout=60) as engine:
        yield engine


class Neighbour:
    """Another process on the same database, which runs M commands one line at a time."""

    PROGRAM = """
import sys, mlite
with mlite.Engine(database=sys.argv[1], timeout=60) as m:
    for line in sys.stdin:
        print(m.run(m.compile(line)), flush=True)
"""

    def __init__(self, database):
        command = [sys.executable, "-c", self.PROGRAM, database]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def start(self, commands):
        print(commands, file=self.process.stdin, flush=True)

    def wait(self):
        answer = self.process.stdout.readline()
        assert answer, "the other process has ended"
        return answer.rstrip("\n")

    def run(self, commands):
        self.start(commands)
        return self.wait()


@pytest.fixture
def other(m, database):
    neighbour = Neighbour(database)
    yield neighbour
    neighbour.process.kill()
    neighbour.process.communicate()
