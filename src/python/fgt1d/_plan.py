"""Points prepared once, for many strength vectors."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from . import _stored
from ._arguments import Array, as_float, as_int, as_numbers, as_vector
from ._handle import Handle, as_deltas, as_strengths
from ._lock import SharedLock
from ._options import transform_keywords, transform_options

if TYPE_CHECKING:
    from typing_extensions import Self


class PlanInfo(NamedTuple):
    """What a plan chose. `bytes` is all that it holds, and `delta` 0 if each source has its own."""

    n_sources: int
    n_targets: int
    delta: float
    tolerance: float
    method: str
    schedule: str
    modes: int
    threads: int
    isa: str
    bytes: int


class Plan:
    """Points prepared once, for many strength vectors. The arguments are those of `transform`.

    A plan keeps its own copy of the points. It is also the matrix of shape (targets, sources)
    wherever SciPy takes a LinearOperator. Threads may share it, and it can be pickled.
    """

    dtype = np.dtype(np.float64)
    shape: tuple[int, int]
    _OWN = ("shape", "_points", "_delta", "_options", "_lock", "_handles")

    def __init__(
        self,
        sources: ArrayLike,
        delta: ArrayLike,
        targets: ArrayLike | None = None,
        *,
        tolerance: float = 1e-10,
        threads: int = 0,
        method: str = "auto",
        schedule: str = "auto",
        pinning: str = "auto",
        derivative: int = 0,
        period: float | None = None,
        cumulative: bool = False,
        modes: ArrayLike | None = None,
    ) -> None:
        # The adjoint and pickles need the points later, when the caller's may have changed.
        y = as_vector("sources", sources).copy()
        x = y if targets is None or targets is sources else as_vector("targets", targets).copy()
        self.shape = (len(x), len(y))
        self._points: tuple[Array, Array] | None = (y, x)
        deltas = as_deltas(delta, len(y))
        self._delta: float | Array = deltas.copy() if isinstance(deltas, np.ndarray) else deltas
        self._options = transform_options(
            tolerance, threads, method, schedule, pinning, derivative, period, cumulative, modes
        )
        self._lock = SharedLock()
        self._handles: dict[bool, Handle] = {}
        self._handle(adjoint=False)

    def apply(self, strengths: ArrayLike, axis: int = -1) -> NDArray[Any]:
        """Transform real or complex strengths along an axis, which the targets then replace.

        An array of doubles is read where it lies, with no transposed copy.
        """
        axis = as_int("axis", axis)
        vectors = as_strengths("strengths", strengths, self.shape[1], axis)
        with self._lock.reading():
            return self._handle(adjoint=False).apply("strengths", vectors, axis)

    def set_delta(self, delta: float) -> None:
        """Change delta without sorting again, once other threads' calls have finished.

        A plan with a delta for each source refuses this.
        """
        delta = as_float("delta", delta)
        with self._lock.writing():
            self._handle(adjoint=False)
            # Each is put back once it is changed. One that a failure or a fork leaves out is
            # made again when it is needed.
            handles, self._handles = self._handles, {}
            status = c.library.fgt1d_plan_set_delta(handles[False].plan, delta)
            if status:
                self._handles = handles
                c.check(status)
            self._delta = delta
            if True in handles and c.library.fgt1d_plan_set_delta(handles[True].plan, delta):
                del handles[True]
            self._handles = handles

    @property
    def info(self) -> PlanInfo:
        """What the plan chose, and the memory that it holds."""
        with self._lock.reading():
            y, x = self._open_points()
            info = self._handle(adjoint=False).describe()
            held = sum(handle.describe().bytes for handle in self._handles.copy().values())
        fields = {name: getattr(info, name) for name in PlanInfo._fields}
        return PlanInfo(**fields)._replace(
            method=c.METHODS[info.method],
            schedule=c.SCHEDULES[info.schedule],
            isa=info.isa.decode(),
            bytes=held + y.nbytes + (0 if x is y else x.nbytes) + getattr(self._delta, "nbytes", 0),
        )

    def close(self) -> None:
        """Free the memory now, once other threads' calls have finished. `with` does this too."""
        with self._lock.writing():
            self._points, self._handles, self._delta = None, {}, 0.0

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def matvec(self, x: ArrayLike) -> NDArray[Any]:
        """Multiply a vector, or each column of a matrix. `plan @ x` does the same."""
        return self._multiply(x, adjoint=False)

    def rmatvec(self, x: ArrayLike) -> NDArray[Any]:
        """Multiply a vector, or each column of a matrix, by the transpose."""
        return self._multiply(x, adjoint=True)

    __matmul__ = matmat = matvec
    rmatmat = rmatvec

    def __getstate__(self) -> dict[str, Any]:
        delta, (y, x) = self._delta, self._open_points()
        return _stored.store(
            self,
            self._OWN,
            sources=_stored.to_bytes(y),
            targets=None if x is y else _stored.to_bytes(x),
            delta=_stored.to_bytes(delta) if isinstance(delta, np.ndarray) else delta,
            options=transform_keywords(self._options),
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        _stored.restore(self, state)
        y = _stored.from_bytes(state["sources"])
        x = None if state["targets"] is None else _stored.from_bytes(state["targets"])
        delta = state["delta"]
        delta = delta if isinstance(delta, float) else _stored.from_bytes(delta)
        Plan.__init__(self, y, delta, x, **state["options"])

    def _multiply(self, x: ArrayLike, adjoint: bool) -> NDArray[Any]:
        columns, rows = as_numbers("x", x), self.shape[0 if adjoint else 1]
        if columns.ndim not in (1, 2) or len(columns) != rows:
            raise ValueError(f"x has shape {columns.shape}, but needs ({rows},) or ({rows}, k)")
        with self._lock.reading():
            return self._handle(adjoint).apply("x", columns, axis=0)

    def _open_points(self) -> tuple[Array, Array]:
        if (points := self._points) is None:
            raise ValueError("the plan is closed")
        return points

    def _handle(self, adjoint: bool) -> Handle:
        y, x = self._open_points()
        if adjoint and isinstance(self._delta, np.ndarray):
            raise ValueError("a plan with a delta for each source has no transpose")
        if x is y and self._options.derivative % 2 == 0 and not self._options.cumulative:
            adjoint = False  # The matrix is symmetric.
        if adjoint not in self._handles:
            if adjoint:
                # K(x - y) = K((-y) - (-x)), whatever the kernel's symmetry.
                y, x = (-x,) * 2 if x is y else (-x, -y)
            self._handles.setdefault(adjoint, Handle(y, x, self._delta, self._options))
        return self._handles[adjoint]
