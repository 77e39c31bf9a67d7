"""The sets of a very large room that seem worst, where no bound can rule the others out.

This is for a search that tries many designs. It may miss the worst set, so it never gives a
verdict.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial

from mpsize.hydraulics.demand import Demand
from mpsize.hydraulics.design_sets import DesignSet, open_at_once
from mpsize.hydraulics.system import System
from mpsize.supply.margin import required_margin

_STARTS = 3

Members = frozenset[str]


def _clusters(system: System, room: DesignSet) -> Iterator[Members]:
    """Each sprinkler with those that share most of its way, their flows given three weights."""
    opened = dict(zip(room.names, system.opened(room), strict=True))
    ways = {name: set(system.topology.path(emitter.node)) for name, emitter in opened.items()}
    for name, way in ways.items():
        shared = {
            other: math.fsum(system.resistances[p] for p in way & ways[other])
            for other in ways
            if other != name
        }
        for power in (0, 1, 3):
            others = sorted(
                shared, key=lambda other: -shared[other] * opened[other].least_gpm ** power
            )
            yield frozenset([name, *others[: open_at_once(system.job) - 1]])


def skimmed(system: System, room: DesignSet) -> list[Demand]:
    """The sets that seem to lack most pressure and to draw most water; then the job's own `skim`
    and the clusters, since each may teach a search a limit.

    The worst few clusters trade one sprinkler for another for as long as that does more harm.
    """
    job, names = system.job, room.names
    demand = cache(partial(system.demand_of, room))

    def lack(members: Members) -> float:
        found = demand(members)
        required = required_margin(job, found.delivery, found.first_node_psi)
        return required - found.spare_psi - (found.suction[0] if found.suction else 0.0)

    def flow(members: Members) -> float:
        return demand(members).flow_gpm

    def traded(members: Members, harm: Callable[[Members], float]) -> Members:
        while True:
            trades = (
                members - {out} | {name}
                for out in sorted(members)
                for name in names
                if name not in members
            )
            best = max(trades, key=harm)
            if harm(best) <= harm(members):
                return members
            members = best

    known = [frozenset(each) for each in job.skim or () if set(each) <= set(names)]
    starts = sorted(dict.fromkeys([*known, *_clusters(system, room)]), key=lack, reverse=True)
    worst = max((traded(start, lack) for start in starts[:_STARTS]), key=lack)
    wettest = traded(max([worst, *starts], key=flow), flow)
    return list(map(demand, dict.fromkeys([worst, wettest, *known, *starts])))
