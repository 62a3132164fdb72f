"""Threads, forks and memory."""

import ctypes.util
import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import fgt1d
import numpy as np
import pytest
from support import refused, run_python


@pytest.mark.parametrize("name", ["transform", "Plan", "apply", "kde", "bandwidth", "smooth"])
def test_the_gil_is_released(name):
    y = np.linspace(0, 1, 200_000)
    plan = fgt1d.Plan(y, 1)
    call = {
        "transform": lambda: fgt1d.transform(y, y, 1),
        "Plan": lambda: plan.set_delta(1e-13) or plan.set_delta(1),
        "apply": lambda: plan.apply(y),
        "kde": lambda: fgt1d.kde(y, bandwidth=0.1),
        "bandwidth": lambda: fgt1d.bandwidth(y),
        "smooth": lambda: fgt1d.smooth(y, y, bandwidth=0.1),
    }[name]
    call()
    go, ran = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: go.wait() and ran.set())
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # The other thread now runs only if this one lets go.
    try:
        other.start()
        go.set()
        deadline = time.monotonic() + 20
        while not ran.is_set() and time.monotonic() < deadline:
            call()
        assert ran.is_set()
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_threads_share_a_plan_while_it_changes_and_closes(rng):
    y, x, alpha = rng.random((3, 20_000))
    deltas = (1e-2, 1e-5, 1e-8, 1e-11)  # Each makes a binned plan replace its cells.
    right = [fgt1d.transform(a, alpha, d, b) for d in deltas for a, b in ((y, x), (x, y))]

    def use(multiply, answers, results):
        with refused("the plan is closed"):
            while True:
                values = multiply(alpha)
                results.release()
                assert any(abs(values - a).max() < 2e-10 * alpha.sum() for a in answers)

    for _ in range(5):
        plan, results = fgt1d.Plan(y, deltas[0], x, threads=1), threading.Semaphore(0)
        with ThreadPoolExecutor() as pool, plan:
            users = [pool.submit(use, plan.apply, right[::2], results) for _ in range(2)]
            users.append(pool.submit(use, plan.rmatvec, right[1::2], results))
            for delta in deltas:
                plan.set_delta(delta)
                assert results.acquire(timeout=20) and results.acquire(timeout=20)
        for user in users:
            user.result()


def test_each_thread_gets_its_own_error():
    def fail(index):
        y = np.zeros(5000)
        y[index] = np.nan
        for _ in range(100):
            with refused(f"sources[{index}] "):
                fgt1d.transform(y, y, 1)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(fail, range(4)))


def test_forks_after_and_during_threaded_use():
    source = """
        import multiprocessing, threading, fgt1d, numpy as np
        y = np.random.default_rng(1).random(50_000)
        plan, density = fgt1d.Plan(y, 1e-4, threads=2), fgt1d.gaussian_kde(y)
        assert plan.info.threads == 2

        def work(density):
            plan.set_delta(1e-4)
            return [plan.apply(y), fgt1d.transform(y, y, 1e-4, threads=2), density(y)]

        def keep_busy(call):
            while True:
                call()

        expected = work(density)
        for call in (lambda: plan.apply(y), lambda: plan.set_delta(1e-4)):
            threading.Thread(target=keep_busy, args=[call], daemon=True).start()
            with multiprocessing.get_context("fork").Pool(2) as pool:
                for result in pool.map_async(work, [density] * 4).get(60):
                    np.testing.assert_allclose(result, expected, rtol=1e-8)
                    print("same")
    """
    assert run_python(source).count("same") == 8


needs_libgomp = pytest.mark.skipif(not ctypes.util.find_library("gomp"), reason="no libgomp")


@needs_libgomp
def test_another_package_can_use_openmp_in_a_child():
    source = """
        import ctypes, os, signal, fgt1d, numpy as np
        fgt1d.kde(np.random.default_rng(1).random(200_000), bandwidth=0.1)
        if os.fork() == 0:
            signal.alarm(20)
            ctypes.CDLL("libgomp.so.1").GOMP_parallel(ctypes.CDLL(None).getpid, None, 2, 0)
            os._exit(0)
        print(os.wait()[1])
    """
    assert run_python(source, OMP_NUM_THREADS="2", OPENBLAS_NUM_THREADS="1") == "0\n"


BOUND = """
    import ctypes, os, fgt1d, numpy as np
    os.environ.pop("OMP_NUM_THREADS", None)
    def threads():
        return fgt1d.Plan(np.zeros(100_000), 1).info.threads
    os.sched_setaffinity(0, {cpus})
    unbound = threads()
    ctypes.CDLL("libgomp.so.1")
    assert len(os.sched_getaffinity(0)) == 1
    print(threads() == unbound)
    y = np.random.default_rng(1).random(100_000)
    fgt1d.transform(y, y, 1e-4, threads=2)
    print(sorted(sorted(os.sched_getaffinity(int(task))) for task in os.listdir("/proc/self/task")))
"""


@needs_libgomp
@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="one CPU")
def test_threads_get_a_cpu_each_after_libgomp_has_bound_the_caller():
    def run(cpus):
        source = BOUND.format(cpus=cpus)
        return run_python(source, OMP_PROC_BIND="true", OPENBLAS_NUM_THREADS="1").splitlines()

    first, second = sorted(os.sched_getaffinity(0))[:2]
    assert run({first, second}) == ["True", f"[[{first}], [{second}]]"]
    # As under taskset or an MPI launcher.
    for only in (first, second):
        assert run({only}) == ["True", f"[[{only}], [{only}]]"]


WORKER = """
import multiprocessing, sys, threading, time

def work(_):
    import numpy as np
    threading.Thread(target=time.sleep, args=[60], daemon=True).start()  # as NumPy's BLAS may
    import fgt1d
    plan = fgt1d.Plan(np.zeros(50_000), 1, threads=3)
    right = np.allclose(plan.apply(np.ones(50_000)), 50_000)
    return plan.info.threads, right

if __name__ == "__main__":
    if sys.argv[2] == "used":
        work(0)
    with multiprocessing.get_context(sys.argv[1]).Pool(1) as pool:
        print(*pool.map_async(work, [0]).get(60)[0])
"""


@pytest.mark.parametrize("parent", ["used", "unused"])
@pytest.mark.parametrize("method", ["fork", "forkserver", "spawn"])
def test_workers_get_all_their_threads(method, parent, tmp_path):
    script = tmp_path / "worker.py"
    script.write_text(WORKER)
    command = [sys.executable, script, method, parent]
    assert subprocess.check_output(command, text=True, timeout=120) == "3 True\n"


def test_memory_is_returned_and_its_lack_is_a_memory_error():
    source = """
        import resource, fgt1d, numpy as np
        y = np.random.default_rng(1).random(1_000_000)
        options = {"method": "sorted", "threads": 1}
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 16_000_000,) * 2)
        for call in (lambda: fgt1d.transform(y, y, 1, **options), lambda: fgt1d.Plan(y, 1, **options)):
            try:
                call()
            except MemoryError as error:
                print(error)
        closed = []
        for _ in range(40):
            fgt1d.Plan(y[:50_000], 1, **options)
            with fgt1d.Plan(y[:50_000], 1, **options) as plan:
                closed.append(plan)
    """
    assert run_python(source) == "out of memory\n" * 2
