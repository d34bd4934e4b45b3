import gc
import io
import sys
import weakref

import mlite
import pytest

IGNORE_ERRORS = 'set $etrap="set $ecode="""",trapped=1" '


def test_a_function_sees_its_callers_variables_and_calls_back():
    def dose(context, factor):
        context.set("checked", "yes")
        return context.call("single^rules", context.get("kg")) * factor

    m = mlite.Engine()
    m.register("dose", dose, context=True)
    m.load("rules", 'single(kg) quit kg*15\nday(kg) new checked quit $&dose(4)_" "_checked')
    assert m.call("day^rules", 10) == "600 yes"


def test_an_array_by_reference_is_a_node():
    def sort(context, array, extra):
        context.transaction(array.update, enumerate(sorted([*array.values(), extra]), 1))

    m = mlite.Engine()
    m.register("sort", sort, context=True)
    m.set("doses", [75, 20])
    m.exec("do &sort(.doses,50)")
    assert m.tree("doses") == {1: 20, 2: 50, 3: 75}


def test_a_function_may_be_called_again_while_it_runs():
    m = mlite.Engine()
    m.register("factorial", lambda context, n: n * context.eval(f"$&factorial({n - 1})") if n else 1, context=True)
    assert m.eval("$&factorial(10)") == 3628800
    with pytest.raises(mlite.LimitError, match="STACKCRIT"):
        m.eval("$&factorial(-1)")


def test_a_context_that_is_kept_is_refused():
    kept = []
    m = mlite.Engine()
    m.register("keep", lambda context, array: kept.extend([context, array, array.entries()]), context=True)
    m.register("use", lambda context, array: kept[1].value, context=True)
    m.exec("set a=1 do &keep(.a)")
    context, array, entries = kept
    for use in [lambda: context.eval("1"), lambda: array.value, lambda: next(entries)]:
        with pytest.raises(RuntimeError, match="only in the call"):
            use()
    with pytest.raises(mlite.Error, match="only in the call"):
        m.exec("do &use(.a)")


def test_an_m_error_keeps_its_code_through_a_function():
    m = mlite.Engine()
    m.register("direct", lambda context: context.eval("1/0"), context=True)
    m.register("wrapped", lambda context: context.transaction(context.eval, "1/0"), context=True)
    for name in ["direct", "wrapped"]:
        with pytest.raises(mlite.Error) as caught:
            m.eval(f"$&{name}")
        assert caught.value.code == "DIVZERO"


def test_a_function_cannot_swallow_its_callers_limit():
    def spin(context):
        with pytest.raises(mlite.LimitError):
            context.exec("for  ")

    m = mlite.Engine(max_steps=10_000)
    m.register("spin", spin, context=True)
    with pytest.raises(mlite.LimitError):
        m.exec("do &spin set after=1")
    assert m.get("after") is None


@pytest.mark.parametrize("context", [False, True])
def test_no_trap_sees_system_exit_and_the_next_script_runs(context):
    m = mlite.Engine()
    m.register("exit", lambda *_: sys.exit(3), context=context)
    with pytest.raises(SystemExit):
        m.exec(IGNORE_ERRORS + 'xecute "do &exit" set after=1')
    m.exec("for i=1:1:100000 set x=i")
    assert (m.get("trapped"), m.get("after")) == (None, None)


def test_limits_for_one_call():
    m = mlite.Engine(max_steps=1_000_000)
    loop = "for i=1:1:100000 set x=i"
    with pytest.raises(mlite.LimitError):
        m.with_limits(max_steps=1000).exec(loop)
    with pytest.raises(mlite.LimitError):
        m.with_limits(timeout=0.01).exec("hang 60")
    m.exec(loop)
    assert m.get("x") == 100000


def test_input_output_and_a_resolver():
    written = []
    sources = {"ask.m": 'ask read name write "Hello, ",name quit'}
    m = mlite.Engine(input=io.BytesIO("Zoë\n".encode()), output=written.append, resolver=sources.get)
    m.exec("do ^ask")
    assert b"".join(written).decode() == "Hello, Zoë"
    with pytest.raises(mlite.Error, match="ZLINKFILE"):
        m.exec("do ^absent")


@pytest.mark.parametrize(
    ("role", "script"),
    [("output", "for  write 1"), ("resolver", "do ^absent"), ("interrupt_when", "for  ")],
)
def test_a_callbacks_exception_ends_the_script_and_comes_through_whole(role, script):
    failures = [LookupError("mine")]

    def fail_once(*_):
        if failures:
            raise failures.pop()

    m = mlite.Engine(timeout=30, **{role: fail_once})
    with pytest.raises(LookupError, match="mine"):
        m.exec(IGNORE_ERRORS + f'for  xecute "{script}"')
    assert m.eval("1+1") == 2


def test_a_condition_interrupts():
    with pytest.raises(mlite.LimitError, match="INTERRUPTED"):
        mlite.Engine(timeout=30, interrupt_when=lambda: True).exec("for  ")


def test_a_cycle_through_a_node_and_a_callback_is_collected():
    class Ward:
        def __init__(self):
            m = mlite.Engine(output=self.show)
            self.parts = [m.node("a"), m.entries("a"), m.lock("a"), m.snapshot(), m.new("%DynamicObject")._Size]

        def show(self, text):
            print(text)

    watched = weakref.ref(Ward())
    gc.collect()
    assert watched() is None
