"""Ctrl-C and other signals during a call. Each call would take an hour if it were not stopped."""

import textwrap

import pytest
from support import run_python

PRELUDE = """
import os, signal, threading, time
import numpy as np

y = np.random.default_rng(1).random(1_000_000)

def send_soon(number=signal.SIGINT):
    threading.Timer(0.3, os.kill, [os.getpid(), number]).start()

def long_call(threads=2):
    import fgt1d
    fgt1d.transform(y, y, 1, method="direct", threads=threads)

def report(call, number=signal.SIGINT):
    send_soon(number)
    try:
        call()
    except BaseException as error:
        print(repr(error), error.__context__, flush=True)

signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts without it.
"""
INTERRUPTED = "KeyboardInterrupt() None\n"


def run(source):
    return run_python(PRELUDE + textwrap.dedent(source))


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_ctrl_c_stops_a_call_and_the_next_one_works(threads):
    source = f"""
        import fgt1d
        for _ in range(2):
            report(lambda: long_call({threads}))
            print(fgt1d.transform([0, 0], [1, 2], 1, method="direct"))
    """
    assert run(source) == f"{INTERRUPTED}[3. 3.]\n" * 2


def test_ctrl_c_stops_cross_validation():
    source = """
        import fgt1d
        x = np.random.default_rng(2).random(3_000_000)
        report(lambda: [fgt1d.smooth(x, np.sin(9 * x) + y.repeat(3)) for _ in range(1000)])
        print(fgt1d.smooth([0, 1, 2], [1, 3, 5], 1, 1).round(9))
    """
    assert run(source) == INTERRUPTED + "[3.]\n"


def test_ctrl_c_stops_a_search_for_modes():
    source = """
        import fgt1d
        d = fgt1d.Density(y, 1e-7 * 1e6**y[::-1])
        report(lambda: [d.modes() for _ in range(1000)])
        print(d.cdf(9.0).round(9))
    """
    assert run(source) == INTERRUPTED + "1.0\n"


def test_an_interrupted_plan_is_usable():
    source = """
        import fgt1d
        plan = fgt1d.Plan(np.zeros(20_000), 1, np.zeros(2_000), method="direct")
        report(lambda: plan.apply(np.ones((1_000, 20_000))))
        plan.set_delta(2)
        print(set(plan.apply(np.ones(20_000)).tolist()))
    """
    assert run(source) == INTERRUPTED + "{20000.0}\n"


def test_handlers_keep_their_meaning():
    source = """
        import fgt1d

        def note(*_):  # It returns, so the call goes on. It may use the library too.
            print(fgt1d.transform(y[:50_000] * 0, np.ones(50_000), 1, [0], threads=2).round())
            send_soon(signal.SIGALRM)

        def time_out(*_):
            raise TimeoutError("too slow")

        signal.signal(signal.SIGINT, note)
        signal.signal(signal.SIGALRM, time_out)
        report(long_call)
        assert signal.getsignal(signal.SIGINT) is note

        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.alarm(1)
        report(long_call)
    """
    assert run(source) == "[50000.]\n" + "TimeoutError('too slow') None\n" * 2


def test_another_thread_may_import_and_is_not_interrupted():
    source = """
        def work():
            import fgt1d
            imported.set()
            while not stop.is_set():
                fgt1d.transform(y[:2000], y[:2000], 1, method="direct")
            print("finished")

        imported, stop = threading.Event(), threading.Event()
        threading.Thread(target=work).start()
        imported.wait()
        report(long_call)
        stop.set()
    """
    assert run(source) == INTERRUPTED + "finished\n"


def test_a_child_forked_by_another_thread_is_interrupted():
    source = """
        import fgt1d

        def fork():
            if (child := os.fork()) == 0:
                signal.alarm(100)
                report(long_call)
                os._exit(0)
            os.waitpid(child, 0)

        thread = threading.Thread(target=fork)
        thread.start()
        thread.join()
    """
    assert run(source) == INTERRUPTED
