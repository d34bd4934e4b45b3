import gc
import os
import re
import runpy
import signal
import threading
import weakref
from decimal import Decimal
from pathlib import Path

import mlite
import pytest


def test_the_core():
    m = mlite.Engine(capture_output=True, input="yes\n")
    m.set("name", "  Jane ")
    m.register("twice", lambda n: n * 2)
    assert m.eval('$ZSTRIP(name,"<>W")_$&twice(21)') == "Jane42"
    m.load("dose", "add(mg,sum) read answer write answer set sum=$get(sum)+mg quit sum")
    assert m.call("add^dose", 0.1, mlite.Reference("total")) == Decimal("0.1")
    assert m.run(m.compile("total+.2")) == Decimal("0.3")
    assert m.take_output() == "yes"


@pytest.mark.parametrize("value", ["é", b"\xff", 7, 10**30, Decimal("123456789.123456789"), '")  halt'])
def test_values_come_back_as_they_went(value):
    m = mlite.Engine()
    m.set("x", value)
    assert m.get("x") == value


def test_dicts_are_trees(tmp_path):
    ward = {"ICU": {"": "open", 9: "Roe", 10: {"dose": Decimal("2.5")}}}
    with mlite.Engine(database=tmp_path / "db") as m:
        m.set("^ward", ward)
        m.set("^list", ["a", None, "c"], at=[1])
    with mlite.Engine(database=tmp_path / "db") as m:
        assert m.tree("^ward") == ward
        assert m.children("^list", 1) == [1, 3]
        m.kill("^ward", "ICU", 9)
        assert m.get("^ward", "ICU", 9) is None


def test_errors_have_the_place_and_the_cause():
    m = mlite.Engine()
    m.register("fail", lambda: 1 / 0)
    m.register("again", lambda: m.eval("1"))
    m.load("demo", "top ;\n write $&fail")
    with pytest.raises(mlite.Error) as caught:
        m.exec("do ^demo")
    assert (caught.value.code, caught.value.place, caught.value.line) == ("HOSTERROR", "top+1^demo", 2)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    with pytest.raises(mlite.Error, match="in use"):
        m.eval("$&again")
    with pytest.raises(mlite.PermissionDenied):
        m.exec('open "file"')
    with pytest.raises(mlite.LimitError):
        mlite.Engine(max_steps=1000).exec("for  ")
    with pytest.raises(ValueError):
        m.set("x", float("nan"))


def test_another_thread_runs_and_can_interrupt():
    m = mlite.Engine(timeout=30)
    threading.Timer(0.05, m.interrupt_handle().interrupt).start()
    with pytest.raises(mlite.LimitError, match="INTERRUPTED"):
        m.exec("for  ")


