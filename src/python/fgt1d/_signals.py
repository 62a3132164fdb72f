"""Lets signal handlers run during a call, and stop it by raising. signals.c is the other half."""

import ctypes
import os

INTERPRETER_FUNCTIONS = (
    "PyGILState_Ensure",
    "PyGILState_Release",
    "PyErr_CheckSignals",
    "PyErr_Fetch",
    "PyErr_Restore",
    "Py_AddPendingCall",
)


def watch(library: ctypes.CDLL) -> None:
    """From now on, the main thread's calls run the handlers of the signals that arrive."""
    try:
        found = [getattr(ctypes.pythonapi, name) for name in INTERPRETER_FUNCTIONS]
    except AttributeError:  # Not CPython: handlers run when the call returns.
        return
    functions = (ctypes.c_void_p * len(found))(*(ctypes.cast(f, ctypes.c_void_p) for f in found))
    start = ctypes.PYFUNCTYPE(None, ctypes.c_void_p)(("fgt1d_python_watch_signals", library))
    start(functions)
    # Whichever thread forks is the child's main thread.
    os.register_at_fork(after_in_child=lambda: start(functions))


def raise_saved(library: ctypes.CDLL) -> None:
    """Raises the exception that cancelled a call, if the interpreter has not done so yet."""
    ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_void_p)(("fgt1d_python_raise_saved", library))(None)
