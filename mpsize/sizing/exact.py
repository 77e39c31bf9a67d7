"""The true optimum on a tree.

The program's optimum under the limits known so far is balanced. Each set that disappoints adds a
limit, and the program is solved again. No limit excludes a passing design, so the first optimum
that passes is the optimum.
"""

from mpsize.hydraulics.balanced import deciding
from mpsize.hydraulics.shortfalls import fails
from mpsize.hydraulics.system import System
from mpsize.report.outcome import work_job
from mpsize.sizing.limits import Limits, excess_psi
from mpsize.sizing.program import Program
from mpsize.sizing.search import SAME_PSI, Answer, Clock
from mpsize.sizing.space import Design, Space, sets_to_pass
from mpsize.worksheets.multipurpose import work_set

# With more sets than this, a set's limits are added only once it has failed.
_MOST_SEEDED = 200
# Without a supply pressure, margins are counted from zero and so are negative.
_NO_SUPPLY_PSI = -5000.0
# A set this near to failing is likely to fail in the next design, so it gets its limit now.
_CLOSE_PSI = 3.0


class _View:
    """One reading of the job, with the sets that it must pass."""

    def __init__(self, space: Space, program: Program) -> None:
        self.space, self._limits = space, Limits(space, program)
        _, self._sets, self._pairs = sets_to_pass(space)
        for chosen in self._sets[:_MOST_SEEDED]:
            self._limits.at_minimum_flows(chosen)
        for pair in self._pairs[:_MOST_SEEDED]:
            self._limits.on_paper(pair)

    def least_excess(self, design: Design, hoped_psi: float, least_psi: float) -> float | None:
        """None if a set fails when balanced. Adds a limit for each disappointment."""
        if not self.space.job.sprinklers:
            return 1e6
        system, passes = System(self.space.job_for(design)), True
        ranked = [(excess_psi(system, found), found) for found in deciding(system)[0]]
        ranked.sort(key=lambda pair: pair[0])
        for rank, (excess, demand) in enumerate(ranked):
            broken = fails(system, demand)
            if (broken or excess < hoped_psi) and (passes or rank < _MOST_SEEDED):
                self._limits.at_real_flows(system, demand, least_psi)
                if broken or excess < least_psi:
                    self._limits.forbid(design, demand.design_set)
            passes = passes and not broken
        return ranked[0][0] if passes else None

    def passes_in_full(self, design: Design) -> bool:
        """By the ordinary calculation. Adds a limit for each pair that fails on paper."""
        job, least_psi = self.space.job_for(design), self.space.paper_margin_psi
        outcome = work_job(job)
        sheet = outcome.results.multipurpose
        if sheet and self._pairs and sheet.worked.spare_psi < least_psi:
            for pair in self._pairs:
                if work_set(job, pair, sheet.allowance.flow_gpm).spare_psi < least_psi:
                    self._limits.on_paper(pair)
                    self._limits.forbid(design, pair)
            return False
        return outcome.passed is not False


class ExactSearch:
    """Its limits hold with or without the order rule, so one search can answer both."""

    def __init__(self, space: Space, goal: str) -> None:
        self.space, self._goal = space, goal
        self._program = Program(space)
        self._passed: dict[frozenset[tuple[int, int]], float] = {}
        spaces = (space, *map(space.under, space.readings))
        self._views = [_View(each, self._program) for each in spaces]
        self._least_psi = 0.0 if space.job.supply.known else _NO_SUPPLY_PSI

    def run(self, in_order: bool, clock: Clock, hint: Design | None) -> Answer:
        self._program.keep_order(in_order)
        if self._goal != "pressure":
            untried = hint and frozenset(hint.items()) not in self._passed
            if hint and untried and self._goal == "material" and clock.left() > 0:
                for view in self._views:
                    view.least_excess(hint, self._least_psi + _CLOSE_PSI, self._least_psi)
            return self._first_passing(self._goal, clock)
        best, proven = None, False
        climbing = clock.share(0.7)
        while not proven and climbing.left() > 0:
            wanted = self._least_psi + (2 * SAME_PSI if best else 0)
            design, hoped, certain = self._program.solve("pressure", wanted, climbing.left())
            if design is None:
                proven = certain
                break
            margin = self._try(design, hoped - SAME_PSI / 2)
            if margin is not None and (best is None or margin > self._least_psi + SAME_PSI):
                best, self._least_psi = design, max(self._least_psi, margin - SAME_PSI)
        if best is None:
            return Answer(None, proven)
        return Answer(self._first_passing("material", clock).design or best, proven)

    def _first_passing(self, goal: str, clock: Clock) -> Answer:
        while clock.left() > 0:
            design, _, certain = self._program.solve(goal, self._least_psi, clock.left())
            if design is None:
                return Answer(None, certain)
            margin = self._try(design, self._least_psi)
            if margin is not None and margin >= self._least_psi:
                return Answer(design, certain)
        return Answer(None, False)

    def _try(self, design: Design, hoped_psi: float) -> float | None:
        """The design's least margin on any reading, beyond that required; None if it fails."""
        sizes = frozenset(design.items())
        if (
            sizes in self._passed
            and self._goal != "pressure"
            and self._passed[sizes] >= self._least_psi
        ):
            return self._passed[sizes]
        found = [view.least_excess(design, hoped_psi, self._least_psi) for view in self._views]
        if None in found:
            return None
        if not all(view.passes_in_full(design) for view in self._views):
            self._program.forbid(design)
            return None
        self._passed[sizes] = min(excess for excess in found if excess is not None)
        return self._passed[sizes]
