"""Linear limits on the choice of sizes in a tree. None of them ever excludes a design that passes.

With the flows fixed, the pressure lost on a path is a sum over its pipes' sizes. The sprinklers'
minimum flows give limits that always hold. The real flows of one design give tighter limits, which
are relaxed for designs whose flows might be less.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from mpsize.hydraulics.allowance import paper_allowance
from mpsize.hydraulics.demand import Demand
from mpsize.hydraulics.design_sets import DesignSet
from mpsize.hydraulics.shortfalls import limits
from mpsize.hydraulics.system import System
from mpsize.sizing.program import MARGIN, Choice, Program
from mpsize.sizing.space import SERVICE, Design, Space
from mpsize.supply.device import devices_on_way
from mpsize.supply.margin import required_margin
from mpsize.supply.part import loss_at
from mpsize.supply.service import WORKSHEET_PSI_PER_FOOT
from mpsize.values.formulas import EXPONENT, PSI_PER_FOOT
from mpsize.worksheets.listing import listing_of
from mpsize.worksheets.multipurpose import line_12
from mpsize.worksheets.multipurpose_rules import loss_per_foot
from mpsize.worksheets.rules import as_printed

# The most that rounding can take off a worksheet, for each pipe and each line.
_ROUNDING_PSI = 0.0051
_SOLVER_PSI = 1e-4
# Shares of the over-discharge at which the gain from losing it is sampled.
_SHARES = [0.85**step for step in range(24, -1, -1)]

Terms = dict[Choice, float]


def usable_psi(system: System, sprinkler_gpm: float) -> float:
    """What reaches the first node, less the margin that the job requires."""
    delivery = system.feed.delivery(sprinkler_gpm)
    return delivery.arriving_psi - required_margin(system.job, delivery)


def excess_psi(system: System, demand: Demand) -> float:
    """What a set has to spare beyond the required margin. MARGIN stands for the least of these."""
    return demand.spare_psi - required_margin(system.job, demand.delivery)


class Limits:
    def __init__(self, space: Space, program: Program) -> None:
        self._space, self._program = space, program
        job = self._job = space.job
        program.bar(space)
        self._systems = [System(each) for each in space.by_service] if job.sprinklers else []
        self._paths = {s.at: job.topology.path(job.topology.number[s.at]) for s in job.sprinklers}
        feed = self._systems[0].feed if self._systems else None
        self._drawn: defaultdict[int, float] = defaultdict(float)
        for node, flow in feed.draws if feed else ():
            for pipe in job.topology.path(node):
                self._drawn[pipe] += flow
        self._line_12: dict[Hashable, list[float | None]] = {}
        self._paper_losses: dict[tuple[int, float], Terms] = {}
        self._usable: dict[float, list[float]] = {}
        self._done: set[tuple[str, DesignSet]] = set()

    def forbid(self, design: Design, chosen: DesignSet) -> None:
        """Rule out these sizes for the pipes that a set draws through."""
        pipes = {
            SERVICE,
            *self._drawn,
            *(pipe for name in chosen.names for pipe in self._paths[name]),
        }
        self._program.forbid({pipe: design[pipe] for pipe in sorted(pipes)})

    def at_minimum_flows(self, chosen: DesignSet) -> None:
        if ("balanced", chosen) not in self._done:
            self._done.add(("balanced", chosen))
            flows = self._minimum_flows(chosen)
            self._limit_flow(chosen, flows, ())
            for member in range(len(flows)):
                self._program.limit(*self._path_limit(chosen, member, flows))
            self._limit_suction(chosen, flows)

    def at_real_flows(self, system: System, demand: Demand, least_psi: float) -> None:
        """The flows can fall below these only if a pipe on the governing sprinkler's own leg gets
        easier, or a pipe to the others gets harder. Each such choice relaxes the limit by the most
        that it could be worth. `least_psi` is a margin that every later design must have.
        """
        chosen, flows = demand.design_set, demand.discharges_gpm
        self.at_minimum_flows(chosen)
        least = self._minimum_flows(chosen)
        member = min(range(len(flows)), key=lambda n: flows[n] / least[n])
        own = set(self._paths[chosen.names[member]])
        users = Counter(pipe for name in chosen.names for pipe in self._paths[name])
        carried = self._carried(chosen, flows)
        # The pressure that each choice takes away from the sprinklers that over-discharge.
        taken = {
            (pipe, place): change * carried[pipe] ** EXPONENT
            for pipe, count in users.items()
            for place, option in enumerate(self._space.options[pipe])
            if count < len(flows)
            and (
                change := (option.resistance - system.resistances[pipe])
                * (-1 if pipe in own else 1)
            )
            > 0
        }
        surplus_psi = self._surplus(system, demand, 1 - member, own) if len(flows) == 2 else 0.0
        shares = _SHARES if taken and surplus_psi > 0 else _SHARES[-1:]
        worth = self._worth_of_less_flow(chosen, member, flows, least_psi, shares)
        slope = max(
            (more / share for share, more in zip(shares, worth[1:], strict=False)), default=0.0
        )
        terms, most = self._path_limit(chosen, member, flows)
        for choice, lost in taken.items():
            # Of a pair, flow is concave in pressure: a share of the surplus costs at most that
            # share of the over-discharge. Of more sprinklers, all of it is taken to be at stake.
            part = worth[0] + slope * lost / surplus_psi if surplus_psi > 0 else worth[-1]
            terms[choice] = terms.get(choice, 0.0) - min(part, worth[-1])
        self._program.limit(terms, most + _SOLVER_PSI)
        self._limit_flow(chosen, flows, list(taken))

    def on_paper(self, pair: DesignSet) -> None:
        """The worksheet's (i) against its (j), loosened by what rounding could take off."""
        if ("paper", pair) in self._done:
            return
        self._done.add(("paper", pair))
        job = self._job
        listings = [listing_of(job, sprinkler) for sprinkler in pair.sprinklers]
        flows = [listing.flow_gpm for listing in listings]
        nodes = [job.topology.number[name] for name in pair.names]
        alike = (sum(flows), *devices_on_way(job, "sprinklers", nodes))
        if alike not in self._line_12:
            line_1 = as_printed(sum(flows) + paper_allowance(job).flow_gpm, "gpm")
            self._line_12[alike] = [line_12(each, pair, line_1) for each in self._space.by_service]
        available = self._line_12[alike]
        carried = self._sprinkled(pair, flows)
        self._program.limit({(SERVICE, n): 1.0 for n, j in enumerate(available) if j is None}, 0)
        for sprinkler, listing in zip(pair.sprinklers, listings, strict=True):
            terms: Terms = {(SERVICE, n): -(j or 0.0) for n, j in enumerate(available)}
            for pipe in self._paths[sprinkler.at]:
                terms |= self._lost_on_paper(pipe, as_printed(carried[pipe], "gpm"))
            need = job.height_ft(sprinkler) * WORKSHEET_PSI_PER_FOOT + listing.pressure_psi
            self._program.limit(terms, 2 * _ROUNDING_PSI - need - self._space.paper_margin_psi)

    def _lost_on_paper(self, pipe: int, flow: float) -> Terms:
        if (pipe, flow) not in self._paper_losses:
            terms = self._paper_losses[pipe, flow] = {}
            for place, ((sized,), run, *_) in enumerate(self._space.options[pipe]):
                per_foot = as_printed(loss_per_foot(self._job.catalog, run.section, flow), "psi/ft")
                feet = sized.length_ft + run.fittings_ft - 0.005 * (len(run.fittings) + 2)
                terms[pipe, place] = feet * per_foot - _ROUNDING_PSI
        return self._paper_losses[pipe, flow]

    def _minimum_flows(self, chosen: DesignSet) -> list[float]:
        return [emitter.least_gpm for emitter in self._systems[0].opened(chosen)]

    def _carried(self, chosen: DesignSet, flows: Sequence[float]) -> dict[int, float]:
        """The flow in each pipe that the set draws through, fixed flows included."""
        return {
            pipe: flow + self._drawn.get(pipe, 0.0)
            for pipe, flow in self._sprinkled(chosen, flows).items()
        }

    def _sprinkled(self, chosen: DesignSet, flows: Sequence[float]) -> dict[int, float]:
        carried: dict[int, float] = {}
        for name, flow in zip(chosen.names, flows, strict=True):
            for pipe in self._paths[name]:
                carried[pipe] = carried.get(pipe, 0.0) + flow
        return carried

    def _path_limit(
        self, chosen: DesignSet, member: int, flows: Sequence[float]
    ) -> tuple[Terms, float]:
        """What the supply delivers, less friction, covers one sprinkler's need and the margin."""
        node, k, base, least = self._systems[0].opened(chosen)[member]
        terms, most = self._reaching(chosen, node, flows)
        return terms | {MARGIN: 1.0}, most - base - (least / k) ** 2

    def _limit_flow(
        self, chosen: DesignSet, flows: Sequence[float], unless: Sequence[Choice]
    ) -> None:
        """Rule out the services with which this much flow fails, whatever the pressure."""
        terms: Terms = {}
        for place, system in enumerate(self._systems):
            demand = Demand(chosen, flows, 0.0, system.feed.delivery(sum(flows)))
            if demand.delivery.off_curve or limits(system, demand):
                terms[SERVICE, place] = 1.0
        if terms:
            self._program.limit(terms | dict.fromkeys(unless, -1.0), 0)

    def _surplus(self, system: System, demand: Demand, member: int, shared: set[int]) -> float:
        """The pressure at a pair's tee beyond what one of the two needs."""
        _, k, _, least = system.opened(demand.design_set)[member]
        flow, path = demand.discharges_gpm[member], self._paths[demand.design_set.names[member]]
        leg = sum(system.resistances[pipe] for pipe in path if pipe not in shared)
        return float((flow**2 - least**2) / k**2 + leg * (flow**EXPONENT - least**EXPONENT))

    def _worth_of_less_flow(
        self,
        chosen: DesignSet,
        member: int,
        flows: Sequence[float],
        least_psi: float,
        shares: list[float],
    ) -> list[float]:
        """For each share, the most pressure that a passing design could gain on the way to one
        sprinkler if that share of the over-discharge went away.
        """
        least = self._minimum_flows(chosen)
        base, most = self._path_limit(chosen, member, least)
        path = self._paths[chosen.names[member]]
        real, minimum = self._carried(chosen, flows), self._carried(chosen, least)
        growth = max(1.0, *(real[pipe] / minimum[pipe] for pipe in path))
        hardest = sum(
            max(base[pipe, n] for n in range(len(self._space.options[pipe]))) for pipe in path
        )
        over_gpm = max(sum(flows) - sum(least), 0.0)
        worth = [_SOLVER_PSI] * len(shares)
        for place, system in enumerate(self._systems):
            # Friction at the minimum flows, which the first limit holds within this room.
            friction = min(hardest, most - least_psi - base[SERVICE, place] + _SOLVER_PSI)
            arriving = usable_psi(system, sum(flows))
            for n, share in enumerate(shares if friction >= 0 else ()):
                gain = usable_psi(system, sum(flows) - share * over_gpm) - arriving
                gain += friction * (growth**EXPONENT - (growth - share * (growth - 1)) ** EXPONENT)
                worth[n] = max(worth[n], gain)
        return worth

    def _reaching(
        self, chosen: DesignSet, node: int, flows: Sequence[float]
    ) -> tuple[Terms, float]:
        """The limit under which a node's head is not below zero. Devices count at the
        least flow.
        """
        net, carried = self._job.topology, self._carried(chosen, flows)
        terms: Terms = {
            (pipe, place): option.resistance * carried[pipe] ** EXPONENT
            for pipe in net.path(node)
            for place, option in enumerate(self._space.options[pipe])
        }
        total = sum(flows)
        if total not in self._usable:
            self._usable[total] = [usable_psi(system, total) for system in self._systems]
        terms |= {(SERVICE, place): -usable for place, usable in enumerate(self._usable[total])}
        lost = 0.0
        for device in devices_on_way(self._job, "sprinklers", [node]):
            least = self._carried(chosen, self._minimum_flows(chosen))
            lost += loss_at(device.loss, least[net.feed[net.number[device.at or ""]]])[0]
        return terms, -lost

    def _limit_suction(self, chosen: DesignSet, flows: Sequence[float]) -> None:
        """The water must reach each point on its way that is above a sprinkler's head."""
        net = self._job.topology
        for name, (_, k, base, least) in zip(
            chosen.names, self._systems[0].opened(chosen), strict=True
        ):
            for node in (min(net.ends[pipe]) for pipe in self._paths[name]):
                if (head := net.height_ft[node] * PSI_PER_FOOT) > base + (least / k) ** 2:
                    terms, most = self._reaching(chosen, node, flows)
                    self._program.limit(terms, most - head + 0.005)