@pytest.mark.parametrize("script", ["for  ", "hang 60"])
def test_ctrl_c_stops_a_script_and_keeps_the_engine(script):
    m = mlite.Engine(timeout=30)
    threading.Timer(0.05, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        m.exec('set x=1,$etrap="set $ecode=""""" ' + script)
    assert m.get("x") == 1


def test_the_manual(tmp_path, monkeypatch):
    page = (Path(__file__).parents[3] / "docs" / "python.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert examples
    (tmp_path / "example.py").write_text("".join(examples))
    monkeypatch.chdir(tmp_path)
    runpy.run_path(tmp_path / "example.py")


def test_an_engine_that_its_function_refers_to_is_collected():
    class Ward:
        def __init__(self):
            self.engine = mlite.Engine()
            self.engine.register("beds", self.beds)

        def beds(self):
            return 12

    ward = Ward()
    gc.collect()
    assert ward.engine.eval("$&beds") == 12
    watched = weakref.ref(ward)
    del ward
    gc.collect()
    assert watched() is None


def test_a_child_of_fork_that_exits_leaves_its_parents_locks_alone(tmp_path):
    with mlite.Engine(database=tmp_path / "db") as m, mlite.Engine(database=tmp_path / "db") as other:
        m.exec("lock +^l set ^a=1")
        child = os.fork()
        if child == 0:
            m.close()
            other.close()
            with mlite.Engine(database=tmp_path / "db") as own:
                own.exec("lock +^l:0 set ^b=$test")
            os._exit(0)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 0
        other.exec("lock +^l:0 set got=$test")
        assert (other.get("got"), other.get("^a"), other.get("^b")) == (0, 1, 0)


def test_a_child_of_fork_does_not_keep_its_dead_parents_locks(tmp_path):
    reading, writing = os.pipe()
    parent = os.fork()
    if parent == 0:
        os.close(writing)
        m = mlite.Engine(database=tmp_path / "db")
        m.exec("lock +^l")
        if os.fork() == 0:
            os.read(reading, 1)
        os._exit(0)
    os.waitpid(parent, 0)
    with mlite.Engine(database=tmp_path / "db") as m:
        m.exec("lock +^l:20 set got=$test")
        os.close(writing)
        assert m.get("got") == 1


def test_a_database_is_refused_after_a_fork(tmp_path):
    with mlite.Engine(database=tmp_path / "db") as m:
        m.set("^a", 1)
        child = os.fork()
        if child == 0:
            try:
                m.get("^a")
            except mlite.Error as error:
                os._exit(7 if "fork" in error.message else 1)
            os._exit(0)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7
        assert m.get("^a") == 1


def test_the_network_is_a_grant_of_its_own():
    listen = 'open "s":(listen="127.0.0.1:0:TCP")::"SOCKET"'
    with pytest.raises(mlite.PermissionDenied):
        mlite.Engine(grant=["files", "processes", "environment"]).exec(listen)
    engine = mlite.Engine(grant=["network"])
    engine.exec(listen)
    assert engine.eval('$zsocket("s","STATE",0)') == "LISTENING"


def test_check_finds_errors_without_running(tmp_path):
    path = tmp_path / "demo.m"
    path.write_text("demo set ran=1\n wirte 1\n")
    m = mlite.Engine()
    (error,) = m.check(path)
    assert (error.code, error.file, error.line, error.column, error.is_warning) == ("INVCMD", path, 2, 2, False)
    assert "write" in error.hint.lower()
    assert m.get("ran") is None


def test_files_entries_and_exit_status(tmp_path):
    path = tmp_path / "demo.m"
    path.write_text("demo zhalt $zcmdline\nseven() quit 7\n")
    m = mlite.Engine()
    m.run_file(path, "3")
    assert m.exit_status == 3
    m = mlite.Engine(search_path=str(tmp_path))
    m.run_entry("^demo", "4")
    assert m.exit_status == 4
    m = mlite.Engine()
    m.load_file(path)
    assert (m.call("seven^demo"), m.exit_status) == (7, None)


def test_the_dialect_can_change():
    m = mlite.Engine()
    m.dialect = "objectscript"
    assert (m.dialect, m.eval("1 + 1")) == ("objectscript", 2)


@pytest.mark.parametrize("short_circuit", [False, True])
def test_short_circuit(short_circuit):
    m = mlite.Engine(short_circuit=short_circuit)
    m.load("demo", "mark() set marked=1 quit 1")
    m.exec("set no=0 if no&$$mark^demo")
    assert m.get("marked") == (None if short_circuit else 1)


def test_job_starts_the_program_that_it_is_given(tmp_path):
    program = tmp_path / "program"
    program.write_text(f'#!/bin/sh\necho "$1 $2" >"{tmp_path}/arguments"\n')
    program.chmod(0o755)
    (tmp_path / "work.m").write_text("work quit\n")
    with mlite.Engine(database=tmp_path / "db", job_program=program, grant=["processes"], routines=[tmp_path]) as m:
        m.exec('job ^work:(output="/dev/null":error="/dev/null")')
        m.exec('for  quit:\'$zgetjpi($zjob,"ISPROCALIVE")  hang .01')
    assert (tmp_path / "arguments").read_text() == f"--db {tmp_path / 'db'}\n"


def test_settings_that_contradict_each_other_are_refused():
    with pytest.raises(ValueError, match="not both"):
        mlite.Engine(output=print, capture_output=True)
