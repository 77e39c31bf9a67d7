"""A choice of one size for each pipe, under linear limits, solved by HiGHS."""

import math
import time
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, cast

import highspy

from mpsize.sizing.space import SERVICE, Design, Space

# A pipe and the place of one of its options: a variable that is 1 when that size is chosen.
Choice = tuple[int, int]
MARGIN: Choice = (-2, 0)
# With a size's place among all the sizes: a variable that is 1 when any sprinkler pipe has it.
_SIZE_USED = -3
# These programs are small, and HiGHS's own heuristics cost them more time than they save.
# A release that lacks one of the options passes over it.
_OPTIONS = {
    "output_flag": False,
    "mip_rel_gap": 0.0,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 10,
}
# The optimum is first looked for within this share of the cost of the relaxed one.
FIRST_ROOM = 0.02
# Far more than HiGHS's tolerances, on a cost of 100,000 for the dearest choice.
_SLACK = 1.0


class Solved(NamedTuple):
    """The best design, its margin as the limits estimate it, and whether that is certain."""

    design: Design | None
    margin_psi: float
    certain: bool


class Program:
    """HiGHS gets "this size or larger" variables, which it branches on far better. A choice is then
    its own variable less the next one's, and may not be negative.
    """

    def __init__(self, space: Space) -> None:
        self._space = space
        self._choices = [
            (i, n) for i, options in space.options.items() for n in range(len(options))
        ]
        sizes = sorted(
            {option.inches for pipe in space.few_sizes for option in space.options[pipe]}
        )
        used = [(_SIZE_USED - n, 0) for n in range(len(sizes))]
        self._column = {choice: n for n, choice in enumerate([*self._choices, *used, MARGIN])}
        self._highs = cast(Any, highspy).Highs()
        self._set(**_OPTIONS)
        count = len(self._column)
        self._highs.addVars(count, [0.0] * count, [1.0] * count)
        self._highs.changeColsIntegrality(count - 1, list(range(count - 1)), [1] * (count - 1))
        # The first rows keep these from being negative. A largest size has its variable's bound.
        self._not_largest = [(i, n) for i, n in self._choices if (i, n + 1) in self._column]
        for choice in self._not_largest:
            self.limit({choice: -1.0}, 0)
        self._no_larger([*space.tied, *(pair[::-1] for pair in space.tied)])
        first = self._highs.getNumRow()
        services = enumerate(space.options[SERVICE])
        self.limit({(SERVICE, n): 1.0 for n, option in services if not option.orderly}, 0)
        self._no_larger(space.ordered)
        self._order_rows = range(first, self._highs.getNumRow())
        for pipe in space.few_sizes:
            for place, option in enumerate(space.options[pipe]):
                self.limit({(pipe, place): 1.0, used[sizes.index(option.inches)]: -1.0}, 0)
        self.limit(dict.fromkeys(used, 1.0), space.most_sizes)

    def _no_larger(self, pairs: list[tuple[int, int]]) -> None:
        for pipe, feeder in dict.fromkeys(pairs):
            for size in (option.inches for option in self._space.options[pipe]):
                self.limit(self._from(pipe, size, 1.0) | self._from(feeder, size, -1.0), 0)

    def keep_order(self, kept: bool) -> None:
        """Whether no pipe may be larger than the one that feeds it."""
        for row in self._order_rows:
            self._highs.changeRowBounds(row, -math.inf, 0 if kept else math.inf)

    def _from(self, index: int, size_in: float, weight: float) -> dict[Choice, float]:
        options = enumerate(self._space.options[index])
        return {(index, place): weight for place, option in options if option.inches >= size_in}

    def _by_column(self, terms: Mapping[Choice, float]) -> dict[int, float]:
        found: defaultdict[int, float] = defaultdict(float)
        for (index, place), weight in terms.items():
            found[self._column[index, place]] += weight
            if (larger := self._column.get((index, place + 1))) is not None:
                found[larger] -= weight
        return {column: weight for column, weight in found.items() if abs(weight) > 1e-9}

    def limit(self, terms: Mapping[Choice, float], most: float) -> None:
        row = self._by_column(terms)
        if row or most < 0:
            self._highs.addRow(-math.inf, most, len(row), list(row), list(row.values()))

    def bar(self, space: Space) -> None:
        """Rule out what the plumbing's sheet or the P2904 tables do, on one reading of the job."""
        for choice in sorted(set().union(*space.barred)):
            services = [(SERVICE, n) for n, barred in enumerate(space.barred) if choice in barred]
            self.limit(dict.fromkeys([choice, *services], 1.0), 0 if choice[0] == SERVICE else 1)
        for terms in space.friction_limits:
            self.limit(terms, 0)

    def forbid(self, sizes: Design) -> None:
        """Rule out this one combination of sizes."""
        self.limit(dict.fromkeys(sizes.items(), 1.0), len(sizes) - 1)

    def _weights(self, goal: str) -> dict[Choice, float]:
        if goal != "material":
            return {MARGIN: -1.0} if goal == "pressure" else {}
        costs = {(i, place): self._space.options[i][place].cost for i, place in self._choices}
        # HiGHS works to absolute tolerances. The last term makes a tie go to the smaller size.
        scale = 1e5 / max(*costs.values(), 1e-9)
        return {choice: scale * cost + 1e-4 * choice[1] for choice, cost in costs.items()}

    def solve(self, goal: str, least_psi: float, seconds: float) -> Solved:
        highs, count = self._highs, len(self._column)
        weights = self._by_column(self._weights(goal))
        highs.changeColsCost(count, list(range(count)), [weights.get(n, 0.0) for n in range(count)])
        highs.changeColBounds(count - 1, least_psi, 1e6 if goal == "pressure" else least_psi)
        self._allow(self._choices)
        deadline = time.monotonic() + seconds
        relaxed = self._relaxed() if goal == "material" else None
        return self._narrowed(*relaxed, deadline) if relaxed else self._run(deadline)

    def _allow(self, choices: Iterable[Choice]) -> None:
        """Hold each pipe between the smallest and the largest of these, which come in order."""
        smallest: dict[int, int] = {}
        largest = {}
        for index, place in choices:
            smallest.setdefault(index, place)
            largest[index] = place
        self._highs.changeColsBounds(
            len(self._choices),
            list(range(len(self._choices))),
            [float(place <= smallest[index]) for index, place in self._choices],
            [float(place <= largest[index]) for index, place in self._choices],
        )

    def _relaxed(self) -> tuple[float, dict[Choice, float]] | None:
        """The least cost if a pipe could be of mixed sizes; and for each choice, how much more than
        that any design with it must cost. Those are the dual values of the bounds that it leaves.
        """
        highs = self._highs
        self._set(solve_relaxation=True, presolve="off", time_limit=math.inf)
        highs.run()
        self._set(solve_relaxation=False, presolve="choose")
        solution = highs.getSolution()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal or not solution.dual_valid:
            return None
        of_row, of_column = (
            dict(zip(self._not_largest, solution.row_dual, strict=False)),
            solution.col_dual,
        )
        more = {}
        for index, options in self._space.options.items():
            first = self._column[index, 0]
            duals = of_column[first + 1 : first + len(options)]
            extra = sum(-dual for dual in duals if dual < 0)
            for place, dual in enumerate([0.0, *duals]):
                extra += dual
                more[index, place] = extra - of_row.get((index, place), 0.0)
        return highs.getInfo().objective_function_value, more

    def _narrowed(self, floor: float, more: Mapping[Choice, float], deadline: float) -> Solved:
        """HiGHS is far quicker with only the choices that leave a design within some room of the
        floor. An optimum within that room is the optimum of all; failing that, the room is widened.
        """
        room, best = FIRST_ROOM * floor, None
        while True:
            self._allow(choice for choice, extra in more.items() if extra <= room + _SLACK)
            found = self._run(deadline)
            if not found.certain:
                return found if found.design or best is None else best._replace(certain=False)
            over = self._highs.getInfo().objective_function_value - floor if found.design else None
            if room >= max(more.values()) or (over is not None and over <= room + _SLACK / 2):
                return found
            room, best = (4 * room + _SLACK, best) if over is None else (over, found)

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def _run(self, deadline: float) -> Solved:
        highs = self._highs
        self._set(time_limit=max(deadline - time.monotonic(), 0.01))
        highs.run()
        status = highs.getModelStatus()
        if highs.getInfo().primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
            return Solved(None, -math.inf, status == highspy.HighsModelStatus.kInfeasible)
        values = highs.getSolution().col_value
        chosen = zip(self._choices, values, strict=False)
        design = {index: place for (index, place), value in chosen if value > 0.5}
        return Solved(design, float(values[-1]), status == highspy.HighsModelStatus.kOptimal)
