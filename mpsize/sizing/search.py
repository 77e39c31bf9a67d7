"""What the two searches share: the question, the answer and the clock."""

import math
import time
from typing import NamedTuple

from mpsize.sizing.space import Design
from mpsize.values.findings import Progress

# Designs whose margins differ by less than this count as equal, and the cheaper is taken.
SAME_PSI = 0.005
_LEAST_S = 1e-3
_ASIDE_SHARE = 1 / 20
# In this long past its time, a house of any ordinary size gets sizes that pass.
_GRACE_S = 0.25


class Clock:
    """The time for a search, or a share of it. `ran_out` once any share has been found spent."""

    def __init__(self, seconds: float, what: str = "", progress: Progress | None = None) -> None:
        self._start = time.monotonic()
        self._seconds = seconds
        self._what = what
        self._progress = progress
        self._whole = self
        self._deadline = self._start + seconds + _GRACE_S
        self.ran_out = False

    @property
    def worthwhile(self) -> bool:
        return self._seconds > _LEAST_S

    @property
    def overdue(self) -> bool:
        """Whether even the work that a spent share still does, to have some answer, must stop."""
        late = time.monotonic() > self._deadline
        self._whole.ran_out |= late
        return late

    def used(self) -> float:
        return time.monotonic() - self._start

    def left(self) -> float:
        used = self.used()
        if self._progress:
            self._progress(self._what, int(100 * min(used / self._seconds, 1)), 100)
        self._whole.ran_out |= used >= self._seconds
        return self._seconds - used

    def _part(self, seconds: float, what: str) -> "Clock":
        part = Clock(seconds, what or self._what, self._progress)
        part._whole, part._deadline = self._whole, self._deadline
        if self.left() <= 0:
            part._start -= seconds
        return part

    def share(self, fraction: float, what: str = "") -> "Clock":
        return self._part(max(self.left(), _LEAST_S) * fraction, what)

    def aside(self, what: str) -> "Clock":
        """Time for a side question, which should not keep the plumber waiting for the sizes."""
        return self._part(max(min(self.left() / 2, self._seconds * _ASIDE_SHARE), _LEAST_S), what)

    def sparing(self, seconds: float) -> "Clock":
        """Ends this much sooner, but keeps a tenth of its time."""
        left = max(self.left(), _LEAST_S)
        if left == math.inf:
            return self
        part = self._part(max(left - seconds, left / 10), "")
        part._deadline -= left - part._seconds
        return part


class Question(NamedTuple):
    """`goal` is material, pressure, or any: the first design that passes."""

    goal: str
    in_order: bool


class Answer(NamedTuple):
    """`proven`: no better design exists; or, where there is no design, none at all passes."""

    design: Design | None
    proven: bool
