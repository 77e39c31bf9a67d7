"""The deciding design sets of a large room on a tree, found without balancing them all.

Take one sprinkler as the one that governs, at its minimum, and walk from it to the supply. Each
other sprinkler joins the way at some node, and flows no more than it would alone from that node's
head. More flow only raises the heads further on, so the walk ends at a head and a flow that no set
on it exceeds. A family of sets is passed over when those beat no set already balanced.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mpsize.hydraulics.demand import Demand
from mpsize.hydraulics.design_sets import DesignSet
from mpsize.hydraulics.solver import Emitter
from mpsize.hydraulics.system import System
from mpsize.supply.margin import required_margin
from mpsize.values.formulas import EXPONENT

# Sets this near, in psi or gpm, tie. It is a tenth of what a balance is verified to.
TIE = 1e-4


class _Stop(NamedTuple):
    """Where another sprinkler or a fixed flow joins the way. `depth` is the resistance from the
    supply to there, and `leg` that from there to the sprinkler.
    """

    depth: float
    member: int | None = None
    leg: float = 0.0
    drawn_gpm: float = 0.0


def _alone(emitter: Emitter, leg: float, head: float) -> float:
    """No less than its flow, since Newton's steps on a convex curve come from above."""
    psi, per_square = head - emitter.base_psi, emitter.k**-2
    if psi <= 0:
        return 0.0
    flow = math.sqrt(psi / (per_square + leg * emitter.least_gpm ** (EXPONENT - 2)))
    for _ in range(2):
        friction, outlet = leg * flow ** (EXPONENT - 1), per_square * flow
        flow -= ((friction + outlet) * flow - psi) / (EXPONENT * friction + 2 * outlet)
    return flow


class Pruned:
    """`demands` holds the room's set with the least margin and that with the most flow, and any
    others that had to be balanced on the way.
    """

    def __init__(self, system: System, room: DesignSet, count: int) -> None:
        self._system, self._room, self._opened = system, room, system.opened(room)
        self._found: dict[frozenset[int], Demand] = {}
        self._worst = [-math.inf] * 4
        self._drawn = sum(flow for _, flow in system.feed.draws)
        walks = []
        for first, (node, k, base, least) in enumerate(self._opened):
            start = (self._depth(system.topology.path(node)), base + (least / k) ** 2, least)
            stops = self._stops(first)
            if bound := self._bound(stops, *start, count - 1):
                walks.append((bound, first, stops, start))
        for bound, first, stops, start in sorted(walks, reverse=True):
            if self._beats(bound):
                self._branch((first,), stops, *start, count - 1)
        self.demands = list(self._found.values())

    def _depth(self, pipes: Sequence[int]) -> float:
        return math.fsum(self._system.resistances[pipe] for pipe in pipes)

    def _stops(self, first: int) -> list[_Stop]:
        path = self._system.topology.path
        way = set(path(self._opened[first].node))

        def split(node: int) -> tuple[float, float]:
            shared = self._depth([pipe for pipe in path(node) if pipe in way])
            return shared, self._depth(path(node)) - shared

        stops = [_Stop(split(node)[0], drawn_gpm=flow) for node, flow in self._system.feed.draws]
        for member, emitter in enumerate(self._opened):
            if member != first:
                depth, leg = split(emitter.node)
                stops.append(_Stop(depth, member, leg))
        return [*sorted(stops, key=lambda stop: -stop.depth), _Stop(0.0)]

    def _joining(self, stop: _Stop, head: float) -> float | None:
        """None where it would fall short, for then the first sprinkler does not govern."""
        if stop.member is None:
            return None
        emitter = self._opened[stop.member]
        flow = _alone(emitter, stop.leg, head)
        return flow if flow > emitter.least_gpm - TIE else None

    def _bound(
        self, stops: Sequence[_Stop], depth: float, head: float, flow: float, more: int
    ) -> list[float] | None:
        """The worst that `more` of these sprinklers could add up to. None if too few can join."""
        states = [(head, flow)]
        for stop in stops:
            if stop.depth < depth or stop.drawn_gpm:
                passed, depth = depth - stop.depth, stop.depth
                states = [(h + passed * q**EXPONENT, q + stop.drawn_gpm) for h, q in states]
            for joined in range(min(len(states), more), 0, -1):
                head, flow = states[joined - 1]
                if (extra := self._joining(stop, head)) is not None:
                    other = states[joined] if joined < len(states) else (head, flow)
                    states[joined : joined + 1] = [
                        (max(head, other[0]), max(flow + extra, other[1]))
                    ]
        if len(states) <= more:
            return None
        head, flow = states[more][0], states[more][1] - self._drawn
        return self._scores(Demand(self._room, [flow], head, self._system.feed.delivery(flow)))

    def _scores(self, demand: Demand) -> list[float]:
        """All that a set can fail on. None of them falls as its head or its flow rises."""
        head, delivery = demand.first_node_psi, demand.delivery
        required = required_margin(self._system.job, delivery, head)
        spare = demand.spare_psi
        return [-spare, required - spare, head - delivery.ceiling_psi, demand.flow_gpm]

    def _beats(self, scores: Sequence[float]) -> bool:
        return any(score > worst + TIE for score, worst in zip(scores, self._worst, strict=True))

    def _branch(
        self,
        chosen: tuple[int, ...],
        stops: Sequence[_Stop],
        depth: float,
        head: float,
        flow: float,
        more: int,
    ) -> None:
        if not more:
            return self._balance(frozenset(chosen))
        children = []
        for index, stop in enumerate(stops):
            head, depth = head + (depth - stop.depth) * flow**EXPONENT, stop.depth
            flow += stop.drawn_gpm
            if stop.member is not None and (extra := self._joining(stop, head)) is not None:
                rest = (stops[index + 1 :], depth, head, flow + extra, more - 1)
                if (bound := self._bound(*rest)) and self._beats(bound):
                    children.append((bound, stop.member, rest))
        for bound, member, rest in sorted(children, reverse=True):
            if self._beats(bound):
                self._branch((*chosen, member), *rest)
        return None

    def _balance(self, members: frozenset[int]) -> None:
        if members not in self._found:
            names = {self._room.sprinklers[member].at for member in members}
            found = self._found[members] = self._system.demand_of(self._room, names)
            self._worst = list(map(max, self._worst, self._scores(found)))
