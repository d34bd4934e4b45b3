import io
import signal
import socket
import threading
from decimal import Decimal

import mlite
import pytest


def test_a_transaction_commits_and_gives_its_value(m, other):
    def move(source, target, *, amount):
        m.increment("^stock", source, by=-amount)
        assert other.run('$data(^stock("a"))') == "0"
        return m.increment("^stock", target, by=amount)

    assert m.transaction(move, "a", "b", amount=Decimal("2.5")) == Decimal("2.5")
    assert other.run('^stock("a")_" "_^stock("b")') == "-2.5 2.5"


@pytest.mark.parametrize("exception", [ValueError("no"), KeyboardInterrupt(), SystemExit(3)])
def test_an_exception_rolls_back_and_comes_through_whole(m, exception):
    def fail():
        m.set("^a", 1)
        raise exception

    with pytest.raises(type(exception)) as caught:
        m.transaction(fail)
    assert caught.value is exception
    assert (m.get("^a"), m.eval("$tlevel")) == (None, 0)


def test_a_conflict_runs_the_function_again(m, other):
    seen = []

    def double():
        seen.append(m.get("^n"))
        if len(seen) == 1:
            other.run("set ^n=10")
        m.set("^n", seen[-1] * 2)

    m.set("^n", 1)
    m.transaction(double)
    assert (seen, m.get("^n")) == ([1, 10], 20)


def test_a_conflict_in_a_nested_transaction_runs_the_outer_one_again(m, other):
    tries = []

    def outer():
        tries.append(m.get("^n"))
        if len(tries) == 1:
            other.run("set ^n=10")
        m.transaction(m.increment, "^n")

    m.transaction(outer)
    assert (tries, m.get("^n")) == ([None, 10], 11)


def test_a_conflict_does_not_swallow_ctrl_c(m, other):
    tries = []

    def interrupted():
        tries.append(m.get("^n"))
        other.run("set ^n=10")
        with pytest.raises(mlite.ConflictError):
            m.get("^n")
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        m.transaction(interrupted)
    assert len(tries) == 1


def test_an_inner_transaction_rolls_back_alone(m):
    def outer():
        m.set("^a", 1)
        with pytest.raises(mlite.Error, match="DIVZERO"):
            m.transaction(m.exec, "set ^b=1 write 1/0")

    m.transaction(outer)
    assert (m.get("^a"), m.get("^b")) == (1, None)


def test_no_update_is_lost_between_processes(m, other):
    other.start('for i=1:1:200 tstart ():transactionid="BATCH" set ^n=$get(^n)+1 tcommit  if $increment(^count)')
    for _ in range(200):
        m.transaction(lambda: m.set("^n", (m.get("^n") or 0) + 1))
        m.increment("^count")
    other.wait()
    assert (m.get("^n"), m.get("^count")) == (400, 400)


def test_a_transaction_keeps_out_other_threads_and_close(m):
    refusals = []

    def intrude(action):
        with pytest.raises(RuntimeError, match="in use") as caught:
            action()
        refusals.append(caught.value)

    def work():
        thread = threading.Thread(target=intrude, args=[lambda: m.set("^a", 1)])
        thread.start()
        thread.join()
        intrude(m.close)

    m.transaction(work)
    assert (len(refusals), m.get("^a")) == (2, None)


def test_a_snapshot_sees_one_state_and_cannot_write(m, other):
    m.set("^a", 1)
    with m.snapshot():
        other.run("set ^a=2")
        assert (m.get("^a"), m.eval("^a")) == (1, 1)
        with pytest.raises(mlite.Error, match="DBPRIVERR"):
            m.set("^a", 3)
    assert m.get("^a") == 2


def test_a_tree_is_never_torn(m, other):
    m.set("^t", dict.fromkeys(range(20), 0))
    other.start('for n=1:1:20000 tstart ():transactionid="BATCH" xecute "for i=0:1:19 set ^t(i)=n" tcommit')
    state = 0
    while state < 20000:
        (state,) = set(m.tree("^t").values())
        assert other.process.poll() is None


def test_a_lock_lasts_for_its_block(m, other):
    attempt = "lock +^bed(7):0 quit $test"
    with pytest.raises(ZeroDivisionError), m.node("^bed", 7).lock():
        m.exec("lock")
        assert other.run(attempt) == "0"
        raise ZeroDivisionError
    assert other.run(attempt) == "1"
    with pytest.raises(TimeoutError, match=r"\^bed\(7\)"), m.lock("^bed", 7, timeout=0.01):
        pass


def test_a_wait_for_a_lock_lets_threads_run_and_ends_at_ctrl_c(m, other):
    other.run("lock +^bed")
    threading.Timer(0.05, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt), m.lock("^bed"):
        pass
    threading.Timer(0.05, other.start, ["lock -^bed"]).start()
    with m.lock("^bed"):
        assert other.wait() == ""


def test_sync_and_close_refuse_writes_in_a_forgotten_transaction(database):
    m = mlite.Engine(database=database)
    m.set("^a", 1)
    m.sync()
    m.exec("tstart")
    m.set("^b", 1)
    for action in [m.sync, m.close]:
        with pytest.raises(mlite.Error, match="TPOPEN"):
            action()


def test_read_only(m, database):
    m.set("^a", 1)
    with mlite.Engine(database=database, read_only=True) as reader:
        assert reader.get("^a") == 1
        with pytest.raises(mlite.Error, match="DBPRIVERR"):
            reader.set("^a", 2)


def test_export_and_import(m):
    m.set("^a", {1: "x", 2: b"\xff"})
    m.set("^b", 1)
    file = io.BytesIO()
    assert m.export_globals(file, "^a") == 2
    copy = mlite.Engine()
    assert copy.import_globals(io.BytesIO(file.getvalue())) == 2
    assert (copy.tree("^a"), copy.data("^b")) == (m.tree("^a"), 0)
    file.close()
    with pytest.raises(ValueError, match="closed file"):
        m.export_globals(file)
    with pytest.raises(TypeError):
        copy.import_globals(io.StringIO("^a=1"))


def test_a_store_in_python():
    class Map(dict):
        def first_from(self, key):
            return min((known for known in self if known >= key), default=None)

        def last_before(self, key):
            return max((known for known in self if known < key), default=None)

        def write(self, changes):
            for key, value in changes:
                if value is None:
                    del self[key]
                else:
                    self[key] = value

    store = Map()
    with mlite.Engine(store=store) as m:
        m.exec("set ^bed(10)=1,^bed(9)=2,^ward=3")
        m.kill("^ward")
    assert sorted(store.values()) == [b"1", b"2"]
    with mlite.Engine(store=store) as m:
        assert list(reversed(m.node("^bed"))) == [10, 9]
        store.get = lambda key: 1 / 0
        with pytest.raises(ZeroDivisionError):
            m.get("^bed", 1)


def test_an_object_equals_its_text():
    found = mlite.Engine(dialect="objectscript").eval("{}")
    assert found in {"1@%Library.DynamicObject"}


def test_a_url_names_postgresql():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(mlite.Error, match="DBCONNECT") as raised:
            mlite.Engine(database=f"postgres://ann:secret@127.0.0.1:{unused.getsockname()[1]}/ward")
    assert "secret" not in str(raised.value)
