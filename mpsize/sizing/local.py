"""A search by small steps, for loops, velocity pressure and large jobs. It finds good sizes, but
proves them best only where there are few enough designs to try them all.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from mpsize.hydraulics.allowance import paper_allowance
from mpsize.hydraulics.large_rooms import search_room
from mpsize.hydraulics.shortfalls import fails
from mpsize.hydraulics.system import System
from mpsize.job.model import Job
from mpsize.report.outcome import work_job
from mpsize.sizing.search import SAME_PSI, Answer, Clock, Question
from mpsize.sizing.space import Design, Space, sets_to_pass
from mpsize.values.errors import InputError, SolveError
from mpsize.worksheets.multipurpose import work_set

_MOST_TRIED = 20_000
_MOST_PIPES_TO_TRADE = 40
_FAULT_PSI = 1000.0


class LocalSearch:
    def __init__(self, space: Space, question: Question, clock: Clock) -> None:
        self._space, self._question, self._clock = space, question, clock
        self._rooms, self._sets, self._pairs = sets_to_pass(space)
        self._free = [index for index, options in space.options.items() if len(options) > 1]
        self._passing: list[Design] = []
        self._margin = -math.inf

    def run(self, hint: Design | None = None) -> Answer:
        starts = [self._reordered(design, up=True) for design in self._space.single_sizes()]
        if hint:
            self._offer(hint)
        self._start_from(starts)
        if not self._passing and self._clock.left() > 0:
            self._climb(starts)
        if self._passing and self._question.goal != "any":
            self._descend()
        proven = (self._question.goal == "any" and bool(self._passing)) or self._try_all()
        if self._passing and self._clock.left() <= 0:
            # The sizes get a whole calculation later in any case.
            return Answer(self._passing[-1], proven)
        for design in reversed(self._passing):
            with suppress(SolveError):
                if work_job(self._space.job_for(design)).passed is not False:
                    return Answer(design, proven)
            proven = False
        return Answer(None, proven)

    def _start_from(self, starts: list[Design]) -> None:
        """Halving finds fair sizes soonest. Larger is not always safer, so the rest are
        tried too.
        """
        untried, low, high = set(range(len(starts))), 0, len(starts)
        while untried:
            begun = len(untried) < len(starts)
            if self._clock.left() <= 0 and (self._passing or (begun and self._clock.overdue)):
                break
            halving = low < high and self._question.goal != "pressure"
            place = (low + high) // 2 if halving else min(untried)
            untried.remove(place)
            cheaper, passes = self._is_cheaper(starts[place]), self._offer(starts[place])
            if halving:
                low, high = (low, place) if passes or not cheaper else (place + 1, high)
        if untried and not self._passing:
            self._offer(starts[max(untried)])

    def _score(self, design: Design, enough: float, to_the_end: bool = False) -> tuple[bool, float]:
        """Whether it passes, and its least margin. Gives up once that is under `enough`, or, unless
        the margin is wanted `to_the_end`, once a set fails.
        """
        faults = self._space.faults(design)
        if faults or (self._question.in_order and not self._space.in_order(design)):
            return False, -1e9 - _FAULT_PSI * faults
        job = self._space.job_for(design)
        if not job.sprinklers:
            return self._on_other_readings(job, 0.0)
        system, passes, least = System(job), True, math.inf
        for index, chosen in enumerate(self._sets):
            try:
                demand = system.demand(chosen)
            except SolveError:
                return False, -1e9
            if (self._passing or to_the_end) and index % 64 == 63 and self._clock.left() <= 0:
                return False, least
            passes &= not fails(system, demand)
            least = min(least, demand.spare_psi)
            if least < enough or not (passes or to_the_end):
                # The set that failed this design is the likeliest to fail the next.
                self._sets.insert(0, self._sets.pop(index))
                return False, least
        for room in self._rooms:
            demands = search_room(system, room)
            least = min(least, *(demand.spare_psi for demand in demands))
            if broken := [demand.design_set for demand in demands if fails(system, demand)]:
                passes = False
                self._sets[:0] = [each for each in broken[:1] if each not in self._sets]
        allowance = paper_allowance(job).flow_gpm
        on_paper = (
            work_set(job, pair, allowance).spare_psi >= self._space.paper_margin_psi
            for pair in self._pairs
        )
        if not (passes and all(on_paper)):
            return False, least
        passes, least = self._on_other_readings(job, least)
        return passes and least >= enough, least

    def _on_other_readings(self, job: Job, least: float) -> tuple[bool, float]:
        for read in self._space.readings:
            try:
                outcome = work_job(read(job))
            except (InputError, SolveError):
                return False, -1e9
            balanced = outcome.results.hydraulic
            least = min(least, balanced.demand.spare_psi) if balanced else least
            if not outcome.passed:
                return False, least
        return True, least

    def _is_cheaper(self, design: Design) -> bool:
        cost = self._space.cost
        return not self._passing or cost(design) < cost(self._passing[-1]) - 1e-9

    def _offer(self, design: Design) -> bool:
        """Keep the design if it passes and beats the best so far."""
        for_pressure = self._question.goal == "pressure"
        cheaper = self._is_cheaper(design)
        if not (cheaper or for_pressure):
            return False
        enough = self._margin + (-SAME_PSI if cheaper else SAME_PSI) if for_pressure else -math.inf
        passes, margin = self._score(design, enough)
        if passes:
            self._passing.append(design)
            self._margin = max(self._margin, margin)
        return passes

    def _reordered(self, design: Design, up: bool) -> Design:
        """Restore the order rule, by enlarging feeders or by reducing what they feed."""
        space, design = self._space, dict(design)
        pairs = space.ordered if self._question.in_order else []
        for pipe, feeder in reversed(pairs) if up else ():
            if space.inches(design, pipe) > space.inches(design, feeder):
                design[feeder] = space.at_least(feeder, space.inches(design, pipe))
        for pipe, feeder in pairs:
            while design[pipe] and space.inches(design, pipe) > space.inches(design, feeder):
                design[pipe] -= 1
        return design

    def _step(self, design: Design, index: int, by: int) -> Design | None:
        place = design[index] + by
        if not 0 <= place < len(self._space.options[index]):
            return None
        moved = design | {index: place}
        for _ in self._space.tied:
            before = dict(moved)
            for pair in self._space.tied:
                if any(moved[n] != design[n] for n in pair):
                    moved |= {
                        n: self._space.at_least(n, self._space.inches(moved, index)) for n in pair
                    }
            if moved == before:
                break
        return self._reordered(moved, up=by > 0)

    def _moves(self, directions: Sequence[int]) -> Iterator[tuple[int, int]]:
        """One size up or down. The options of a service in parts have no such order, so
        all count.
        """
        for index, way in product(self._free, directions):
            options = self._space.options[index]
            yield from (
                (index, way * by) for by in range(1, len(options) if options[0].pipes[1:] else 2)
            )

    def _steps(self, design: Design, *directions: int) -> Iterator[Design]:
        for index, by in self._moves(directions):
            moved = self._step(design, index, by) if self._clock.left() > 0 else None
            if moved:
                yield moved

    def _climb(self, starts: list[Design]) -> None:
        """No single size passes, so gain margin one step at a time until a design does."""
        in_time = (design for design in reversed(starts) if self._clock.left() > 0)
        scored = [(self._score(design, -math.inf, True)[1], design) for design in in_time]
        margin, design = max(scored[::-1], key=lambda pair: pair[0], default=(0.0, starts[-1]))
        gained = True
        while gained:
            gained = False
            for moved in self._steps(design, 1, -1):
                passes, found = self._score(moved, margin, True)
                if passes and self._offer(moved):
                    return
                if found > margin + SAME_PSI:
                    margin, design, gained = found, moved, True

    def _descend(self) -> None:
        """Take single steps, the costliest pipe first; then trade one pipe for others."""
        space = self._space
        directions = (-1, 1) if self._question.goal == "pressure" else (-1,)
        while self._clock.left() > 0:
            before = len(self._passing)
            best = self._passing[-1]
            self._free.sort(key=lambda index: -space.options[index][best[index]].cost)
            for index, by in self._moves(directions):
                moved = self._step(self._passing[-1], index, by) if self._clock.left() > 0 else None
                if moved:
                    self._offer(moved)
            if len(self._passing) > before:
                continue
            few = len(self._free) <= _MOST_PIPES_TO_TRADE
            trades = (b for a in self._steps(best, 1) for b in self._steps(a, -1)) if few else ()
            if not any(map(self._offer, trades)):
                return

    def _try_all(self) -> bool:
        options = self._space.options
        if len(self._free) > 20 or math.prod(map(len, options.values())) > _MOST_TRIED:
            return False
        for places in product(*(range(len(each)) for each in options.values())):
            if self._clock.left() <= 0:
                return False
            self._offer(dict(zip(options, places, strict=True)))
        return True
